// The pointer, under whatever scale or zoom the host page applies, and among its scrolling and swiping.

import { ancestorsOf } from "./ancestors";

/** A finger that has moved this far shows whether it drags or scrolls. In pixels. */
const SLOP = 8;

/** Before `currentCSSZoom`, browsers gave an element's box without its zoom, but the pointer's place with it. */
function hiddenZoom(element: Element): number {
  if ("currentCSSZoom" in element) return 1;
  return ancestorsOf(element).reduce((zoom, node) => zoom * (Number(getComputedStyle(node).zoom) || 1), 1);
}

/** Where the pointer is in an element's box: from 0 to 1, rightward and downward. */
export function sharesOf(element: Element, { clientX, clientY }: MouseEvent): [number, number] {
  const [{ left, top, width, height }, zoom] = [element.getBoundingClientRect(), hiddenZoom(element)];
  return [(clientX / zoom - left) / width, (clientY / zoom - top) / height];
}

/** Where the pointer is in the units of a drawing, which is centred in its box. */
export function pointIn(drawing: SVGSVGElement, event: MouseEvent): [number, number] {
  const [[across, down], box, view] = [
    sharesOf(drawing, event),
    drawing.getBoundingClientRect(),
    drawing.viewBox.baseVal,
  ];
  const scale = Math.min(box.width / view.width, box.height / view.height);
  return [view.width / 2 + ((across - 0.5) * box.width) / scale, view.height / 2 + ((down - 0.5) * box.height) / scale];
}

/** The number of the screen's pixels to one of an element's own. */
export function densityOf(element: HTMLElement): number {
  const scale = (element.getBoundingClientRect().width * hiddenZoom(element)) / element.offsetWidth;
  return Math.min(devicePixelRatio * (Math.abs(scale - 1) > 0.01 ? scale : 1), 4);
}

export interface Drag {
  /** Set where a finger that sets off up or down is scrolling, and must change nothing. */
  sideways?: boolean;
  move(event: PointerEvent): void;
  /** `lifted` is false if the browser took the pointer away. */
  end(lifted: boolean): void;
}

/** Follows a pointer from where it went down on the listener's element. A slide show sees no swipe in it. */
export function follow(start: PointerEvent, { sideways, move, end }: Drag): void {
  if (start.button !== 0) return;
  const element = start.currentTarget as HTMLElement;
  const done = new AbortController();
  const listen = (
    type: "pointermove" | "pointerup" | "pointercancel" | "lostpointercapture",
    act: Drag["move"],
  ): void => element.addEventListener(type, (event) => event.pointerId === start.pointerId && act(event), done);
  let dragging = !sideways || start.pointerType === "mouse";
  const finish = (lifted: boolean): void => {
    done.abort();
    if (dragging) end(lifted);
  };
  start.stopPropagation();
  element.setPointerCapture(start.pointerId);
  element.addEventListener("touchmove", (event) => event.stopPropagation(), { signal: done.signal, passive: true });
  listen("pointermove", (event) => {
    const [across, down] = [Math.abs(event.clientX - start.clientX), Math.abs(event.clientY - start.clientY)];
    event.stopPropagation();
    if (!dragging && down > SLOP && down >= across) return finish(false);
    dragging ||= across > SLOP;
    if (dragging) move(event);
  });
  listen("pointerup", () => finish(true));
  listen("pointercancel", () => finish(false));
  listen("lostpointercapture", () => finish(false));
}
