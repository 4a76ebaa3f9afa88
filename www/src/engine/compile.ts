// From the address of a wasm file to its module.

import { EngineError, messageOf } from "./errors";

/** The file was not there, or something else was. */
export class BadDownload extends EngineError {}

const modules = new Map<string, WebAssembly.Module>();

async function download(url: string): Promise<BufferSource> {
  // Not fetched, since a Content Security Policy would have to allow that.
  if (url.startsWith("data:")) return Uint8Array.from(atob(url.split(",")[1] ?? ""), (byte) => byte.charCodeAt(0));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.arrayBuffer();
}

export async function compile(url: string): Promise<WebAssembly.Module> {
  try {
    const module = modules.get(url) ?? (await WebAssembly.compile(await download(url)));
    modules.set(url, module);
    return module;
  } catch (error) {
    throw new BadDownload(
      error instanceof WebAssembly.CompileError
        ? "The solver could not be started: its download is damaged, or this browser lacks WebAssembly SIMD."
        : `The solver could not be downloaded (${messageOf(error)}). Check the connection.`,
    );
  }
}
