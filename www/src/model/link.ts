// Links: a version, then the attributes of <stokes-lab>, in the fragment, which no server sees.

const VERSION = "1";

export function writeFragment(attributes: Record<string, string>): string {
  // These need no escape in a fragment, and links are shorter and easier to read with them as they are.
  const readable = (text: string): string => text.replace(/%3A/g, ":").replace(/%2C/g, ",");
  return `#${readable(String(new URLSearchParams({ v: VERSION, ...attributes })))}`;
}

/** The attributes in a fragment; none, with a complaint, if it is not a link of this version. */
export function readFragment(fragment: string): { attributes: Record<string, string>; complaints: string[] } {
  const { v: version, ...attributes } = Object.fromEntries(new URLSearchParams(fragment.replace(/^#/, "")));
  if (version === VERSION || fragment.length <= 1) return { attributes, complaints: [] };
  const complaint =
    Number(version) > Number(VERSION)
      ? `This link is from a newer StokesLab (link version ${Number(version)}), which this copy cannot read.`
      : "This link has no version that StokesLab knows, and may have been cut short.";
  return { attributes: {}, complaints: [complaint] };
}
