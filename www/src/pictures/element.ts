// <stokes-picture>: one picture, with its grips, its motion and its data table.

import { html, LitElement, nothing, type TemplateResult, unsafeCSS } from "lit";
import { percent } from "../charts/frame";
import type { Point, Size } from "../charts/layout";
import { dataTable } from "../charts/table";
import { arrowStep } from "../host/keys";
import { follow, sharesOf } from "../host/pointer";
import { Printing } from "../host/printing";
import { formatNumber } from "../model/numbers";
import { Motion } from "./motion";
import type { Grip, Picture, Scene } from "./picture";
import styles from "./picture.css?inline";
import { draw, fill } from "./render";

/** A printed page's size is not known in time. So the picture is laid out at this one, and scaled. */
const ON_PAPER: Size = { width: 600, height: 340 };
const { styleSheet } = unsafeCSS(styles);

export class PictureElement extends LitElement {
  static override properties = { picture: { attribute: false }, measured: { state: true }, tabulated: { state: true } };

  declare picture: Picture;
  declare private measured: Size | undefined;
  declare private tabulated: boolean;

  private scene?: Scene;
  private readonly printing = new Printing(this, () => this.performUpdate());
  private readonly motion = new Motion(this, () => this.move());
  private readonly resizes = new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height } = this.find(".scene");
    if (width && height && !this.printing.active) this.measured = { width, height };
  });

  override connectedCallback(): void {
    super.connectedCallback();
    const { adoptedStyleSheets } = this.getRootNode() as ShadowRoot;
    if (styleSheet && !adoptedStyleSheets.includes(styleSheet)) adoptedStyleSheets.push(styleSheet);
    if (this.hasUpdated) this.firstUpdated();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override willUpdate(): void {
    this.scene = this.picture.scene(this.size);
  }

  protected override firstUpdated(): void {
    this.resizes.observe(this.find(".scene"));
  }

  protected override updated(): void {
    if (!this.scene) return;
    const { globe, moving } = this.scene;
    if (globe) fill(this.find("canvas"), globe.pixels);
    draw(this.find(".still"), this.scene);
    this.motion.wanted = moving !== undefined;
    this.move();
  }

  protected override render(): TemplateResult {
    const { title, subtitle, hint, description, caption, dimmed } = this.picture;
    const { globe, grips = [], moving, pick } = this.scene ?? {};
    const { width, height } = this.size;
    const { playing } = this.motion;
    const tabulate = (): void => {
      this.tabulated = !this.tabulated;
    };
    return html`
      <div class="panel-head">
        <span class="panel-title"><b>${title}</b> ${subtitle} <span class="hint">${hint}</span></span>
        <span class="tools">
          ${moving ? html`<button class="quiet" @click=${() => this.motion.toggle()}>${playing ? "Pause" : "Play"}</button>` : nothing}
          <button class="quiet" aria-label="Data table: ${title}" aria-expanded=${Boolean(this.tabulated)} @click=${tabulate}>Data</button>
        </span>
      </div>
      <div class="scene ${dimmed ? "dimmed" : ""}">
        <div role="img" aria-label=${description} class=${pick ? "picking" : ""} @click=${(click: MouseEvent) => pick?.(this.pointOf(click))}>
          ${globe ? html`<canvas .style="${this.placed(globe.centre)}; width: ${percent((2 * globe.radius) / width)}"></canvas>` : nothing}
          <svg viewBox="0 0 ${width} ${height}" aria-hidden="true"><g class="still"></g><g class="moving"></g></svg>
        </div>
        ${grips.map((grip, index) => this.grip(grip, index))}
      </div>
      ${caption ? html`<p class="help">${caption}</p>` : nothing}
      ${this.tabulated ? this.table() : nothing}`;
  }

  private get size(): Size {
    return this.printing.active ? ON_PAPER : (this.measured ?? ON_PAPER);
  }

  private find<Part extends Element>(selector: string): Part {
    return this.querySelector(selector) as Part;
  }

  private placed([x, y]: Point): string {
    return `left: ${percent(x / this.size.width)}; top: ${percent(y / this.size.height)}`;
  }

  private pointOf(event: MouseEvent): Point {
    const [across, down] = sharesOf(this.find(".scene"), event);
    return [across * this.size.width, down * this.size.height];
  }

  private grip({ at, name, value, valueText, nudge }: Grip, index: number): TemplateResult {
    const drag = (start: PointerEvent): void => {
      let last: Point | undefined;
      // Each move makes a new scene, with new grips.
      const moveTo = (dragging: boolean): void => last && this.scene?.grips?.[index]?.drag(last, dragging);
      const move = (event: PointerEvent): void => {
        last = this.pointOf(event);
        moveTo(true);
      };
      follow(start, { move, end: () => moveTo(false) });
    };
    const press = (event: KeyboardEvent): void => {
      const step = arrowStep(event);
      if (!step) return;
      event.preventDefault();
      nudge(...step);
    };
    return html`<div class="grip" .style=${this.placed(at)} role="slider" tabindex="0" aria-label="${name}: drag, or use the arrow keys"
      aria-valuemin="-180" aria-valuemax="180" aria-valuenow=${value} aria-valuetext=${valueText}
      @pointerdown=${drag} @keydown=${press}></div>`;
  }

  private table(): TemplateResult {
    const { head, rows } = this.picture.table();
    const cells = rows.map((row) => row.map((value) => formatNumber(value, 4)));
    return dataTable(`${this.picture.title}: data`, head, cells);
  }

  /** At rest and on paper, the still picture says it all. */
  private move(): void {
    const { seconds } = this.motion;
    const marks = seconds === undefined || this.printing.active ? undefined : this.scene?.moving?.(seconds);
    draw(this.find(".moving"), { marks: marks ?? [], words: [] });
  }
}

if (!customElements.get("stokes-picture")) customElements.define("stokes-picture", PictureElement);

export function picture(shown: Picture): TemplateResult {
  return html`<stokes-picture .picture=${shown}></stokes-picture>`;
}
