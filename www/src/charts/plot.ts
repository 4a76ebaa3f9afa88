// What a chart shows, apart from how it is drawn.

export type Range = [number, number];

/** An axis as it is drawn. */
export interface Ruler {
  /** How far along the axis a value lies, from 0 to 1. */
  share(value: number): number;
  shows(value: number): boolean;
  valueAt(share: number): number;
}

/** `stretched` is linear within `width` of its `centres` and logarithmic beyond, to show core and far wing together. */
export type Spacing = "linear" | "log" | "stretched";

export interface Axis {
  label: string;
  spacing?: Spacing;
  /** Left out: 0 alone. */
  centres?: number[];
  width?: number;
  /** Named places along an x axis. */
  marks?: { at: number; text: string }[];
  /** Stretches of an x axis that are tinted, each in the colour of a style. */
  bands?: { range: Range; style: number }[];
  /** The part that the reader has zoomed to. */
  range?: Range;
  /** Ends that no curve moves. */
  fixed?: Range;
  /** The part of the data that is worth showing. Left out: all of it. */
  opening?: Range;
  /** Set while the signal is zero: the ends to use if there are none to keep. */
  placeholder?: Range;
  /** Values that the extent includes, whatever the data. */
  including?: number[];
  /** Set for a count, which has no ticks between whole numbers. */
  whole?: boolean;
  /** Significant figures in the read-out. */
  digits?: number;
}

export interface Series {
  label: string;
  /** Names it in the table, where it has no label for the legend. */
  detail?: string;
  x: number[];
  y: number[];
  /** Picks the colour and the dash. */
  style: number;
  /** For a preview, or a curve that no longer answers the present settings. */
  dimmed?: boolean;
  /** Half the height of a band around the curve. */
  error?: number[];
  /** Marks each point. A series of one point is a large dot. */
  markers?: boolean;
  /** Small dots with no line, as for measurements. */
  scattered?: boolean;
}

/** A function on a grid, as shades. */
export interface Field {
  label: string;
  /** Each runs one way, in steps of any size. */
  x: number[];
  y: number[];
  /** By row (y), then column (x). */
  values: number[][];
  /**
   * `decades`: a shade for each factor of 10 below the largest value. `columns`: even shares of a column's largest.
   * Or each point's own share of the darkest shade, which if negative is in a second colour.
   */
  shading: "decades" | "columns" | number[][];
  /** Set for a camera's image, whose shades run from black to white on any ground. */
  image?: boolean;
  /** What the weakest and the strongest shade stand for. */
  key?: [string, string];
  /** The same for the second colour. */
  negativeKey?: [string, string];
  /** A division of the grid into numbered regions. */
  regions?: number[][];
}

/** Things to drag on a plot, for the screen only. */
export interface Overlay {
  /** All that the two templates depend on, since a chart does not compare functions. */
  state: unknown;
  /** What goes among the chart's tools. */
  tools(): unknown;
  /** What lies over the plotting area. */
  draw(x: Ruler, y: Ruler): unknown;
}

export interface Plot {
  title: string;
  /** Set where the title is the quantity, and so comes before the label of the y axis. */
  titleFirst?: boolean;
  x: Axis;
  y: Axis;
  series: Series[];
  /** A map beneath the series. */
  field?: Field;
  /** What a map shows, for those who cannot see it. */
  description?: string;
  /** A sentence over the plot, such as why it is flat. */
  note?: string;
  /** A sentence beneath it, on how to read it. */
  caption?: string;
  /** Set where the series are not the figure's curves, and so need a legend of their own. */
  legend?: boolean;
  /** Set where x is not monotone, and so cannot be read off at a cursor. */
  parametric?: boolean;
  overlay?: Overlay;
  /** Takes over zooming, for charts that zoom together. */
  onZoom?: (range: Range | undefined) => void;
  /** Takes the shares of the x axis that the mouse has dragged across, in place of a zoom. */
  onSelect?: (shares: Range, x: Ruler) => void;
}

/** An axis's label, which says so if it is stretched. */
export function captionOf({ label, spacing }: Axis): string {
  return spacing === "stretched" ? `${label} · stretched` : label;
}

/** The two parts of a plot's heading: what is plotted, and what more there is to say. */
export function headingOf({ title, titleFirst, y }: Plot): [string, string] {
  return titleFirst ? [title, y.label] : [y.label, title];
}

const DASHES: number[][] = [[], [7, 4], [2, 3], [10, 3, 2, 3], [4, 4], [13, 5], [7, 3, 2, 3, 2, 3]];

/** Each curve's colour on a light and on a dark ground. */
const COLOURS: [string, string][] = [
  ["#0b63ce", "#66b0ff"],
  ["#c8490a", "#ff9d5c"],
  ["#0a7d55", "#45d19c"],
  ["#9a3bb5", "#dc9bf2"],
  ["#8a6a00", "#e6c84f"],
  ["#4d5968", "#b3bfce"],
];

export function dashOf(style: number): number[] {
  return DASHES[style % DASHES.length] as number[];
}

/** The style that has this one's colour, and dots for its dash. There is one more dash than there are colours. */
export function dottedStyle(style: number): number {
  return 2 + DASHES.length * ((style + COLOURS.length - 2) % COLOURS.length);
}

export function coloursOf(style: number): [light: string, dark: string] {
  return COLOURS[style % COLOURS.length] as [string, string];
}
