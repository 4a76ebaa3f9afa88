// The address that a snippet names, and who can reach it.

export type Reach = "computer" | "network" | "world";

// A URL has its host in one spelling: lower case, IPv4 as four decimals, and IPv6 at its shortest.
const COMPUTER = /^((.*\.)?localhost(\.localdomain)?|(0|127)(\.\d+){3}|\[::1?\])$/;
/** The private and link-local ranges, and 100.64/10, which VPNs use. */
const NETWORK_IPV4 =
  /^(10\.\d+|172\.(1[6-9]|2\d|3[01])|192\.168|169\.254|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))(\.\d+){2}$/;
const NETWORK_IPV6 = /^\[(f[cd]..|fe[89a-f].):/;
/** A bare name, or one under a domain that the public DNS does not have. */
const NETWORK_NAME = /^[^.:]+$|\.(local|localdomain|internal|intranet|lan|home|home\.arpa|corp|private|test)$/;

/** `[::ffff:7f00:1]` is 127.0.0.1. */
function unmapped(host: string): string {
  const groups = host.match(/^\[::ffff:(\w+):(\w+)\]$/)?.slice(1);
  const words = groups?.map((group) => Number.parseInt(group, 16));
  return words?.flatMap((word) => [word >> 8, word & 255]).join(".") ?? host;
}

export function reachOf(address: string): Reach {
  const { protocol, hostname } = new URL(address);
  const host = unmapped(hostname.replace(/\.$/, ""));
  if (protocol === "file:") return host ? "network" : "computer";
  if (COMPUTER.test(host)) return "computer";
  return [NETWORK_IPV4, NETWORK_IPV6, NETWORK_NAME].some((pattern) => pattern.test(host)) ? "network" : "world";
}

export function siteAddress(): string {
  return new URL(".", location.href).href;
}
