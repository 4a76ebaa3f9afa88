// <stokes-chart>: one plot, with its cursor, zoom and data table. It is a part of <stokes-lab>, which styles it.

import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { clamp, formatNumber, interpolate, round } from "../model/numbers";
import { isObject } from "../model/paths";
import { Canvas, type Size } from "./canvas";
import { type Layout, layOut } from "./layout";
import { legend, swatch } from "./legend";
import type { Plot, Range } from "./plot";
import { plotTable } from "./table";

const MAX_READOUTS = 3;
const KEYS = "Arrow keys move the cursor, plus and minus zoom, and 0 shows everything.";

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
    zoom: { state: true },
    tabulated: { state: true },
  };

  declare plot: Plot;
  declare cursor: number | undefined;
  declare private zoom: Range | undefined;
  declare private tabulated: boolean;

  private layout!: Layout;
  private canvas?: Canvas;
  private readonly line: HTMLElement = Object.assign(document.createElement("div"), { className: "cursor" });
  /** Kept from the observer, since measuring at each draw would force a layout for every chart. */
  private size?: Size;
  private readonly resizes = new ResizeObserver(() => {
    const parent = this.querySelector(".canvas");
    this.size = parent ? { width: parent.clientWidth, height: parent.clientHeight } : undefined;
    this.draw();
  });
  private readonly darkness: MediaQueryList = matchMedia("(prefers-color-scheme: dark)");

  /** The plot as it is seen, zoom included. */
  get shown(): Plot {
    return this.layout.plot;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
    this.darkness.addEventListener("change", this.draw);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    this.darkness.removeEventListener("change", this.draw);
    this.canvas?.destroy();
    this.canvas = undefined;
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("plot") && changed.get("plot")?.x.label !== this.plot.x.label) this.zoom = undefined;
    if (changed.has("plot") || changed.has("zoom")) {
      this.layout = layOut({ ...this.plot, x: { ...this.plot.x, range: this.zoom ?? this.plot.x.range } });
    }
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.has("plot") || changed.has("zoom")) this.draw();
    const share = this.layout.x.share(this.cursor ?? Number.NaN);
    this.line.hidden = !(share >= 0 && share <= 1);
    this.line.style.left = `${100 * share}%`;
  }

  protected override render(): TemplateResult {
    const { title, x, y, note, caption, series } = this.shown;
    const named = this.plot.legend ? series.filter((entry) => entry.label) : [];
    const tool = (label: string, text: string, action: () => void): TemplateResult =>
      html`<button class="quiet" aria-label="${label}: ${title}" title=${label} @click=${action}>${text}</button>`;
    return html`
      <div class="panel-head">
        <span class="panel-title"><b>${y.label}</b> ${this.cursor === undefined ? title : this.readout(this.cursor)}</span>
        <span class="tools">
          ${x.range ? tool("Show all", "All", () => this.zoomTo(undefined)) : nothing}
          ${tool("Zoom in", "+", () => this.zoomBy(0.5))} ${tool("Zoom out", "−", () => this.zoomBy(2))}
          <button class="quiet" aria-label="Data table: ${title}" aria-expanded=${Boolean(this.tabulated)}
            @click=${this.toggleTable}>Data</button>
        </span>
      </div>
      <div class="stage">
        <div class="canvas" role="img" tabindex="0" aria-label="${title}: ${y.label} against ${x.label}. ${KEYS}"
          @keydown=${this.press} @pointermove=${this.point} @pointerdown=${this.point} @pointerleave=${this.leave}
          @blur=${() => this.moveCursor(undefined)} @dblclick=${() => this.zoomTo(undefined)}></div>
        ${note ? html`<p class="note">${note}</p>` : nothing}
      </div>
      <div class="axis-label">${x.label}</div>
      ${caption ? html`<p class="help">${caption}</p>` : nothing}
      ${named.length ? legend(named) : nothing}
      ${this.tabulated ? plotTable(this.plot) : nothing}`;
  }

  private readout(at: number): TemplateResult {
    const values = this.plot.series.slice(0, MAX_READOUTS).map(({ x, y, style }) => {
      const value = interpolate(x, y, at);
      return value === undefined ? nothing : html` ${swatch(style)} ${formatNumber(value)}`;
    });
    return html`<span class="readout">at ${formatNumber(at, this.plot.x.digits)}${values}</span>`;
  }

  private readonly draw = (): void => {
    const parent = this.querySelector<HTMLElement>(".canvas");
    if (!parent || !this.size?.width) return;
    const { colorScheme, fontFamily } = getComputedStyle(this);
    const dark = colorScheme === "dark" || (colorScheme !== "light" && this.darkness.matches);
    const look = { dark, font: fontFamily };
    if (this.canvas?.fits(this.layout, look)) {
      this.canvas.update(this.layout, this.size);
      return;
    }
    this.canvas?.destroy();
    this.canvas = new Canvas(parent, this.layout, look, this.size, (shares) => this.zoomTo(shares));
    this.canvas.area.append(this.line);
  };

  private toggleTable(): void {
    this.tabulated = !this.tabulated;
  }

  /** Moves the cursor of every chart in this figure that has the same x axis. */
  private moveCursor(share: number | undefined): void {
    if (this.plot.parametric) return;
    const at = share === undefined ? undefined : this.layout.x.valueAt(clamp(share, 0, 1));
    for (const chart of (this.getRootNode() as ParentNode).querySelectorAll<Chart>("stokes-chart")) {
      if (chart.plot.x.label === this.plot.x.label) chart.cursor = at;
    }
  }

  private point(event: PointerEvent): void {
    const box = this.canvas?.area.getBoundingClientRect();
    if (box) this.moveCursor((event.clientX - box.left) / box.width);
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
    // A slide show around the figure must not turn the page.
    event.stopPropagation();
    event.preventDefault();
    action();
  }

  private zoomBy(factor: number): void {
    const fixed = this.cursorShare;
    this.zoomTo([fixed * (1 - factor), fixed + (1 - fixed) * factor]);
  }

  /** Shows the part between two shares of the present axis, or everything. */
  private zoomTo(shares: Range | undefined): void {
    const whole = layOut({ ...this.plot, x: { ...this.plot.x, range: undefined } }).x;
    const ends = shares?.map((share) => clamp(whole.share(this.layout.x.valueAt(share)), 0, 1)) as Range | undefined;
    const width = ends ? ends[1] - ends[0] : 1;
    if (width < 1e-4) return;
    const range = width < 0.999 ? (ends?.map((share) => round(whole.valueAt(share), 9)) as Range) : undefined;
    if (this.plot.onZoom) this.plot.onZoom(range);
    else this.zoom = range;
  }
}

if (!customElements.get("stokes-chart")) customElements.define("stokes-chart", Chart);
