// Links: a version, then the attributes of <stokes-lab>, in the fragment, which no server sees.

import { LINK_ATTRIBUTES, quoted } from "./attributes";

const VERSION = "1";

export function writeFragment(attributes: Record<string, string>): string {
  // These need no escape in a fragment, and links are shorter and easier to read with them as they are.
  const readable = (text: string): string => text.replace(/%3A/g, ":").replace(/%2C/g, ",");
  return `#${readable(String(new URLSearchParams({ v: VERSION, ...attributes })))}`;
}

function lostFields(fields: URLSearchParams): string[] {
  const names = [...new Set(fields.keys())].filter((name) => name !== "v").slice(0, 2 * LINK_ATTRIBUTES.length);
  return names.flatMap((name) => {
    if (!LINK_ATTRIBUTES.includes(name)) return `The link's ${quoted(name)} was ignored: there is no such field.`;
    return new Set(fields.getAll(name)).size > 1 ? `The link has ${quoted(name)} twice. Only the last is used.` : [];
  });
}

/** The attributes in a fragment; none, with a complaint, if it is not a link of this version. */
export function readFragment(fragment: string): { attributes: Record<string, string>; complaints: string[] } {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const { v: version, ...attributes } = Object.fromEntries(fields);
  if (version === VERSION || fragment.length <= 1) return { attributes, complaints: lostFields(fields) };
  const complaint =
    Number(version) > Number(VERSION)
      ? `This link is from a newer StokesLab (link version ${Number(version)}), which this copy cannot read.`
      : "This link has no version that StokesLab knows, and may have been cut short.";
  return { attributes: {}, complaints: [complaint] };
}
