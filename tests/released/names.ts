// Never edited: see javascript/program.ts. The names and addresses of release 0.1.0 that pages and links refer to.

const words = (text: string): string[] => text.split(/\s+/);

const hanleSlab = {
  medium: { kind: "slab", thickness: 1e4, damping: 1e-3, epsilon: 1e-3, field: { hanle: 1, inclination: 30 } },
  scattering: { redistribution: "angle-averaged", magnetic: "hanle-domains" },
  output: { rays: [{ mu: 0.11 }] },
};
const { output } = hanleSlab;
const sun = (line: string, field: object = { gauss: 20, inclination: 60, azimuth: 30 }): object => ({
  medium: { kind: "atmosphere", model: "fal-c", line, field },
  output: { rays: [{ mu: 0.17 }] },
});

/** Each preset's panels in an embed that names none, and its problem. */
export const PRESETS: Record<string, [string, object]> = {
  "hanle-slab": ["i q u", hanleSlab],
  "thick-slab": ["i q source", { medium: { thickness: 2e9, damping: 1e-3, epsilon: 1e-6 }, output }],
  "zeeman-slab": [
    "i q v",
    {
      medium: {
        thickness: 1e3,
        damping: 0.05,
        epsilon: 1,
        continuumRatio: 0.05,
        planckSlope: 0.1,
        bottom: "thermal",
        field: { splitting: 1.5, inclination: 50, azimuth: 25 },
      },
      output: { rays: [{ mu: 1 }] },
    },
  ],
  "illuminated-slab": [
    "i q geometry",
    {
      medium: { thickness: 1, epsilon: 0, planck: 0, illumination: { sides: "bottom", mu: 0.9 } },
      output,
    },
  ],
  "angle-dependent-slab": [
    "i q u",
    {
      ...hanleSlab,
      scattering: { redistribution: "angle-dependent", magnetic: "hanle-angular-domains" },
    },
  ],
  "lower-level": [
    "i q alignment",
    {
      medium: { thickness: 1e12, damping: 1e-3, epsilon: 1e-4 },
      transition: { lowerJ: 1, upperJ: 1 },
      scattering: { lowerLevel: "polarized" },
      output,
    },
  ],
  "ca-i-4227": ["i q u", sun("ca-i-4227")],
  "ca-i-4227-angle-dependent": [
    "i q u",
    {
      ...sun("ca-i-4227", { gauss: 10, inclination: 90 }),
      scattering: { redistribution: "angle-dependent" },
    },
  ],
  "sr-i-4607": ["i q height", sun("sr-i-4607", { gauss: 30, turbulent: true })],
  "mg-ii-k": ["i q u", sun("mg-ii-k")],
  "ca-ii-k": ["i q u", sun("ca-ii-k")],
  continuum: [
    "centre-to-limb anisotropy atmosphere",
    {
      medium: { kind: "atmosphere", model: "fal-c", line: "ca-i-4227", continuumOnly: true },
    },
  ],
};

/** Every panel, under a kind of problem that it can show. */
export const PANELS = {
  slab: words(`i q u v p geometry source polarized-source anisotropy redistribution redistribution-cuts centre-to-limb
    hanle-diagram sweep-i sweep-q sweep-u sweep-v sweep-p convergence`),
  levels: words("alignment levels"),
  atmosphere: words(`height atmosphere study-i study-q study-u study-v study-tau study-scale study-profile-i
    study-profile-q study-profile-u study-profile-v`),
};

const anywhere = `medium.kind medium.field.inclination medium.field.azimuth medium.field.turbulent
  medium.depolarizingFraction output.rays.0.mu output.rays.0.azimuth output.positiveQ scattering.effects.hanle
  scattering.effects.zeeman scattering.effects.magnetoOptical partial-redistribution scattering.redistribution
  scattering.magnetic scattering.cutoff scattering.typeThree scattering.orders transition.lowerJ transition.upperJ
  transition.lowerLande transition.upperLande numerics.accuracy numerics.solver numerics.formalSolver
  numerics.opticalDepth numerics.depths numerics.frequencies numerics.inclinations numerics.azimuths
  numerics.legendreDegree numerics.stoppingRule numerics.tolerance numerics.maxIterations view.at view.axis
  view.intensity view.errors view.depth view.angle view.function sweep.key sweep.from sweep.to sweep.points
  study.levels study.opticalDepths study.formalSolvers`;

export const CONTROLS = {
  slab: words(`${anywhere} medium.thickness medium.epsilon medium.damping medium.field.hanle medium.field.splitting
    field-as-splitting scattering.lowerLevel medium.lowerDepolarizingRatio medium.elasticRatio medium.continuumRatio
    medium.planck medium.planckSlope medium.bottom medium.illumination.sides medium.illumination.mu
    medium.illumination.intensity medium.illumination.polarization`),
  atmosphere: words(`${anywhere} medium.line medium.field.gauss medium.line.wavelength medium.line.einsteinA
    medium.line.mass medium.continuumOnly medium.velocityGradient view.wavelengths`),
};

/** Every key of every attribute that holds JSON. */
export const FIGURE = {
  problem: { medium: { thickness: 10 }, numerics: { accuracy: "draft" } },
  curves: [{ label: "A" }, { set: { "medium.epsilon": 0.1, "medium.field": null } }, { problem: {} }],
  view: {
    axis: "linear",
    range: [-3, 3],
    intensity: "log",
    wavelengths: "vacuum",
    at: 1,
    depth: 0.5,
    angle: 60,
    function: "r-iii",
    column: "elastic_rate_s",
    errors: false,
  },
  sweep: { key: "medium.epsilon", from: 1e-3, to: 1, points: 3, log: true },
  study: { levels: 2, formalSolvers: ["delopar"], opticalDepths: ["trapezoidal"], top: 2000 },
};

/** The other values of the view's choices, and the longest lists. */
export const OTHER_FIGURE = {
  curves: Array.from({ length: 12 }, () => ({})),
  view: { axis: "stretched", intensity: "linear", wavelengths: "air", function: "r-ii", errors: true },
  sweep: { points: 101, log: false },
};

/** The site's pages, each with the anchors of its figures. */
export const PAGES: Record<string, string[]> = {
  "": [],
  "index.html": [],
  "embed.html": [],
  "lessons/": [],
  "lessons/index.html": [],
  "lessons/scattering.html": words("one-scattering cone-of-light polarizability solar-limb"),
  "lessons/thermalization.html": words("dark-surface square-root-law finite-slab limb-polarization"),
  "lessons/redistribution.html": words("memory wings collisions calcium-wings"),
  "lessons/hanle.html": words("precession core-only hidden-field"),
  "lessons/zeeman.html": words("triplet weak-field faraday rotated-wings"),
  "lessons/lower-level.html": words("pumping dichroism fragile"),
  "gallery/": [],
  "gallery/index.html": [],
  "gallery/paletou-1997.html": words("paletou-1a paletou-1b paletou-2 paletou-3"),
  "gallery/sampoorna-2011.html": words("1a 1b 1c 2a 2b 3a 3b").map((figure) => `sampoorna-${figure}`),
  "gallery/supriya-2016.html": words("supriya-1 supriya-2 supriya-3"),
  "gallery/benedusi-2022.html": words("benedusi-5 benedusi-7 benedusi-8a benedusi-8b"),
  "gallery/danna-2024.html": words("danna-2 danna-3 danna-4 danna-b1 danna-b2"),
};

export const FILES = words(`stokeslab.js stokeslab.node.js resize.js problem.schema.json service-worker.js icon.svg
  third-party-licences.txt`);
