// The engines of one build of the site. A worker fits only its own wasm, so the two always travel together.

/**
 * A page whose own engine a deployment has removed uses the new one, if it has the same number. Raise it when an older
 * page could misread the messages in protocol.ts, or the operations in types.ts.
 */
export const PROTOCOL = 1;

export interface WasmFile {
  wasm: string;
  /** Its size, uncompressed. No header can be counted on for that. */
  bytes?: number;
}

/** The full engine on one thread, and its variants. Pages that know of no small engine read this too. */
export interface Build extends WasmFile {
  protocol: number;
  /** The text of the worker's script, with the glue of `wasm`. */
  worker: string;
  /** Left out where there is one thread only. `script` is the glue of this `wasm`. */
  threaded?: WasmFile & { script: string };
  /** Left out where the full engine does everything. */
  small?: WasmFile & { worker: string };
}

/** The build that is now deployed where `own` was. Undefined if that is `own` itself, or if the site does not say. */
export async function successorOf(own: Build): Promise<Build | undefined> {
  try {
    const absolute = (file: string): string => new URL(file, own.wasm).href;
    const text = await (await fetch(absolute("latest.json"), { cache: "no-store" })).text();
    const latest: Build = JSON.parse(text, (key, value) =>
      ["wasm", "script"].includes(key) ? absolute(value) : value,
    );
    return latest.wasm === own.wasm && latest.small?.wasm === own.small?.wasm ? undefined : latest;
  } catch {
    return undefined;
  }
}
