// What every page of the site does: the styles, the theme switch, and the service worker. No embed imports this.

import "../elements/theme.css";
import "./site.css";
import { preferThreads } from "../engine/loader";

const THEME_KEY = "stokeslab-theme";
const RELOADED_KEY = "stokeslab-reloaded";
/** Past this, the page starts on one thread and has its threads at the next visit. */
const ISOLATION_WAIT_MS = 2500;

/** Storage throws where the reader has blocked it. */
function withStorage<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function applyTheme(theme: string): void {
  document.documentElement.dataset.theme = theme;
}

function offerThemes(): void {
  const saved = withStorage(() => localStorage.getItem(THEME_KEY));
  if (saved) applyTheme(saved);
  document.querySelector("#theme")?.addEventListener("click", () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const theme = (document.documentElement.dataset.theme ?? system) === "dark" ? "light" : "dark";
    applyTheme(theme);
    withStorage(() => (theme === system ? localStorage.removeItem(THEME_KEY) : localStorage.setItem(THEME_KEY, theme)));
  });
}

/** True once in a tab for each worker, until a load has come out isolated. So a useless reload is not repeated. */
function mayReload(script: string): boolean {
  const first = withStorage(() => {
    const before = sessionStorage.getItem(RELOADED_KEY);
    sessionStorage.setItem(RELOADED_KEY, script);
    return before !== script;
  });
  return first === true;
}

/** Not `serviceWorker.ready`: in a release's folder, that is content with the worker of the site around it. */
function activated({ active, waiting, installing }: ServiceWorkerRegistration): Promise<void> {
  const worker = active ?? waiting ?? installing;
  return new Promise((resolve) => {
    if (active) resolve();
    worker?.addEventListener("statechange", () => worker.state === "activated" && resolve());
  });
}

/** Threads need headers that a static host cannot send. The service worker adds them, from the next load on. */
async function isolate(): Promise<void> {
  const script = document.querySelector<HTMLLinkElement>("link[rel=serviceworker-script]")?.href;
  if (self !== top || !script || !navigator.serviceWorker) return;
  const registration = await navigator.serviceWorker.register(script);
  const keepOffline = (): void => registration.active?.postMessage("keep");
  navigator.serviceWorker.addEventListener("controllerchange", keepOffline);
  const ready = activated(registration).then(keepOffline);
  if (crossOriginIsolated) {
    withStorage(() => sessionStorage.removeItem(RELOADED_KEY));
    return;
  }
  await ready;
  if (started || !mayReload(script)) return;
  location.reload();
  await new Promise(() => undefined);
}

let started = false;

offerThemes();
preferThreads();

/** Resolves once the page knows that it will not reload. Figures should wait for it. */
export const siteReady: Promise<void> = Promise.race([
  // Without a service worker the page still works, on one thread and online.
  isolate().catch(() => undefined),
  new Promise((resolve) => setTimeout(resolve, crossOriginIsolated ? 0 : ISOLATION_WAIT_MS)),
]).then(() => {
  started = true;
});
