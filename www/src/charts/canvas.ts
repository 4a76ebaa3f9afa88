// Draws a layout on a canvas, with uPlot. Its coordinates are those of the layout's scales.

import uPlot from "uplot";
import { shading } from "./field";
import { type Layout, outlines } from "./layout";
import { coloursOf, dashOf, type Range, type Series } from "./plot";
import type { Tick } from "./scale";

const INK = {
  light: { strong: "#161c24", text: "#566170", grid: "#e9ecf1", rule: "#aab3c0" },
  dark: { strong: "#e4e9f0", text: "#9aa6b6", grid: "#222b38", rule: "#4c596b" },
};

export interface Look {
  dark: boolean;
  font: string;
}

export interface Size {
  width: number;
  height: number;
}

export class Canvas {
  private readonly plot: uPlot;
  private readonly look: Look;
  private layout: Layout;

  constructor(parent: HTMLElement, layout: Layout, look: Look, size: Size, onSelect: (shares: Range) => void) {
    this.layout = layout;
    this.look = look;
    const select = (plot: uPlot): void => {
      const { left, width } = plot.select;
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (width > 4) onSelect([left / plot.over.clientWidth, (left + width) / plot.over.clientWidth]);
    };
    const options: uPlot.Options = {
      // Mode 2 lets every series have its own x.
      mode: 2,
      ...size,
      padding: [6, 14, 0, 0],
      legend: { show: false },
      cursor: { x: false, y: false, points: { show: false }, drag: { x: true, y: false, setScale: false } },
      scales: {
        x: { time: false, range: () => [this.layout.x.min, this.layout.x.max] },
        y: { range: () => [this.layout.y.min, this.layout.y.max] },
      },
      axes: [this.axis("x"), this.axis("y")],
      series: [{}, ...layout.plot.series.map((series, index) => this.series(series.style, index)), this.blank()],
      hooks: { setSelect: [select], drawAxes: [(plot) => this.drawField(plot), (plot) => this.drawFrame(plot)] },
    };
    this.plot = new uPlot(options, this.data(), parent);
  }

  /** The plotting area, which takes the pointer. */
  get area(): HTMLElement {
    return this.plot.over;
  }

  /** Whether `update` can show this, or a new canvas is needed. */
  fits(layout: Layout, look: Look): boolean {
    const styles = ({ plot }: Layout): string => plot.series.map((series) => series.style).join();
    return styles(layout) === styles(this.layout) && look.dark === this.look.dark && look.font === this.look.font;
  }

  update(layout: Layout, { width, height }: Size): void {
    this.layout = layout;
    if (width !== this.plot.width || height !== this.plot.height) this.plot.setSize({ width, height });
    this.plot.setData(this.data());
    this.plot.redraw(false, true);
  }

  destroy(): void {
    this.plot.destroy();
  }

  private get ink(): (typeof INK)["light"] {
    return INK[this.look.dark ? "dark" : "light"];
  }

  private data(): uPlot.AlignedData {
    const series = this.layout.plot.series.map(({ x, y }) => [x, y]);
    return [null, ...series, [[0], [0]]] as unknown as uPlot.AlignedData;
  }

  private axis(name: "x" | "y"): uPlot.Axis {
    let ticks: Tick[] = [];
    const ticksFor = (plot: uPlot): Tick[] => {
      if (this.layout.blank) return [];
      const scale = this.layout[name];
      const room = name === "y" ? 30 : (scale.axis.digits ?? 0) > 4 ? 62 : 40;
      return scale.ticks((name === "x" ? plot.bbox.width : plot.bbox.height) / uPlot.pxRatio / room);
    };
    return {
      scale: name,
      size: name === "x" ? 22 : 60,
      gap: 3,
      space: 1,
      font: `11px ${this.look.font}`,
      stroke: this.ink.text,
      grid: { stroke: this.ink.grid, width: 1 },
      ticks: { stroke: this.ink.rule, width: 1, size: 4 },
      splits: (plot) => {
        ticks = ticksFor(plot);
        return ticks.map((tick) => tick.at);
      },
      values: () => ticks.map((tick) => tick.label),
    };
  }

  /** uPlot needs one series, even before there is anything to show. */
  private blank(): uPlot.Series {
    return { facets: [{ scale: "x" }, { scale: "y" }], paths: () => null, points: { show: false } };
  }

  private series(style: number, index: number): uPlot.Series {
    const colour = coloursOf(style)[this.look.dark ? 1 : 0];
    const current = (): Series => this.layout.plot.series[index] as Series;
    const stroke = (): string => colour + (current().dimmed ? "59" : "");
    return {
      ...this.blank(),
      width: 1.75,
      dash: dashOf(style).map((length) => length * uPlot.pxRatio),
      stroke,
      paths: (plot) => {
        const { line, dots, band } = outlines(this.layout, plot.bbox, current(), uPlot.pxRatio);
        const fill = new Map([
          [`${colour}33`, new Path2D(band)],
          [stroke(), new Path2D(dots)],
        ]);
        return { stroke: new Path2D(line), fill, flags: 1 };
      },
    };
  }

  private drawField({ ctx, bbox }: uPlot): void {
    const { shades, borders, labels } = shading(this.layout, bbox);
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.fillStyle = coloursOf(0)[this.look.dark ? 1 : 0];
    for (const { path, opacity } of shades) {
      ctx.globalAlpha = opacity;
      ctx.fill(new Path2D(path));
    }
    ctx.globalAlpha = 1;
    ctx.fillStyle = ctx.strokeStyle = this.ink.strong;
    ctx.lineWidth = uPlot.pxRatio;
    ctx.setLineDash([]);
    ctx.stroke(new Path2D(borders));
    ctx.font = `600 ${13 * uPlot.pxRatio}px ${this.look.font}`;
    ctx.textAlign = "center";
    ctx.textBaseline = "middle";
    for (const { left, top, text } of labels) ctx.fillText(text, left, top);
    ctx.restore();
  }

  /** The box around the plot, and the line y = 0. */
  private drawFrame({ ctx, bbox }: uPlot): void {
    const zero = this.layout.y.share(0);
    const [left, top] = [bbox.left + 0.5, bbox.top + 0.5];
    ctx.save();
    ctx.strokeStyle = this.ink.rule;
    ctx.lineWidth = uPlot.pxRatio;
    ctx.setLineDash([]);
    ctx.strokeRect(left, top, bbox.width, bbox.height);
    if (zero > 0 && zero < 1 && !this.layout.blank && !this.layout.plot.field)
      ctx.strokeRect(left, top + Math.round((1 - zero) * bbox.height), bbox.width, 0);
    ctx.restore();
  }
}
