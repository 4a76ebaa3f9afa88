// Slips in the JSON of attributes. The page can tell that there is one, and the engine names it.

import { request, type Waiter } from "../engine/client";
import { ProblemError } from "../engine/errors";
import { type Attributes, JSON_ATTRIBUTES } from "../model/attributes";

/** The colons outside strings. */
function countKeys(json: string): number {
  return (
    json
      .replace(/\\./g, "")
      .replace(/"[^"]*"/g, "")
      .split(":").length - 1
  );
}

/** Whether the text is no JSON, or loses a key on being read. Sound text costs no download. */
function hasSlip(text: string): boolean {
  try {
    return countKeys(text) !== countKeys(JSON.stringify(JSON.parse(text)));
  } catch {
    return true;
  }
}

/** A warning for each key that valid JSON repeats. It throws the cause of JSON that is not valid. */
export async function repeatedKeys(text: string, waiter?: Waiter): Promise<string[]> {
  return hasSlip(text) ? (await request("proofread", text, waiter)).output : [];
}

/** Why an attribute is not valid JSON, and the keys that one repeats. */
export async function proofread(attributes: Attributes): Promise<string[]> {
  const notes = JSON_ATTRIBUTES.map(async (name) => {
    const text = attributes[name];
    if (typeof text !== "string") return [];
    const found = await repeatedKeys(text).catch((error) =>
      error instanceof ProblemError ? [error.message.replace(/^problem: not valid JSON at l/, "L")] : [],
    );
    return found.map((note) => `In “${name}”: ${note}`);
  });
  return (await Promise.all(notes)).flat();
}
