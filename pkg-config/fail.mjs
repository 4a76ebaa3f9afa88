import { basename } from "node:path";

/** Ends a script with a message, and no stack trace. */
export function fail(message) {
  console.error(`${basename(process.argv[1], ".mjs")}: ${message}`);
  process.exit(1);
}
