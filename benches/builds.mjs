// The builds that are timed. Each is a `tree` that has its www/wasm, and a native `executable`.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const RIVALS = "target/against";
const DRIVER = "benches/native.rs";

/** What a command prints. Its complaints go to the terminal. */
export function output(command, args, options = {}) {
  return execFileSync(command, args, {
    encoding: "utf8",
    maxBuffer: 1e9,
    stdio: ["pipe", "pipe", "inherit"],
    ...options,
  });
}

/** For any processor, as `cargo install` builds it. */
export function buildNative(tree, driver = "native", variables = {}) {
  const args = `build --profile bench --bench ${driver} --no-default-features --message-format json-render-diagnostics`;
  const flags = existsSync(join(tree, "src/request")) ? "" : "--cfg first_release";
  const env = { ...process.env, ...variables, RUSTFLAGS: flags, CARGO_TARGET_DIR: "target/bench" };
  const messages = output("cargo", args.split(" "), { cwd: tree, env }).trim().split("\n").map(JSON.parse);
  return messages.findLast((message) => message.executable).executable;
}

/** By the tree's own script, with this checkout's wasm-opt. */
function buildWasm(tree, variables = {}) {
  rmSync(join(tree, "node_modules"), { force: true });
  symlinkSync(resolve("node_modules"), join(tree, "node_modules"));
  output(resolve(tree, "pkg-config/build-wasm.sh"), [], { env: { ...process.env, ...variables } });
}

/** The checkout itself, whose wasm `make` has built. */
export function thisBuild() {
  return { tree: ".", executable: buildNative(".") };
}

/** A commit, with today's driver. It is built once, and again only if the driver changes. */
export function buildOfCommit(name) {
  const commit = output("git", ["rev-parse", "--verify", "--end-of-options", `${name}^{commit}`]).trim();
  const tree = join(RIVALS, commit);
  const [executable, builtFrom] = ["native", "native.rs"].map((file) => join(tree, file));
  const driver = readFileSync(DRIVER, "utf8");
  if (!existsSync(builtFrom) || readFileSync(builtFrom, "utf8") !== driver) {
    mkdirSync(tree, { recursive: true });
    output("tar", ["-x", "-C", tree], { input: output("git", ["archive", commit], { encoding: null }) });
    writeFileSync(join(tree, DRIVER), driver);
    buildWasm(tree);
    cpSync(buildNative(tree), executable);
    writeFileSync(builtFrom, driver);
  }
  return { tree, executable };
}

/** A copy of the checkout as it is now, compiled with `--cfg rayon_iterators`. */
export function buildWithRayon() {
  const tree = join(RIVALS, "rayon");
  rmSync(join(tree, "src"), { recursive: true, force: true });
  const files = output("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(tree, file), { preserveTimestamps: true });
  // build-wasm.sh sets RUSTFLAGS itself, but cargo also takes a wrapper for the compiler.
  const variables = { RUSTC_WORKSPACE_WRAPPER: resolve("benches/with-rayon-iterators.sh") };
  buildWasm(tree, variables);
  return { tree, executable: buildNative(tree, "native", variables) };
}
