// The built site on a host that compresses the engines, and whose delivery of the full one a test controls.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { createGzip, gzipSync } from "node:zlib";
import { test as base, DIST } from "./fixtures";

type Engine = "small" | "single" | "threads";

interface Network {
  url: string;
  /** The engines that have been asked for, in order. */
  engines: Engine[];
  /** What becomes of a download of the full engine. A held one stops half way, and a cut one breaks off there. */
  full: "sent" | "held" | "cut" | "missing" | "damaged";
  /** The downloads that are held, and that the browser still waits for. */
  held: Map<ServerResponse, () => void>;
  /** Sends the rest of those, and later ones whole. */
  release(): void;
}

function engineOf(file: string): Engine | undefined {
  const { small, wasm, threaded } = JSON.parse(readFileSync(join(DIST, "engine/latest.json"), "utf8"));
  return ({ [small.wasm]: "small", [wasm]: "single", [threaded.wasm]: "threads" } as const)[basename(file)];
}

/** A whole download has its compressed size for Content-Length, and any other has none. */
function deliver(network: Network, fate: Network["full"], content: Buffer, response: ServerResponse): void {
  const half = content.length >> 1;
  if (fate === "missing") return void response.writeHead(404).end();
  response.setHeader("Content-Encoding", "gzip");
  if (fate === "sent" || fate === "damaged") {
    return void response.end(gzipSync(fate === "sent" ? content : content.subarray(0, half), { level: 1 }));
  }
  const gzip = createGzip({ level: 1 });
  gzip.pipe(response);
  gzip.write(content.subarray(0, half));
  gzip.flush(() => fate === "cut" && response.socket?.end());
  if (fate === "held") network.held.set(response, () => gzip.end(content.subarray(half)));
  response.on("close", () => network.held.delete(response));
}

export const test = base.extend<{ network: Network }>({
  // This host is the only way to an engine.
  serviceWorkers: "block",
  network: async ({ site }, use) => {
    const server = createServer(async ({ url = "/" }, response) => {
      const engine = engineOf(url);
      if (engine) network.engines.push(engine);
      const fate = engine === "small" ? "sent" : network.full;
      const file = await fetch(site + url.slice(1));
      const content = Buffer.from(await file.arrayBuffer());
      response.setHeader("Access-Control-Allow-Origin", "*");
      response.setHeader("Content-Type", file.headers.get("Content-Type") ?? "text/plain");
      if (engine) deliver(network, fate, content, response);
      else response.writeHead(file.status).end(content);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const network: Network = {
      url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
      engines: [],
      full: "sent",
      held: new Map(),
      release() {
        network.full = "sent";
        for (const finish of network.held.values()) finish();
      },
    };
    await use(network);
    await new Promise((resolve) => server.close(resolve).closeAllConnections());
  },
});
