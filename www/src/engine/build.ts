// The engine of one build of the site. Its parts fit only each other, so they always travel together.

/**
 * A page whose own engine a deployment has removed uses the new one, if it has the same number. Raise it when an older
 * page could misread the messages in protocol.ts, or the operations in types.ts.
 */
export const PROTOCOL = 1;

export interface Build {
  protocol: number;
  /** The text of the worker's script, with the glue of `wasm`. */
  worker: string;
  wasm: string;
  /** Left out where there is one thread only. `script` is the glue of this `wasm`. */
  threaded?: { script: string; wasm: string };
}

/** The build that is now deployed where `own` was. Undefined if that is `own` itself, or if the site does not say. */
export async function successorOf(own: Build): Promise<Build | undefined> {
  try {
    const absolute = (file: string): string => new URL(file, own.wasm).href;
    const latest: Build = await (await fetch(absolute("latest.json"), { cache: "no-store" })).json();
    const { wasm, threaded } = latest;
    if (absolute(wasm) === own.wasm) return undefined;
    return {
      ...latest,
      wasm: absolute(wasm),
      threaded: threaded && { script: absolute(threaded.script), wasm: absolute(threaded.wasm) },
    };
  } catch {
    return undefined;
  }
}
