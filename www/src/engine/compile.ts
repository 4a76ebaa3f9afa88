// From the address of a wasm file to its module. All who wait for a file share one download.

import type { WasmFile } from "./build";
import { EngineError, messageOf } from "./errors";
import { namingPolicy } from "./policy";
import { abortable } from "./queue";

/** A download goes on this long with nobody waiting, since a figure whose settings change asks again at once. */
const LINGER_MS = 2000;

/** The file was not there, or something else was. */
export class BadDownload extends EngineError {}

export interface Waiter {
  signal?: AbortSignal;
  /** Told the share of an engine that has arrived, and then `undefined` when the wait is over. */
  onDownload?: (share: number | undefined) => void;
}

const modules = new Map<string, WebAssembly.Module>();
const downloads = new Map<string, Download>();

class Download {
  private readonly file: WasmFile;
  private readonly stop = new AbortController();
  private readonly waiters = new Set<Waiter>();
  private readonly module: Promise<WebAssembly.Module>;
  private received = 0;
  private lingering?: ReturnType<typeof setTimeout>;

  constructor(file: WasmFile) {
    this.file = file;
    this.module = namingPolicy(() => this.compile(), file.wasm);
    downloads.set(file.wasm, this);
  }

  async wait({ signal, onDownload }: Waiter): Promise<WebAssembly.Module> {
    const waiter = { onDownload };
    clearTimeout(this.lingering);
    this.waiters.add(waiter);
    this.report();
    try {
      return await abortable(this.module, signal);
    } finally {
      this.waiters.delete(waiter);
      onDownload?.(undefined);
      if (this.waiters.size === 0) this.lingering = setTimeout(() => this.end(), LINGER_MS);
    }
  }

  private report(): void {
    const share = Math.min(this.received / (this.file.bytes ?? Number.POSITIVE_INFINITY), 1);
    for (const { onDownload } of this.waiters) onDownload?.(share);
  }

  /** Whoever needs the file after this, and finds no module, starts afresh. */
  private end(): void {
    if (downloads.get(this.file.wasm) === this) downloads.delete(this.file.wasm);
    if (!modules.has(this.file.wasm)) this.stop.abort();
  }

  private async compile(): Promise<WebAssembly.Module> {
    try {
      const module = await WebAssembly.compile(await this.content());
      modules.set(this.file.wasm, module);
      return module;
    } catch (error) {
      throw new BadDownload(
        error instanceof WebAssembly.CompileError
          ? "The solver could not be started: its download is damaged, or this browser lacks WebAssembly SIMD."
          : `The solver could not be downloaded (${messageOf(error)}). Check the connection.`,
      );
    } finally {
      this.end();
    }
  }

  private async content(): Promise<BufferSource> {
    const url = this.file.wasm;
    // Not fetched, since a Content Security Policy would have to allow that.
    if (url.startsWith("data:")) return Uint8Array.from(atob(url.split(",")[1] ?? ""), (byte) => byte.charCodeAt(0));
    const response = await fetch(url, { signal: this.stop.signal });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    const [content] = await Promise.all([response.clone().arrayBuffer(), this.count(response)]);
    return content;
  }

  private async count({ body }: Response): Promise<void> {
    const reader = body?.getReader();
    for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
      this.received += chunk.value.length;
      this.report();
    }
  }
}

export async function compile(file: WasmFile, waiter: Waiter): Promise<WebAssembly.Module> {
  waiter.signal?.throwIfAborted();
  return modules.get(file.wasm) ?? (downloads.get(file.wasm) ?? new Download(file)).wait(waiter);
}
