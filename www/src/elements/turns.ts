// When figures solve. One in sight starts at once. The others must be ready for print, so they take turns while the
// page is idle, and give way as soon as one in sight has work.

import type { Session } from "../figure/session";

const IDLE_MS = 400;

/** Figures that nobody has seen yet, in the order of the page. */
const unseen = new Set<Session>();
let idle: ReturnType<typeof setTimeout> | undefined;
const otherFrames = self === top ? undefined : openChannel();

/** Iframes each have a solver, but share the processor. */
function openChannel(): BroadcastChannel | undefined {
  try {
    const channel = new BroadcastChannel("stokeslab:busy");
    channel.onmessage = ({ data }) => giveWay(data);
    return channel;
  } catch {
    // The reader has blocked storage in frames.
    return undefined;
  }
}

function waitForIdle(): void {
  clearTimeout(idle);
  // The random part keeps frames from setting off together.
  idle = setTimeout(nextTurn, IDLE_MS * (1 + (otherFrames ? Math.random() : 0)));
}

function nextTurn(): void {
  const sessions = [...unseen];
  if (!sessions.some(({ state }) => state === "solving")) sessions.find(({ state }) => state === "waiting")?.start();
}

function giveWay(toOneInSight: boolean): void {
  for (const session of unseen) if (toOneInSight && session.state === "solving") session.stop();
  waitForIdle();
}

export function joinQueue(session: Session): void {
  unseen.add(session);
}

export function leaveQueue(session: Session): void {
  unseen.delete(session);
  waitForIdle();
}

/** A figure calls this at each update, which comes several times a second while it solves. */
export function report(session: Session): void {
  const inSight = !unseen.has(session);
  if (session.state === "solving") otherFrames?.postMessage(inSight);
  giveWay(inSight && session.state === "solving");
}
