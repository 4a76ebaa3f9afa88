// A class: its list of seeds, a link for each student, and the answer key.

import { canonical, hiddenValues } from "../../fitting/exercise/draws";
import { describeKey } from "../../fitting/keys";
import { quoted } from "../../model/attributes";
import { writeFragment } from "../../model/link";
import { attributesOf, bare, type Plan, simulationOf } from "./plan";

export function seedsIn(list: string): string[] {
  return list
    .split(/[\r\n]/)
    .map((line) => line.trim().replace(/\s+/g, " "))
    .filter(Boolean);
}

/** A warning, if two students would get the same observation. */
export function twinsAmong(seeds: string[]): string | undefined {
  const seen = new Set<string>();
  const twin = seeds.find((seed) => seen.size === seen.add(canonical(seed)).size);
  return twin && `${quoted(twin)} is in the list twice, and both get the same values. Case and spaces do not count.`;
}

export function linkFor(address: string, plan: Plan, seed?: string): string {
  return `${address}embed.html${writeFragment(attributesOf(plan, seed))}`;
}

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Some split rows at semicolons. */
function cell(value: string | number): string {
  if (typeof value === "number") return String(value);
  return `"${value.replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'").replaceAll('"', '""')}"`;
}

/** The mark tells a spreadsheet that this is UTF-8. */
function sheet(rows: (string | number)[][]): string {
  return `\uFEFF${rows.map((row) => `${row.map(cell).join()}\r\n`).join("")}`;
}

export function classLinks(address: string, plan: Plan, seeds: string[]): string {
  return sheet([["seed", "link"], ...seeds.map((seed) => [seed, linkFor(address, plan, seed)])]);
}

export function answerKey(plan: Plan, seeds: string[]): string {
  const head = Object.keys(plan.hidden).map((key) => {
    const { unit } = describeKey(key, bare(plan.problem));
    return unit ? `${key} (${unit})` : key;
  });
  const rows = seeds.map((seed) => [seed, ...Object.values(hiddenValues(simulationOf(plan, seed))), plan.password]);
  return sheet([["seed", ...head, "password"], ...rows]);
}
