// What anywidget loads for each figure in a notebook. The script with the engine is large, so all figures share one
// widget that holds it, and a saved notebook has it once.

import type { RenderProps } from "@anywidget/types";
import type * as Cell from "./cell";

const SCRIPT = Symbol.for("stokeslab.notebook");

async function script({ model, host }: RenderProps): Promise<typeof Cell> {
  const holder = await host.getModel(model.get("_script"));
  const page = globalThis as { [SCRIPT]?: Promise<typeof Cell> };
  page[SCRIPT] ??= import(
    /* @vite-ignore */ URL.createObjectURL(new Blob([String(holder.get("text"))], { type: "text/javascript" }))
  );
  return page[SCRIPT];
}

export default { render: async (cell: RenderProps): Promise<void> => (await script(cell)).render(cell) };
