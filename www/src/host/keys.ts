// Which keys are a figure's and which its host's. Outside the shadow root, a key in a box looks like one on the page.

/** What a presenter's clicker sends. */
const TURNS_THE_PAGE = /^Page(Up|Down)$/;
const NO_CONTROL_USES = /^(Escape|Tab|F\d+)$/;

const ARROWS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Where an arrow key points. With Ctrl, Alt or Meta, it is the browser's. */
export function arrowStep({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): [right: number, up: number] | undefined {
  return ctrlKey || altKey || metaKey ? undefined : ARROWS[key];
}

/** Takes the focus from a control, and keeps it from acting on the key that is now on its way. */
function standAside(control: HTMLElement): void {
  control.blur();
  control.toggleAttribute("disabled", true);
  setTimeout(() => control.removeAttribute("disabled"));
}

function sortKey(event: KeyboardEvent): void {
  const [target, { key, type }] = [event.target as HTMLElement, event];
  const isControl = target.matches("input, select");
  if (isControl && TURNS_THE_PAGE.test(key)) {
    if (type === "keydown") standAside(target);
  } else if (
    event.defaultPrevented ||
    ((isControl || target.matches(".data")) && !NO_CONTROL_USES.test(key)) ||
    (target.matches("[role=slider], .area") && type === "keyup" && key.startsWith("Arrow")) ||
    (target.matches("button, summary, a") && (key === " " || key === "Enter"))
  ) {
    event.stopPropagation();
  }
}

/** Keys that a control uses go no farther than `root`. */
export function keepKeys(root: EventTarget): void {
  for (const type of ["keydown", "keypress", "keyup"]) root.addEventListener(type, sortKey as EventListener);
}
