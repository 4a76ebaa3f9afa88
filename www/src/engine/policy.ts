// Tells when it is the page's Content Security Policy that stops the engine. The errors themselves do not say.

import { EngineError } from "./errors";

/** A violation is reported in a task of its own, which may come after the error that it caused. */
const REPORT_MS = 100;

/** What the policy has to allow, if this violation is one of the engine's. */
function lacking({ effectiveDirective, blockedURI }: SecurityPolicyViolationEvent, wasm?: string): string | undefined {
  if (blockedURI === "wasm-eval") return "script-src 'wasm-unsafe-eval'";
  if (effectiveDirective === "worker-src" && blockedURI.startsWith("blob")) return "worker-src blob:";
  if (effectiveDirective === "connect-src" && wasm?.startsWith(blockedURI))
    return `connect-src ${new URL(wasm).origin}`;
  return undefined;
}

/** Runs `start`, which starts a worker or loads `wasm`. If the policy makes it fail, the error says what the policy lacks. */
export async function namingPolicy<Value>(start: () => Promise<Value>, wasm?: string): Promise<Value> {
  let rule: string | undefined;
  const note = (event: SecurityPolicyViolationEvent): void => {
    if (event.disposition === "enforce") rule ??= lacking(event, wasm);
  };
  addEventListener("securitypolicyviolation", note);
  try {
    return await start();
  } catch (error) {
    await new Promise((resolve) => setTimeout(resolve, REPORT_MS));
    throw rule ? new EngineError(`This page's Content Security Policy blocks the solver. It needs ${rule}`) : error;
  } finally {
    removeEventListener("securitypolicyviolation", note);
  }
}
