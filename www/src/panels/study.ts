// The convergence study of D'Anna, Janett & Belluzzi (2024): errors against the number of depths.

import type { Axis, Plot, Series } from "../charts/plot";
import type { Convergence, SchemeStudy, SolverStudy, Study } from "../generated/types";
import { type Figure, isAtmosphere } from "../model/figure";
import { FORMAL_SOLVERS, OPTICAL_DEPTHS } from "../model/parameters";
import { type Panel, QUANTITIES, quantityAxis, valuesOf } from "./panel";

type Stokes = "i" | "q" | "u" | "v";
type Line = Omit<Series, "style">;
type Drawing = Pick<Plot, "title" | "x" | "y"> & { lines: Line[] };

const SLOT = "study";
const DEPTHS: Axis = { label: "Depth points", spacing: "log" };

/** `offered` puts it among the calculator's panels. The rest are there for figures like the paper's. */
function studyPanel(
  name: string,
  offered: boolean,
  draw: (study: Study | undefined, figure: Figure) => Drawing,
): Panel {
  return {
    name,
    suits: ({ problem }) => offered && isAtmosphere(problem),
    needs: ({ problem, study }) => ({
      tasks: isAtmosphere(problem) ? [{ slot: SLOT, job: { operation: "study", input: { ...study, problem } } }] : [],
    }),
    render({ figure, session, chart }) {
      const shown = session.schedule.get<"study">(SLOT);
      const { lines, ...axes } = draw(shown?.output, figure);
      const series = lines.map((line, style) => ({ ...line, style, dimmed: shown?.dimmed }));
      const failed = shown?.output.converged === false ? "Not every solve converged." : undefined;
      const note = isAtmosphere(figure.problem) ? failed : "The study needs a model atmosphere.";
      return chart({ ...axes, series, note, legend: true });
    },
  };
}

function runName({ formalSolver, opticalDepth }: SolverStudy): string {
  return FORMAL_SOLVERS[formalSolver] + (opticalDepth ? `, ${OPTICAL_DEPTHS[opticalDepth]}` : "");
}

function schemeName({ opticalDepth, negative }: SchemeStudy): string {
  return OPTICAL_DEPTHS[opticalDepth] + (negative.includes(true) ? " (gave a negative Δτ)" : "");
}

function errorLine(name: string, { errors, order }: Convergence, { depths }: Study): Line {
  return {
    label: `${name}: ${order === undefined ? "no signal" : `order ${order.toFixed(1)}`}`,
    x: depths,
    y: errors,
    markers: true,
  };
}

export function studyErrorPanel(stokes: Stokes): Panel {
  const symbol = stokes.toUpperCase();
  return studyPanel(`Convergence study of ${symbol}`, stokes !== "u", (study) => ({
    title: "Convergence study",
    x: DEPTHS,
    y: { label: `Relative error in ${symbol}`, spacing: "log" },
    lines: study?.runs.map((run) => errorLine(runName(run), run[stokes], study)) ?? [],
  }));
}

export const studyTauPanel: Panel = studyPanel("Convergence study of τ", true, (study) => ({
  title: "Convergence study",
  x: DEPTHS,
  y: { label: "Relative error in τ", spacing: "log" },
  lines: study?.schemes.map((scheme) => errorLine(schemeName(scheme), scheme.tau, study)) ?? [],
}));

export const studyScalePanel: Panel = studyPanel("Optical depth on coarse grids", false, (study) => {
  const [scheme] = study?.schemes ?? [];
  const scales = study && scheme ? [study.referenceScale, ...scheme.scales] : [];
  return {
    title: scheme ? schemeName(scheme) : "Optical depth",
    x: { label: "Height (km)", digits: 4 },
    y: { label: "τ at line centre", spacing: "log" },
    lines: scales.map(({ heights, tau }, index) => ({
      label: index ? `${heights.length} points` : "Converged",
      x: heights,
      y: tau,
    })),
  };
});

export function studyProfilePanel(stokes: Stokes): Panel {
  return studyPanel(`${QUANTITIES[stokes].symbol} on a coarse grid`, false, (study, figure) => {
    const named = study
      ? [
          { label: "Converged", profiles: study.reference },
          ...study.runs.map((run) => ({ ...run, label: runName(run) })),
        ]
      : [];
    return {
      title: "With 41 depth points",
      x: { label: "Wavelength in vacuum (Å)", digits: 7 },
      y: quantityAxis(stokes, figure),
      lines: named.map(({ label, profiles: [ray] }) => ({
        label,
        x: study?.wavelengths ?? [],
        y: ray ? valuesOf(ray, stokes) : [],
      })),
    };
  });
}
