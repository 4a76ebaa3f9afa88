// <stokes-chart>: one plot, with its cursor, zoom and data table. It is a part of <stokes-lab>, which styles it.

import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { densityOf, follow, sharesOf } from "../host/pointer";
import { Printing } from "../host/printing";
import { clamp, formatNumber, interpolate, round } from "../model/numbers";
import { isObject } from "../model/paths";
import { inked, paint } from "./canvas";
import { Comparison } from "./comparison";
import { gutterOf, innerLabels, noteOn, percent, tickLabels } from "./frame";
import { Glide } from "./glide";
import { type Layout, positionsOf, type Size, type Ticks, ticksFor } from "./layout";
import { legend, swatch } from "./legend";
import { marksOf } from "./marks";
import { captionOf, headingOf, type Plot, type Range } from "./plot";
import { askedEnds, Scale } from "./scale";
import { plotTable } from "./table";

const MAX_READOUTS = 3;
const KEYS = "Arrow keys move the cursor, plus and minus zoom, and 0 undoes the zoom.";
/** A plot's size on paper is not known in time, so its ticks are chosen for a small one. */
const ON_PAPER: Size = { width: 220, height: 160 };

/** A figure renders far more often than any one of its plots changes, and comparing is much cheaper than drawing. */
function looksSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b) || (typeof a === "function" && typeof b === "function")) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => looksSame(item, b[index]));
  return isObject(a) && isObject(b) && Object.keys({ ...a, ...b }).every((key) => looksSame(a[key], b[key]));
}

export class Chart extends LitElement {
  static override properties = {
    plot: { attribute: false, hasChanged: (next: unknown, last: unknown): boolean => !looksSame(next, last) },
    cursor: { state: true },
    selection: { state: true },
    zoom: { state: true },
    tabulated: { state: true },
  };

  declare plot: Plot;
  declare cursor: number | undefined;
  /** The shares of the x axis that the mouse has dragged across. */
  declare private selection: Range | undefined;
  declare private zoom: Range | undefined;
  declare private tabulated: boolean;

  /** The plot on the axes that it has, or is gliding to. */
  layout!: Layout;
  readonly comparison = new Comparison();
  private readonly glide = new Glide();
  private readonly printing = new Printing(this, () => this.performUpdate());
  /** What the canvas shows. Each part is replaced only when it changes, so that a moving cursor draws nothing. */
  private drawn?: { layout: Layout; size: Size; ticks: Ticks; painted?: boolean };
  /** Kept from the observer, since measuring at each draw would force a layout for every chart. */
  private size: Size = ON_PAPER;
  private density = 0;
  private animation = 0;
  private readonly resizes = new ResizeObserver(() => this.measure());

  /** The plot as it is seen, zoom included. */
  get shown(): Plot {
    return this.layout.plot;
  }

  /** Draws again, after a change of theme or of the comparison. */
  refresh(): void {
    this.layOut(true);
    this.requestUpdate();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    if (this.hasUpdated) this.resizes.observe(this.area);
    addEventListener("resize", this.remeasure);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    removeEventListener("resize", this.remeasure);
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override willUpdate(changed: PropertyValues): void {
    const sibling = this.hasUpdated ? undefined : this.sharingX.find((chart) => chart.hasUpdated);
    if (sibling) this.comparison.join(sibling.comparison);
    if (changed.has("plot") && changed.get("plot")?.x.label !== this.plot.x.label) this.zoom = undefined;
    if (changed.has("plot") || changed.has("zoom")) this.layOut(this.comparison.holding);
    const [layout, size] = this.printing.active ? [this.layout, ON_PAPER] : [this.glide.now ?? this.layout, this.size];
    if (layout !== this.drawn?.layout || size !== this.drawn.size) {
      this.drawn = { layout, size, ticks: ticksFor(layout, size) };
    }
  }

  protected override firstUpdated(): void {
    this.resizes.observe(this.area);
  }

  protected override updated(): void {
    const { drawn } = this;
    if (!drawn || drawn.painted || this.printing.active || !this.density) return;
    const { layout, size, ticks } = drawn;
    const look = { dark: getComputedStyle(this).colorScheme === "dark", before: this.comparison.before(layout.plot) };
    const marks = marksOf(layout, { left: 0, top: 0, ...size }, ticks, look);
    paint(this.querySelector("canvas") as HTMLCanvasElement, marks, size, this.density);
    drawn.painted = true;
    cancelAnimationFrame(this.animation);
    if (layout !== this.layout) this.animation = requestAnimationFrame(() => this.requestUpdate());
  }

  protected override render(): TemplateResult {
    const { title, x, y, caption, series, field, overlay } = this.shown;
    const named = this.plot.legend ? series.filter((entry) => entry.label) : [];
    const [quantity, remark] = headingOf(this.shown);
    const { slack } = this.comparison;
    const tool = (label: string, text: string, action: () => void): TemplateResult =>
      html`<button class="quiet" aria-label="${label}: ${title}" title=${label} @click=${action}>${text}</button>`;
    const unreachable = [x, y].some((axis) => axis.fixed && !askedEnds(axis));
    return html`
      <div class="panel-head">
        <span class="panel-title"><b>${quantity}</b> ${this.cursor === undefined || this.printing.active ? remark : this.readout(this.cursor)}</span>
        <span class="tools">
          ${overlay?.tools()}
          ${slack ? tool("Fit the axes to the curves", "Fit", () => this.fit()) : nothing}
          ${x.range ? tool("Undo the zoom", "↺", () => this.zoomTo(undefined)) : nothing}
          ${tool("Zoom in", "+", () => this.zoomBy(0.5))} ${tool("Zoom out", "−", () => this.zoomBy(2))}
          <button class="quiet" aria-label="Data table: ${title}" aria-expanded=${Boolean(this.tabulated)}
            @click=${this.toggleTable}>Data</button>
        </span>
      </div>
      ${this.drawn && this.stage(this.drawn)}
      <div class="axis-label">${captionOf(x)}</div>
      ${caption ? html`<p class="help">${caption}</p>` : nothing}
      ${unreachable ? html`<p class="message">“view.axes” was ignored: a logarithmic axis must stay above 0.</p>` : nothing}
      ${named.length || field?.key ? legend(named, field) : nothing}
      ${this.tabulated ? plotTable(this.plot) : nothing}`;
  }

  private stage({ layout, size, ticks }: NonNullable<Chart["drawn"]>): TemplateResult {
    const { title, description = "", x, y, overlay } = layout.plot;
    const { magnified } = this.comparison;
    const stripe = (name: string, [from, to]: Range): TemplateResult =>
      html`<div class=${name} .style="left: ${percent(from)}; width: ${percent(to - from)}"></div>`;
    const cursor = layout.x.share(this.cursor ?? Number.NaN);
    const marks = x.marks?.map(({ at, text }) => `${text} is at ${formatNumber(at, x.digits)}. `).join("");
    return html`<div class="stage" .style="padding-left: ${gutterOf(ticks)}">
      <div class="area" role="img" tabindex="0" aria-label="${title}: ${y.label} against ${captionOf(x)}. ${marks}${description} ${KEYS}"
        @keydown=${this.press} @pointermove=${this.point} @pointerdown=${this.select} @pointerleave=${this.leave}
        @blur=${() => this.moveCursor(undefined)} @dblclick=${() => this.zoomTo(undefined)}>
        <div class="drawing">
          <canvas></canvas>
          ${this.printing.active ? inked(marksOf(layout, { left: 0, top: 0, ...size }, ticks, {}), size) : nothing}
          ${innerLabels(layout)}
        </div>
        ${tickLabels(ticks, size)}
        ${cursor >= 0 && cursor <= 1 ? stripe("cursor", [cursor, cursor]) : nothing}
        ${this.selection ? stripe("selection", this.selection) : nothing}
      </div>
      ${overlay ? html`<div class="grips" .style="left: ${gutterOf(ticks)}">${overlay.draw(layout.x, layout.y)}</div>` : nothing}
      ${noteOn(layout)}
      ${magnified ? html`<p class="magnified" role="status">Magnified ×${formatNumber(magnified, 2)}</p>` : nothing}
    </div>`;
  }

  private readout(at: number): TemplateResult {
    const values = this.plot.series.slice(0, MAX_READOUTS).map(({ x, y, style }) => {
      const value = interpolate(x, y, at);
      return value === undefined ? nothing : html` ${swatch(style)} ${formatNumber(value)}`;
    });
    return html`<span class="readout">at ${formatNumber(at, this.plot.x.digits)}${values}</span>`;
  }

  private get area(): HTMLElement {
    return this.querySelector(".area") as HTMLElement;
  }

  /** The charts of this figure that have the same x axis, this one among them. */
  private get sharingX(): Chart[] {
    const charts = (this.getRootNode() as ParentNode).querySelectorAll<Chart>("stokes-chart");
    return [...charts].filter((chart) => chart.plot?.x.label === this.plot.x.label);
  }

  private layOut(visibly: boolean): void {
    this.layout = this.comparison.layOut({
      ...this.plot,
      x: { ...this.plot.x, range: this.zoom ?? this.plot.x.range },
    });
    this.glide.to(this.layout, visibly);
  }

  private measure(): void {
    const { clientWidth: width, clientHeight: height } = this.area ?? {};
    if (!width || !height) return;
    this.size = { width, height };
    this.density = densityOf(this.area);
    this.requestUpdate();
  }

  /** A slide show changes its scale with the window, which no observer reports. */
  private readonly remeasure = (): void => void requestAnimationFrame(() => this.measure());

  private toggleTable(): void {
    this.tabulated = !this.tabulated;
  }

  private fit(): void {
    for (const chart of this.sharingX) {
      chart.comparison.fit(chart === this ? ["x", "y"] : ["x"]);
      chart.refresh();
    }
    // The button goes away, and the keyboard must not lose its place.
    this.area.focus({ preventScroll: true });
  }

  private moveCursor(share: number | undefined): void {
    if (this.plot.parametric) return;
    const at = share === undefined ? undefined : this.layout.x.valueAt(clamp(share, 0, 1));
    for (const chart of this.sharingX) chart.cursor = at;
  }

  private point(event: PointerEvent): void {
    this.moveCursor(sharesOf(this.area, event)[0]);
  }

  /** A mouse drags out a range. A finger moves the cursor, or scrolls. */
  private select(start: PointerEvent): void {
    const shareOf = (event: PointerEvent): number => clamp(sharesOf(this.area, event)[0], 0, 1);
    const first = shareOf(start);
    this.point(start);
    follow(start, {
      sideways: true,
      move: (event) => {
        const ends: Range = [Math.min(first, shareOf(event)), Math.max(first, shareOf(event))];
        if (event.pointerType !== "touch") this.selection = ends;
      },
      end: (lifted) => {
        const [from, to] = this.selection ?? [0, 0];
        this.selection = undefined;
        if (!lifted || (to - from) * this.size.width <= 4) return;
        if (this.plot.onSelect) this.plot.onSelect([from, to], this.layout.x);
        else this.zoomTo([from, to]);
      },
    });
  }

  private leave(event: PointerEvent): void {
    if (event.pointerType === "mouse") this.moveCursor(undefined);
  }

  private get cursorShare(): number {
    return this.cursor === undefined ? 0.5 : clamp(this.layout.x.share(this.cursor), 0, 1);
  }

  private press(event: KeyboardEvent): void {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => this.moveCursor(this.cursorShare - 0.01),
      ArrowRight: () => this.moveCursor(this.cursorShare + 0.01),
      "+": () => this.zoomBy(0.5),
      "=": () => this.zoomBy(0.5),
      "-": () => this.zoomBy(2),
      "0": () => this.zoomTo(undefined),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  private zoomBy(factor: number): void {
    const fixed = this.cursorShare;
    this.zoomTo([fixed * (1 - factor), fixed + (1 - fixed) * factor]);
  }

  /** Shows the part between two shares of the present axis, as far as there are data; or what it opened on. */
  private zoomTo(shares: Range | undefined): void {
    const { x } = this.layout;
    const [low, high] = Scale.around(x.axis, [...positionsOf(this.plot), ...x.range], 0).range;
    const range = shares?.map((share) => round(clamp(x.valueAt(share), low, high), 9)) as Range | undefined;
    if (range && (range[1] - range[0] < 1e-7 * Math.abs(range[1]) || range[1] - range[0] < 1e-30)) return;
    if (range && Math.abs(x.share(range[0])) + Math.abs(x.share(range[1]) - 1) < 1e-3) return;
    if (this.plot.onZoom) this.plot.onZoom(range);
    else this.zoom = range;
  }
}

if (!customElements.get("stokes-chart")) customElements.define("stokes-chart", Chart);
