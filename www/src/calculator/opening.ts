// The files that a user drops or picks: which is opened, and as what.

import type { Waiter } from "../engine/client";
import { messageOf } from "../engine/errors";
import type { Figure } from "../model/figure";
import { type Import, importFile, textOf } from "./imports";
import { appearanceOf } from "./observations/appearance";
import type { ObservationDialog } from "./observations/dialog";

/** What went wrong with the last link or file, and what went right. */
export interface Report {
  notice?: string;
  complaints?: string[];
  doubts?: string[];
  /** What one click would do instead. */
  offer?: { label: string; take(): void };
}

/** The calculator, as far as files concern it. */
export interface Opener {
  figure: Figure;
  dialog: ObservationDialog;
  attempt(what: string, action: (waiter: Waiter) => Promise<void>): Promise<void>;
  take(opened: Import): void;
  tell(report: Report): void;
}

function refusalOf({ name }: File): string {
  return `“${name}” was not opened`;
}

async function openOne(file: File, opener: Opener, waiter: Waiter): Promise<void> {
  const { figure, dialog, tell } = opener;
  const observe = async (waiter: Waiter): Promise<void> => {
    await dialog.open(file, figure.problem, waiter);
    tell({});
  };
  const appearance = await appearanceOf(file);
  if (appearance === "observation") return observe(waiter);
  if (appearance === "wavelengths") {
    const used = dialog.giveWavelengths(await textOf(file, waiter));
    return tell(used ? {} : { notice: "Read a list of wavelengths. Now open the profiles that go with it." });
  }
  try {
    opener.take(await importFile(file, figure.problem, waiter));
  } catch (error) {
    if (appearance === "likely") return observe(waiter);
    const offer = { label: "Open it as an observation", take: () => opener.attempt(refusalOf(file), observe) };
    const refuse = (): void => tell({ complaints: [`${refusalOf(file)}: ${messageOf(error)}`], offer });
    return appearance === "unclear" ? observe(waiter).catch(refuse) : refuse();
  }
}

/** Of several files one is opened, after a list of wavelengths if there is one. Hazel's weights are not read. */
export async function openFiles(files: File[], opener: Opener): Promise<void> {
  const appearances = await Promise.all(files.map((file) => appearanceOf(file).catch(() => "other")));
  const [lists, others] = [true, false].map((wanted) =>
    files.filter((_, place) => (appearances[place] === "wavelengths") === wanted),
  );
  const main = others?.find(({ name }) => !name.endsWith(".weights")) ?? others?.[0];
  for (const file of [lists?.[0], main]) {
    if (file) await opener.attempt(refusalOf(file), (waiter) => openOne(file, opener, waiter));
  }
}
