// The set-up behind `make start`, on systems made of stub tools. Nothing is installed.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@playwright/test";
import { ROOT } from "./fixtures";

/** Shell scripts by their path in the home folder. `bin` is the PATH. */
type Files = Record<string, string>;

const PINNED = readFileSync(join(ROOT, "pkg-config/toolchain.sh"), "utf8").match(/^PINNED_RUST=(.*)/m)?.[1];
const SOURCE = "lib/rustlib/src/rust/library/Cargo.toml";

function rust(version: string, folder: string, parts = [SOURCE, "lib/rustlib/host/bin/rust-lld"]): Files {
  return {
    [`${folder}/bin/rustc`]: `if [ "$1" = --version ]; then echo "rustc ${version}"; else echo "\${0%/bin/rustc}"; fi`,
    ...Object.fromEntries(["bin/cargo", ...parts].map((part) => [`${folder}/${part}`, ""])),
  };
}

/** A tool that, asked to `verb`, moves what is in `offered` into the home folder. */
function installer(verb: string): string {
  return `case "$*" in "${verb}"*) cp -R "$HOME/offered/." "$HOME" ;; *) exit 1 ;; esac`;
}

const node = (version: string): Files => ({ "bin/node": `echo v${version}`, "bin/npm": 'echo "npm $*"' });
const UNIX = { "bin/id": "echo 0", "bin/cc": "", ...node("24.1.0") };
const UBUNTU = {
  ...UNIX,
  "bin/uname": "echo Linux",
  "bin/apt-get": "",
  "bin/apt-cache": "",
  "os-release": "ID=ubuntu",
};
const DEBIAN = { ...UBUNTU, "os-release": "ID=debian", "bin/apt-get": installer("install") };
const MACOS = { ...UNIX, "bin/uname": "echo Darwin" };
const RECENT = rust("1.92.0", ".cargo");
const OLD = rust("1.91.1", ".cargo");
const RUSTUP = /needs Rust 1.92 or later.* Install it with the command at https:\/\/rustup.rs/;

function setUp(files: Files, variables: object = {}): { status: number | null; stdout: string; stderr: string } {
  const home = test.info().outputPath("a home");
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  }
  for (const tool of ["bash", "cp", "dirname", "env", "grep"])
    symlinkSync(spawnSync("which", [tool], { encoding: "utf8" }).stdout.trim(), join(home, "bin", tool));
  cpSync(join(ROOT, "pkg-config"), join(home, "checkout/pkg-config"), { recursive: true });
  const env = { HOME: home, PATH: join(home, "bin"), OS_RELEASE: join(home, "os-release"), ...variables };
  // Then it shows the Rust that the build would take.
  const script = 'pkg-config/setup.sh && . pkg-config/toolchain.sh && find_wasm_toolchain && "$WASM_RUSTC" --version';
  return spawnSync("bash", ["--norc", "-c", script], { cwd: join(home, "checkout"), env, encoding: "utf8" });
}

const WORKING: Record<string, Files> = {
  "Ubuntu with a recent rustup": { ...UBUNTU, ...RECENT },
  "the oldest Node 20": { ...UBUNTU, ...RECENT, ...node("20.19.0") },
  "macOS with Homebrew's Rust and lld": { ...MACOS, ...rust("1.100.0", ".", [SOURCE]), "bin/wasm-ld": "" },
  "an old Rust from apt ahead of rustup's": { ...UBUNTU, ...rust("1.75.0", "."), ...RECENT },
  "rustup without rust-src": {
    ...MACOS,
    ...rust("1.95.0", ".cargo", []),
    ...rust("1.95.0", "offered/.cargo"),
    ".cargo/bin/rustup": installer("component add rust-src"),
  },
  "rustup with an old Rust": {
    ...UBUNTU,
    ...OLD,
    ...rust(`${PINNED}`, `offered/.rustup/toolchains/${PINNED}-host`),
    ".cargo/bin/rustup": installer(`toolchain install ${PINNED}`),
  },
  "Debian 12 with no Rust": {
    ...DEBIAN,
    ...rust("1.96.0", "offered", [SOURCE, "bin/wasm-ld-21"]),
    "bin/apt-cache": "echo '  Candidate: 1.96.0+dfsg1-1'",
  },
};

for (const [system, files] of Object.entries(WORKING)) {
  test(`set-up gets through on ${system}`, () => {
    const { status, stdout, stderr } = setUp(files);
    expect([status, stderr]).toEqual([0, ""]);
    expect(Number(stdout.match(/^npm ci.*\nrustc 1\.(\d+)/m)?.[1])).toBeGreaterThanOrEqual(92);
  });
}

const WSL = { WSL_DISTRO_NAME: "Ubuntu" };
const STOPPED: Record<string, [RegExp, Files, object?]> = {
  "Ubuntu with no Rust": [RUSTUP, UBUNTU],
  "macOS with no Rust": [RUSTUP, MACOS],
  "Debian 13 with no Rust": [RUSTUP, { ...DEBIAN, "bin/apt-get": "" }],
  "Ubuntu with apt's Rust": [/found rustc 1.75.0. Install it with/, { ...UBUNTU, ...rust("1.75.0", ".") }],
  "an old Rust, offline": [/1.91.1.*run 'rustup toolchain install/, { ...UBUNTU, ...OLD, "bin/rustup": "exit 1" }],
  "Ubuntu with apt's Node": [/found v18.19.1. Install the LTS/, { ...UBUNTU, ...RECENT, ...node("18.19.1") }],
  "a Node between Vite's two": [/found v22.11.0/, { ...MACOS, ...RECENT, ...node("22.11.0") }],
  "WSL with Windows's npm": [/no npm.*inside WSL/, { ...UBUNTU, ...RECENT, "bin/npm.cmd": "" }, WSL],
  "macOS with no compiler": [/xcode-select --install/, { ...MACOS, ...RECENT, "bin/cc": "exit 1" }],
  "macOS with Homebrew's Rust alone": [/brew install lld/, { ...MACOS, ...rust("1.95.0", ".", [SOURCE]) }],
  "Ubuntu with no compiler, and no right to install one": [
    /Run 'apt-get install build-essential' as root/,
    { ...UBUNTU, ...RECENT, "bin/cc": "exit 1", "bin/id": "echo 1000", "bin/sudo": "exit 1" },
  ],
};

for (const [system, [advice, files, variables]] of Object.entries(STOPPED)) {
  test(`set-up names the one thing to do on ${system}`, () => {
    const { status, stderr } = setUp(files, variables);
    expect([status, ...stderr.trim().split("\n")]).toEqual([1, expect.stringMatching(advice)]);
  });
}

test("the workflows build with the pinned Rust", () => {
  const read = (file: string): string => readFileSync(join(ROOT, ".github", file), "utf8");
  expect(read("actions/build/action.yml").match(/(?<=rustup \D+)[\d.]+/g)).toEqual([PINNED, PINNED]);
  for (const name of ["pages", "release"]) expect(read(`workflows/${name}.yml`)).toContain("./.github/actions/build");
});
