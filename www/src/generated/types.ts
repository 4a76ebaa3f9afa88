// Generated from the Rust types by `UPDATE_GENERATED=1 cargo test --lib bindings`. Do not edit.

/** `T` with every key optional, at any depth. */
export type Sparse<T> = T extends (infer Item)[] ? Sparse<Item>[] : T extends object ? { [K in keyof T]?: Sparse<T[K]> } : T;

/** A problem as one writes it: any key may be left out. */
export type ProblemInput = Sparse<Problem>;

/** A medium of one kind. */
export type Slab = Extract<Medium, { kind: "slab" }>;
export type Atmosphere = Extract<Medium, { kind: "atmosphere" }>;
export type Cloud = Extract<Medium, { kind: "cloud" }>;

/** How fine the grids are. */
export type Accuracy = "draft" | "standard" | "fine";

/** Another field that gives all but the same profiles on one ray. */
export type Ambiguity = {
/** The key that it would replace. */
key: "medium.field" | "medium.front.field",
/** The other field. */
field: CloudField,
/** The angle between the two fields as they are seen on the sky, from 0° to 180°. */
turn: number,
/** The largest change in Q, U or V, as a share of its peak. */
mismatch: number, };

/** The known ambiguities. */
export type AmbiguityName = "180" | "van-vleck";

/** An atmosphere's magnetic field. */
export type AtmosphereField = {
/** Strength in gauss. */
gauss: number,
/** Angle from the vertical, in degrees. */
inclination: number,
/** Azimuth in degrees. */
azimuth: number,
/** An isotropic microturbulent field, which has no direction. */
turbulent: boolean, };

/** A stratified atmosphere: a built-in `model`, or a `table`. */
export type AtmosphereKeys = {
/** A built-in model. Left out with no `table`: FAL-C. */
model?: Model,
/** The text of a table or of a plain model atmosphere, instead of `model`. */
table?: string,
/** The spectral line. Left out: the one in the table's header, or Ca I 4227 for a built-in model. */
line?: Line,
/** A model atom, in place of the built-in one for the line. */
atom?: ModelAtom,
/** Kelvins to add at some heights. They are joined smoothly, and held beyond the ends. */
temperatureChange?: Array<TemperatureChange>,
/** A factor on the line's rate of elastic collisions. */
elasticScale: number,
/** Leaves the line out, so that only the continuum at its wavelength remains. */
continuumOnly: boolean,
/** The magnetic field, the same at every height. */
field?: AtmosphereField,
/** In place of `field`: the field at some heights. Straight lines join each key, and it is held beyond the ends. */
fieldNodes?: Array<FieldNode>,
/** v_z/z, in s⁻¹. */
velocityGradient: number,
/** Upward velocities to add at some heights, which are joined in the same way. */
velocityNodes?: Array<VelocityNode>,
/** D/Γ_E, the share of elastic collisions that depolarize. */
depolarizingFraction: number, };

/** A collision rate against temperature. */
export type AtomCollision = {
/** What the values mean. */
type: CollisionKind,
/** The lower level's place in `levels`. */
lower: number,
/** The upper level's. */
upper: number,
/** The place of its grid in `temperatures`. */
grid: number,
/** One value v for each temperature. */
values: Array<number>, };

/** A photoionization cross-section: a table, or else hydrogenic. */
export type AtomContinuum = {
/** The bound level's place in `levels`. */
lower: number,
/** That of the level in the next stage. */
upper: number,
/** A check on the levels' energies, which fix the edge. */
edge?: number,
/** Table: ascending wavelengths. There is no absorption before the first. */
wavelength?: Array<number>,
/** Table: the cross-section at each. */
sigma?: Array<number>,
/** Hydrogenic: the cross-section at the edge. */
sigma0?: number,
/** Hydrogenic: the wavelength at which it ends. */
shortest?: number,
/** The wavelengths that another code gave it: a remark. */
points?: number, };

/** A level, or a term whose levels are merged. */
export type AtomLevel = {
/** The energy, from the same zero in every stage. */
E: number,
/** The statistical weight. */
g: number,
/** The charge: 0 is neutral. */
stage: number,
/** A name to show. */
label: string,
/** The orbital angular momentum. */
L?: number,
/** The spin. */
S?: number,
/** The total angular momentum. */
J?: number, };

/** A spectral line. */
export type AtomLine = {
/** The lower level's place in `levels`. */
lower: number,
/** The upper level's. */
upper: number,
/** A check on the levels' energies, which fix the wavelength. */
wavelength?: number,
/** The oscillator strength: a check on `A`. */
f?: number,
/** Einstein's A. */
A: number,
/** The radiative damping of both levels, in s⁻¹. */
gamma: number,
/** Whether it is solved in partial redistribution. */
prd: boolean,
/** The terms of its elastic collision rate. */
elastic: Array<ElasticTerm>,
/** How many wavelengths it deserves, and the half-widths of its core and its wings in units of 3 km/s. */
grid: [number, number, number], };

/** The best model so far. */
export type BestSoFar = {
/** By key path. */
values: { [key in string]?: number },
/** χ² per point. */
chiSquare: number, };

/** What enters a slab from below. */
export type Bottom = "open" | "thermal";

/** Something for each Stokes parameter that was observed. */
export type ByStokes<T> = {
/** For I. */
i?: T,
/** For Q. */
q?: T,
/** For U. */
u?: T,
/** For V. */
v?: T, };

/** χ² per point over two keys, with the others at their best values. */
export type ChiSquareMap = {
/** Of `x` and of `y`. */
keys: [string, string],
/** The first key's values. */
x: Array<number>,
/** The second's. */
y: Array<number>,
/** By `[y][x]`; null where the problem cannot be solved. */
chiSquare: Array<Array<number | null>>, };

/** A cloud's magnetic field. */
export type CloudField = {
/** Strength in gauss. */
gauss: number,
/** Angle from the vertical, in degrees. */
inclination: number,
/** Azimuth in degrees. */
azimuth: number, };

/** A uniform cloud of helium above the Sun, with or without a second one in front. */
export type CloudKeys = {
/** The spectral line. */
line: CloudLine,
/** A second cloud, which the light crosses last. */
front?: SingleCloud,
/** Above the Sun's surface, in km. */
height: number,
/** Along the ray, where the line is most opaque. */
opticalDepth: number,
/** In km/s. */
dopplerWidth: number,
/** a, the Voigt damping parameter. */
damping: number,
/** Along the ray and toward the observer, in km/s. */
velocity: number,
/** β, a factor on the light that the cloud emits. */
beta: number,
/** The magnetic field. */
field: CloudField, };

/** The lines in which a cloud can be seen. */
export type CloudLine = "he-i-10830" | "he-i-d3";

/** The forms of a collision rate. */
export type CollisionKind = "Omega" | "CE" | "CI";

/** What a column holds. */
export type ColumnRole = "wavelength" | "i" | "q" | "u" | "v" | "sigma-i" | "sigma-q" | "sigma-u" | "sigma-v" | "mu" | "azimuth" | "skip";

/** The contribution function of I: the light that each km of height adds to what leaves along the ray. */
export type Contributions = {
/** In km, from the top down. */
height: Array<number>,
/** For each wavelength, dI/dz at each height, in the unit of `i` per km. */
i: Array<Array<number>>, };

/** Errors, and the order with which they fall. */
export type Convergence = {
/** The largest relative error at each level. */
errors: Array<number>,
/** The slope of a least-squares line on logarithmic axes, from N_z = 81 on or through the last three. With partial
 * redistribution it stops where the errors fall below 1e-5 in I, or 2e-4 in Q, U and V. Left out if they are 0. */
order?: number, };

/** The radiation field against depth at one frequency of the comoving frame. */
export type DepthProfile = {
/** x in a slab, vacuum Å in an atmosphere. */
at: number,
/** S⁰₀, the mean source function of line and continuum. */
source: Array<number>,
/** S²₀, which is −P_Q of Paletou & Faurobert-Scholl (1997) when W₂ = 1. */
polarizedSource: Array<number>,
/** J⁰₀, the mean intensity. */
meanIntensity: Array<number>,
/** J²₀/J⁰₀: positive where vertical rays are the brighter. */
anisotropy: Array<number>, };

/** The vertical optical depth at line centre. */
export type DepthScale = {
/** In km, from the top down. */
heights: Array<number>,
/** τ at each. */
tau: Array<number>, };

/** Switches for single magnetic effects. They are for teaching: nature has all three on. */
export type Effects = {
/** Precession of the excited atom. */
hanle: boolean,
/** Splitting of the absorption and emission profiles. */
zeeman: boolean,
/** Faraday rotation and pulsation. */
magnetoOptical: boolean, };

/** c · T^`T` · n(H, ground)^`nH1` · n_e^`ne`, in s⁻¹. */
export type ElasticTerm = {
/** The theory behind it: a remark. */
kind?: string,
/** The factors that are already in `c`: a remark. */
scale?: Array<number>,
/** The coefficient. */
c: number,
/** The power of the temperature. */
T: number,
/** The power of the density of hydrogen in its ground level. */
nH1: number,
/** The power of the electron density. */
ne: number, };

/** The largest discretization error over all rays and points. */
export type ErrorEstimate = {
/** Relative, in I. */
i: number,
/** Absolute, in Q/I, U/I and V/I. */
p: number,
/** The key of `numerics` whose grid contributes most. */
grid: string, };

/** The magnetic field at one height. */
export type FieldNode = {
/** In km. */
height: number,
/** Strength in gauss. */
gauss: number,
/** Angle from the vertical, in degrees. */
inclination: number,
/** Azimuth in degrees. */
azimuth: number, };

/** The line between two levels of a cloud's terms. */
export type FineLine = {
/** J of its lower level. */
lowerJ: number,
/** J of its upper level. */
upperJ: number,
/** Its vacuum wavelength at rest, in Å. */
centre: number,
/** Its share of the opacity, with no field and no polarization. */
share: number, };

/** Gives a slab's atom a spin, which splits its upper P term. The lower term is an S term. */
export type FineStructure = {
/** From the line of the least J to that of the greatest, in Doppler widths. */
splitting: number,
/** S: 0.5 makes two lines, and more makes three. */
spin: number, };

/** The minima of χ², and how far to trust them. */
export type Fit = {
/** Version of the format. */
version: number,
/** Whether the fit ran to its end, and the best solution is a minimum. */
converged: boolean,
/** Whether it was stopped. It then has what was found so far. */
cancelled: boolean,
/** What the reader should know before trusting the numbers. */
warnings: Array<string>,
/** The keys that were fitted. */
free: Array<string>,
/** The values of I, Q, U and V that count in χ². */
points: number,
/** The models that were compared with them. */
solves: number,
/** The observation as it was fitted, with its noise and without what is masked. */
observation: Observation,
/** The distinct minima, best first. */
solutions: Array<FitSolution>,
/** χ² over two keys, if `map` asks for it. */
map?: ChiSquareMap,
/** The best solution under other assumptions, if `spread` asks for it. */
spread?: Spread, };

/** How far a fit has come. */
export type FitProgress = {
/** What it is doing. */
stage: FitStage,
/** A guess at the share of the work that is done, from 0 to 1. */
fraction: number,
/** The models compared so far. */
solves: number,
/** The best of them. */
best?: BestSoFar, };

/** A problem, an observation, and the keys that may change to bring them together. */
export type FitRequest = {
/** Version of the format. */
version: number,
/** The model. The values of its free keys are a first guess. */
problem: Problem,
/** The contents of the observation's file. */
observation: string | Uint8Array,
/** What that file leaves open. */
reading: Reading,
/** The noise, in place of the file's. */
noise: Noise,
/** Stretches of the observation to leave out, on its own scale: in Å, or x. */
masks: Array<[number, number]>,
/** A factor on each Stokes parameter's part of χ². */
weights: Weights,
/** The paths of the keys to fit. With none, the problem is only compared with the observation. */
free: Array<string>,
/** The least and the greatest value of some of them. */
bounds: { [key in string]?: [number, number] },
/** How far to look. */
search: Search,
/** Adds `map` to the answer. */
map?: MapKeys,
/** Adds `spread` to the answer. */
spread: boolean, };

/** One minimum of χ². */
export type FitSolution = {
/** By key path. */
values: { [key in string]?: number },
/** One standard deviation, from the noise alone. Empty if the fit was cancelled before it came to them. */
errors: { [key in string]?: number },
/** Between the errors, in the order of `free`. */
correlations: Array<Array<number>>,
/** χ² per point. */
chiSquare: number,
/** The same for each Stokes parameter, without its weight. */
chiSquares: ByStokes<number>,
/** The whole χ², less that of the best solution. */
excess: number,
/** Whether that is within three standard deviations, so that the data allow this solution too. */
explains: boolean,
/** Whether the descent came to rest here. */
converged: boolean,
/** The angle between its field and the best solution's, as they are seen on the sky. */
turn?: number,
/** The ambiguity that leads here from the best solution, if it is one of the known ones. */
ambiguity?: AmbiguityName,
/** The keys that ended on a bound. */
atBound: Array<string>,
/** Those of which the data say next to nothing. */
undetermined: Array<string>,
/** Whether the Hanle effect is saturated, and so tells only the field's direction. */
saturated: boolean,
/** The same in sentences, and whatever else is amiss. */
warnings: Array<string>,
/** The problem with these values, on the observed rays and wavelengths. */
problem: Problem,
/** For each observed ray. */
rays: Array<ByStokes<FittedSignal>>, };

/** The stages of a fit, in their order. */
export type FitStage = "search" | "descent" | "refinement" | "map" | "spread";

/** A fit under another assumption. */
export type FitVariant = {
/** What was changed. */
label: string,
/** By key path. */
values: { [key in string]?: number },
/** χ² per point. */
chiSquare: number, };

/** One HDU of a FITS file. */
export type FitsPart = {
/** Its place in the file, from 0. */
hdu: number,
/** Its name and its shape. */
description: string, };

/** One Stokes parameter on the observed grid. */
export type FittedSignal = {
/** In the form of the observed values: over I if they are. */
model: Array<number>,
/** (observed − model)/σ, where there is a value and a σ. */
residuals: Array<number | null>, };

/** The method that carries light along a ray. */
export type FormalSolver = "galerkin" | "delo-linear" | "delopar" | "delo-parabolic";

/** The sizes of the grids that were used. */
export type GridSizes = {
/** Depth points. */
depths: number,
/** Frequency points across both wings. */
frequencies: number,
/** Inclinations in both hemispheres. */
inclinations: number,
/** Azimuths; 1 where the azimuth is integrated exactly. */
azimuths: number,
/** Highest degree of the Legendre series in the scattering angle. */
legendreDegree: number, };

/** A cone of light, flat in frequency: I(μ) = intensity · δ(|μ| − mu). */
export type Illumination = {
/** The faces that are lit. */
sides: Sides,
/** Cosine of the cone's angle from the normal. */
mu: number,
/** Its intensity. */
intensity: number,
/** Its Q/I, positive parallel to the limb. */
polarization: number, };

/** A file, read with a guess wherever there was no answer. */
export type Inspection = {
/** The kind of file. */
format: ObservationFormat,
/** FITS: the HDUs to choose from. */
parts: Array<FitsPart>,
/** All that the file leaves open, answered or not. */
questions: Array<Question>,
/** The answers, with our guess for each question that had none. */
reading: Reading,
/** The file, read with those. */
observation: Observation,
/** The same in our own column text, which leaves nothing open. */
text: string,
/** What the reader should know before trusting the numbers. */
warnings: Array<string>, };

/** A spectrograph. It smooths I, Q, U and V, shifts them, adds stray light, and divides them by a unit. */
export type Instrument = {
/** λ over the full width at half maximum of a Gaussian. */
resolvingPower?: number,
/** What it makes of one wavelength, as a table. Straight lines join the entries, and their area does not matter. */
profile?: Array<ProfilePoint>,
/** ξ in a spread of velocities exp(−v²/ξ²): in km/s, or in a slab's Doppler widths. */
macroturbulence: number,
/** The share of the light that is unpolarized continuum from elsewhere. */
strayLight: number,
/** Added to the model's wavelengths, in Å, or to a slab's x. */
shift: number,
/** The intensity that counts as 1. */
unit: IntensityUnit,
/** A last factor on I, Q, U and V. */
scale: number, };

/** The intensity that counts as 1. */
export type IntensityUnit = "model" | "continuum" | "disc-centre" | "peak";

/** The interior of the medium, from the top down. */
export type Interior = {
/** τ in a slab, height in km in an atmosphere. */
position: Array<number>,
/** One profile for each entry of `output.depthAt`. */
profiles: Array<DepthProfile>,
/** With a polarized lower level: the sublevel populations of stage 1. */
levels?: Levels, };

/** The derivatives of one ray's profiles with respect to a key, in the unit of `i` over the key's own. */
export type KeyResponse = {
/** Of Stokes I. */
i: Array<number>,
/** Of Stokes Q. */
q: Array<number>,
/** Of Stokes U. */
u: Array<number>,
/** Of Stokes V. */
v: Array<number>, };

/** The meeting of two sublevels whose M differ by 1 or 2. */
export type LevelCrossing = {
/** The field's strength. */
field: number,
/** Their energy. */
energy: number,
/** Their places in `sublevels`. */
sublevels: [number, number], };

/** The upper term from no field to the complete Paschen-Back effect. Energies count from its centre of gravity: in
 * Doppler widths in a slab, and in cm⁻¹ in an atmosphere. */
export type LevelDiagram = {
/** ν_L/Δν_D in a slab, gauss in an atmosphere. */
field: Array<number>,
/** By ascending M, and then J. */
sublevels: Array<SublevelCurve>,
/** Where two sublevels that can interfere have one energy, by ascending field. */
crossings: Array<LevelCrossing>, };

/** One level of a model atom, at each height. */
export type LevelPopulation = {
/** The model atom's name for it. */
label: string,
/** Its atoms. */
population: Array<number>,
/** The departure coefficient: that over the population in LTE, at the same electron density. */
departure: Array<number>, };

/** Both levels' polarization against depth. */
export type Levels = {
/** ρ²₀/ρ⁰₀ of the lower level. */
lowerAlignment: Array<number>,
/** ρ²₀/ρ⁰₀ of the upper level. */
upperAlignment: Array<number>,
/** At each depth, the lower populations from M = −J to J, scaled to a mean of 1. */
lowerPopulations: Array<Array<number>>,
/** The same for the upper level. */
upperPopulations: Array<Array<number>>, };

/** A spectral line, by name or by its constants. */
export type Line = LineName | LineConstants | LineLevels;

/** The constants of a spectral line. */
export type LineConstants = {
/** Vacuum wavelength in Å. */
wavelength: number,
/** Einstein's A in s⁻¹. */
einsteinA: number,
/** Atomic mass in u. */
mass: number, };

/** A line of a model atom, by the places of its levels. */
export type LineLevels = {
/** The lower level, counted from 0. */
lower: number,
/** The upper level. */
upper: number, };

/** The built-in lines. */
export type LineName = "ca-i-4227" | "sr-i-4607" | "mg-ii-k" | "ca-ii-k" | "na-i-d1" | "na-i-d2" | "ca-ii-8542" | "h-alpha" | "fe-i-6302" | "mg-ii-hk" | "ca-ii-hk" | "na-i-d";

/** The treatment of the lower level. */
export type LowerLevel = "unpolarized" | "polarized" | "corrected" | "corrected-stokes";

/** How the field acts. */
export type Magnetic = "hanle-zeeman" | "hanle" | "hanle-cutoff" | "hanle-square" | "hanle-domains" | "hanle-angular-domains";

/** The redistribution functions of Hummer (1962). */
export type MapFunction = "r-ii" | "r-iii";

/** The axes of a map of χ². */
export type MapKeys = {
/** Two of the free keys. */
keys: [string, string],
/** How many values each takes. */
points: number, };

/** Which function to draw. */
export type MapRequest = {
/** Hummer's R_II or R_III. */
function: MapFunction,
/** a, from 0 to 1. */
damping: number,
/** The scattering angle Θ, from 1° to 179°. Left out: the average over all angles. */
angle?: number,
/** The form whose domains are wanted; `hanle-zeeman` has none of its own, and shows Bommier's. */
magnetic: Magnetic,
/** For `hanle-cutoff` and `hanle-square`. */
cutoff: number,
/** x and x′ run from minus this to plus this, which is from 0.5 to 100. */
extent: number,
/** Points along each axis, from 3 to 401. */
points: number, };

/** The gas that the light crosses. */
export type Medium = { "kind": "slab" } & SlabKeys | { "kind": "atmosphere" } & AtmosphereKeys | { "kind": "cloud" } & CloudKeys;

/** The iterative method. */
export type Method = "auto" | "lambda" | "core-wing" | "frequency-by-frequency" | "gmres" | "bicgstab" | "crd-gmres";

/** A built-in model atmosphere. */
export type Model = "fal-c";

/** The levels of one element, and the transitions between them. */
export type ModelAtom = {
/** Where the data come from. */
credit?: string,
/** What was done to them. */
changes?: string,
/** The chemical symbol. */
element: string,
/** The atomic mass. */
mass_amu: number,
/** 12 + log₁₀ of its atoms for each hydrogen atom, in the Sun. */
abundance: number,
/** Keeps the populations in LTE, so that the levels need not all be connected. */
lte?: boolean,
/** Counted from 0. */
levels: Array<AtomLevel>,
/** Bound-bound transitions. */
lines: Array<AtomLine>,
/** Bound-free transitions. */
continua: Array<AtomContinuum>,
/** The grids of temperature on which the collisions are tabulated. */
temperatures: Array<Array<number>>,
/** Collisions with electrons. */
collisions: Array<AtomCollision>, };

/** Two terms in LS coupling, of which the lower has one level. */
export type Multiplet = {
/** S. */
spin: number,
/** L of the lower term. */
lowerL: number,
/** L of the upper term. */
upperL: number,
/** The energy of each upper level above their centre of gravity, by ascending J. In an atmosphere it is in cm⁻¹. */
energies: Array<number>, };

/** One line of a multiplet. */
export type MultipletLine = {
/** J of its upper level. */
upperJ: number,
/** Where it is at rest: x in a slab, vacuum Å in an atmosphere. */
centre: number,
/** Its share of the multiplet's opacity. */
share: number,
/** W₂ of this line alone. */
polarizability: number, };

/** Where the noise comes from. A sigma given here wins over the window, and the window over the file. */
export type Noise = {
/** The ends of a stretch without lines, on the observation's own scale, whose scatter is the noise. */
window?: [number, number],
/** The sigma of I. */
i?: number,
/** The sigma of Q, or of Q/I if that was observed. It is never in per cent. */
q?: number,
/** The same for U. */
u?: number,
/** The same for V. */
v?: number, };

/** The unit of an observation's I. */
export type Normalization = "model" | "continuum" | "disc-centre" | "peak" | "arbitrary";

/** Grids, solvers and tolerances. `accuracy` chooses whatever is left out. */
export type Numerics = {
/** How fine the grids are. */
accuracy: Accuracy,
/** Depth points; `galerkin` rounds up to a multiple of 3. */
depths?: number,
/** Frequency points across both wings, rounded up to a multiple of 8. */
frequencies?: number,
/** Inclinations in both hemispheres together, rounded up to an even number. */
inclinations?: number,
/** Azimuths, where the problem needs any. */
azimuths?: number,
/** Highest degree of the Legendre series of angle-dependent redistribution. */
legendreDegree?: number,
/** Left out: `galerkin`, or `delopar` with an `opticalDepth` or a local solver. */
formalSolver?: FormalSolver,
/** How the DELO solvers integrate the opacity. Left out: `hermite`. */
opticalDepth?: OpticalDepth,
/** The iterative method. */
solver: Method,
/** What `tolerance` limits. */
stoppingRule: StoppingRule,
/** The iteration stops below this. */
tolerance?: number,
/** The iteration gives up after this many steps. */
maxIterations?: number,
/** Adds `error` to the result, from solves on finer grids. */
estimateError: boolean, };

/** Observed Stokes profiles, on one or several rays. */
export type Observation = {
/** What each ray's `at` measures. */
scale: WavelengthScale,
/** The unit of I. */
normalization: Normalization,
/** Whether +Q is along the limb. If not, Q and U follow the problem's `positiveQ`. */
limb: boolean,
/** Whether the file says that it is a simulation. */
simulated?: boolean,
/** The lines of sight, in the order of the file. */
rays: Array<ObservedRay>, };

/** The kinds of file that are read. */
export type ObservationFormat = "columns" | "stokeslab" | "hazel" | "prof" | "sir" | "fits";

/** The profiles seen along one line of sight. */
export type ObservedRay = {
/** Cosine of the angle from the vertical. Left out, it is the problem's. */
mu?: number,
/** Azimuth in degrees. Left out, it is the problem's. */
azimuth?: number,
/** The wavelengths in Å, or a slab's x, ascending. */
at: Array<number>,
/** Stokes I. */
i?: Signal,
/** Stokes Q. */
q?: Signal,
/** Stokes U. */
u?: Signal,
/** Stokes V. */
v?: Signal, };

/** The quadrature that turns opacity into optical depth (D'Anna, Janett & Belluzzi 2024, Appendix A). */
export type OpticalDepth = "trapezoidal" | "parabolic" | "forward-parabolic" | "cubic" | "spline" | "hermite" | "bezier";

/** What to report. */
export type Output = {
/** The lines of sight. */
rays: Array<Ray>,
/** The direction of positive Q. */
positiveQ: PositiveQ,
/** Slab: the x at which the profiles are wanted. */
frequencies?: Array<number>,
/** Atmosphere or cloud: the vacuum wavelengths, in Å, at which the profiles are wanted. */
wavelengths?: Array<number>,
/** Atmosphere or cloud: the same in standard air, in place of `wavelengths`. */
airWavelengths?: Array<number>,
/** Adds `depth` to the result, with a profile at each of these x (slab) or vacuum Å (atmosphere). */
depthAt?: Array<number>,
/** Atmosphere: adds `contributions` to each ray. */
contributions?: boolean,
/** Atmosphere: adds `table` to the result. */
table?: boolean,
/** Cloud: adds `ambiguities` to each ray. */
ambiguities?: boolean,
/** The spectrograph through which the profiles are seen. */
instrument?: Instrument,
/** Adds `responses` to each ray: the derivatives with respect to the keys at these paths. */
responses?: Array<string>,
/** Atmosphere: adds `responseMaps` to each ray, with these quantities changed at each of `responseHeights`. */
responseMaps?: Array<ResponseQuantity>,
/** In km. Left out: a dozen, across the heights where the line forms. */
responseHeights?: Array<number>, };

/** The discretization error at each point of one ray. */
export type PointErrors = {
/** Relative, in I. */
i: Array<number>,
/** Absolute, in Q/I, U/I and V/I. */
p: Array<number>, };

/** The direction of positive Q. */
export type PositiveQ = "limb" | "radial";

/** Everything that defines a solve. Every key has a default, so `{}` is a valid problem. */
export type Problem = {
/** Version of the format. */
version: number,
/** The gas that the light crosses. */
medium: Medium,
/** The two levels. What is left out comes from the medium's line, or else from 0 → 1. */
transition?: Transition,
/** The theory of scattering. */
scattering: Scattering,
/** Grids, solvers and tolerances. */
numerics: Numerics,
/** What to report. */
output: Output, };

/** One entry of an instrument's profile. */
export type ProfilePoint = {
/** Where the light is recorded, less where it belongs: in Å, or a slab's x. */
offset: number,
/** How much of it is. */
weight: number, };

/** The light that leaves along one line of sight. `q`, `u` and `v` are in the unit of `i`. */
export type Profiles = {
/** Cosine of the angle from the vertical. */
mu: number,
/** Azimuth in degrees. */
azimuth: number,
/** Stokes I. */
i: Array<number>,
/** Stokes Q. */
q: Array<number>,
/** Stokes U. */
u: Array<number>,
/** Stokes V. */
v: Array<number>,
/** Atmosphere: the height, in km, where the optical depth along the ray reaches 1. */
formationHeight?: Array<number>,
/** Where the intensity comes from, if `output.contributions` asks for it. */
contributions?: Contributions,
/** The Stokes parameters that symmetry makes zero on this ray. */
vanishing?: Array<Vanishing>,
/** The other fields that give these profiles, best first, if `output.ambiguities` asks for them. */
ambiguities?: Array<Ambiguity>,
/** The estimated error at each point. */
error?: PointErrors,
/** The derivatives with respect to each key in `output.responses`. */
responses?: { [key in string]?: KeyResponse },
/** The same height by height, for each quantity in `output.responseMaps`. */
responseMaps?: { [key in ResponseQuantity]?: ResponseMap }, };

/** How far a solve has come. */
export type Progress = {
/** Steps taken so far. */
iteration: number,
/** The stopping rule's measure now. */
residual: number,
/** A guess at the share of the work that is done, from 0 to 1. */
fraction: number, };

/** Something that a file leaves open. */
export type Question = {
/** The key of the reading that answers it. */
key: string,
/** What is open, and why we guess as we do, in a sentence. */
reason: string,
/** Whether the reading that was given answers it. */
answered: boolean, };

/** A line of sight. */
export type Ray = {
/** Cosine of the angle from the vertical; 0 is the limb. */
mu: number,
/** Azimuth in degrees. */
azimuth: number, };

/** How to read a file. A key that is given overrides what the file states. */
export type Reading = {
/** FITS: the HDU with the profiles, counted from 0. */
hdu?: number,
/** FITS: the HDU with the wavelengths. */
wavelengthHdu?: number,
/** FITS cube: the indices along its other axes, from 0 and in the order of the header. */
pixel?: Array<number>,
/** What each column holds, or each row of a FITS image. */
columns?: Array<ColumnRole>,
/** Which curve of an export, or which line of a sweep, counted from 1. */
curve?: number,
/** The text of a file of wavelengths, such as Hazel's `.wavelength`. */
wavelengths?: string,
/** Whether the wavelengths are in air or in vacuum, or are a slab's x. */
scale?: WavelengthScale,
/** The unit of the file's wavelengths. */
wavelengthUnit?: WavelengthUnit,
/** The wavelength from which the file counts, in Å; 0 for whole wavelengths. */
origin?: number,
/** The unit of the file's Q. */
q?: SignalUnit,
/** The unit of the file's U. */
u?: SignalUnit,
/** The unit of the file's V. */
v?: SignalUnit,
/** The cosine of the heliocentric angle; 0 off the limb. */
mu?: number,
/** The azimuth of the line of sight, in degrees. */
azimuth?: number,
/** Degrees from the limb's direction to the file's +Q, anticlockwise as the observer sees it. */
positiveQ?: number,
/** The unit of the file's I. */
normalization?: Normalization, };

/** How the emitted frequency depends on the absorbed one. */
export type Redistribution = "angle-averaged" | "angle-dependent" | "complete";

/** R(x, x′, Θ), with a row for each emitted x and a column for each absorbed x′. */
export type RedistributionMap = {
/** The x, which are also the x′. */
frequencies: Array<number>,
/** R. Its integral over x′ is φ(x). */
values: Array<Array<number>>,
/** Bommier's domain: 4 (core) or 5 (wing) for R_II; 1 (core), 2 (mixed) or 3 (wing) for R_III. */
domains: Array<Array<number>>, };

/** The same for a change about each of some heights, by `[height][wavelength]`. The change falls in a straight line to
 * 0 at the neighbouring heights, and is held beyond the ends, so the rows add up to the response to a uniform one. */
export type ResponseMap = {
/** Ascending, in km. */
height: Array<number>,
/** Of Stokes I. */
i: Array<Array<number>>,
/** Of Stokes Q. */
q: Array<Array<number>>,
/** Of Stokes U. */
u: Array<Array<number>>,
/** Of Stokes V. */
v: Array<Array<number>>, };

/** What a map of responses changes at each height. */
export type ResponseQuantity = "gauss" | "inclination" | "azimuth" | "velocity" | "temperature";

/** The theory of scattering. */
export type Scattering = {
/** How the emitted frequency depends on the absorbed one. */
redistribution: Redistribution,
/** The form of R_III. */
typeThree: TypeThree,
/** How the field acts. */
magnetic: Magnetic,
/** The |x| at which `hanle-cutoff` and `hanle-square` switch the Hanle effect off. */
cutoff: number,
/** Scattering orders to keep in the polarization. Left out: all. */
orders?: number,
/** The treatment of the lower level. Left out: `polarized` in a cloud, and `unpolarized` elsewhere. */
lowerLevel: LowerLevel,
/** Switches for single magnetic effects. */
effects: Effects,
/** Multiplet: whether its J levels interfere. Left out: they do. */
interference?: boolean,
/** Multiplet: whether R_III passes photons from one line to another. Left out: it does. */
lineMixing?: boolean,
/** Cloud: whether the field mixes the J levels of a term. Left out: it does. */
paschenBack?: boolean, };

/** One optical depth scheme. */
export type SchemeStudy = {
/** The scheme. */
opticalDepth: OpticalDepth,
/** Of the optical thickness of the eight inner tenths of the atmosphere (the paper's Eq. 15). */
tau: Convergence,
/** Whether it gave a negative Δτ at each level. The formal solvers then use the trapezoidal rule in that cell. */
negative: Array<boolean>,
/** Its scale on the four coarsest grids. */
scales: Array<DepthScale>, };

/** How far a fit looks. */
export type Search = "global" | "local" | "none";

/** The faces of a slab that are lit. */
export type Sides = "top" | "bottom" | "both";

/** One Stokes parameter at each wavelength of a ray. */
export type Signal = {
/** Never in per cent. A point that is missing or masked has no value. */
values: Array<number | null>,
/** The noise of each point, which is positive. */
sigma?: Array<number>,
/** Whether the values are divided by I. */
fractional: boolean, };

/** The unit of a file's Q, U or V. */
export type SignalUnit = "stokes" | "stokes-percent" | "fraction" | "percent";

/** One cloud on the way of the light. */
export type SingleCloud = {
/** Above the Sun's surface, in km. */
height: number,
/** Along the ray, where the line is most opaque. */
opticalDepth: number,
/** In km/s. */
dopplerWidth: number,
/** a, the Voigt damping parameter. */
damping: number,
/** Along the ray and toward the observer, in km/s. */
velocity: number,
/** β, a factor on the light that the cloud emits. */
beta: number,
/** The magnetic field. */
field: CloudField, };

/** A slab's magnetic field, whose strength is either `hanle` or `splitting`. */
export type SlabField = {
/** Γ = 2π ν_L |g_u|/Γ_R. */
hanle?: number,
/** ν_L/Δν_D. */
splitting?: number,
/** Angle from the vertical, in degrees. */
inclination: number,
/** Azimuth in degrees. */
azimuth: number,
/** An isotropic microturbulent field, which has no direction. */
turbulent: boolean, };

/** A uniform slab, in dimensionless units. */
export type SlabKeys = {
/** T, the frequency-integrated line optical thickness. */
thickness: number,
/** a, the Voigt damping parameter. */
damping: number,
/** ε, the chance that an absorbed photon is destroyed. */
epsilon: number,
/** r, continuum opacity over line opacity. */
continuumRatio: number,
/** Γ_E/Γ_R, the elastic collision rate. */
elasticRatio: number,
/** D/Γ_E, the share of elastic collisions that depolarize. */
depolarizingFraction: number,
/** The rate of collisions that depolarize the lower level, over the rate at which light of intensity 1 excites it. */
lowerDepolarizingRatio: number,
/** The Planck function at the top. */
planck: number,
/** dB/dτ. */
planckSlope: number,
/** What enters from below. */
bottom: Bottom,
/** The magnetic field. */
field?: SlabField,
/** A cone of light from outside. */
illumination?: Illumination,
/** Splits the line into a multiplet. */
fineStructure?: FineStructure, };

/** Emergent Stokes profiles, and how they were reached. */
export type Solution = {
/** Version of the format. */
version: number,
/** Whether the stopping rule was met. */
converged: boolean,
/** Steps taken. */
iterations: number,
/** The stopping rule's measure, at the start and after each step. */
residuals: Array<number>,
/** What the reader should know before trusting the numbers. */
warnings: Array<string>,
/** Slab: the x of each profile point. */
frequencies?: Array<number>,
/** Atmosphere or cloud: the vacuum wavelength of each profile point, in Å. */
wavelengths?: Array<number>,
/** Atmosphere or cloud: the same in standard air. Left out below 2000 Å. */
airWavelengths?: Array<number>,
/** The line's vacuum wavelength at rest, in Å: a multiplet's centre of gravity, or a cloud's strongest component. */
lineCentre?: number,
/** The lines and the sublevels of a two-term atom. */
multiplet?: SolvedMultiplet,
/** The pumping and the atoms of a cloud. */
cloud?: SolvedCloud,
/** A single line with a Hanle effect: the radians through which an excited atom turns before it emits or is
 * depolarized, as a vector along the field. It is for the height where the core forms on the first ray. */
precession?: [number, number, number],
/** One set of profiles for each line of sight. */
rays: Array<Profiles>,
/** The sizes of the grids that were used. A cloud has none, and they are 0. */
grid: GridSizes,
/** The interior, if `output.depthAt` asks for it. */
depth?: Interior,
/** The discretization error, if `numerics.estimateError` asks for it. */
error?: ErrorEstimate,
/** The gas and its populations, if they were computed from a plain model. */
model?: SolvedModel,
/** The atmosphere's table as text, if `output.table` asks for it. */
table?: string, };

/** The light that falls on a cloud, and the state in which it leaves the atoms. */
export type SolvedCloud = {
/** The fine structure of the line, from blue to red. */
lines: Array<FineLine>,
/** The Sun's angular radius, seen from the cloud, in degrees. */
cone: number,
/** n̄, the mean number of photons in a mode, at the line. */
occupation: number,
/** w = √2 J²₀/J⁰₀ of that light. */
anisotropy: number,
/** By ascending energy. */
terms: Array<SolvedTerm>,
/** The same for the cloud in front. */
front?: SolvedCloud, };

/** The population and the polarization of one level. In a strong field, J is that of the states with no field. */
export type SolvedLevel = {
/** J. */
j: number,
/** Its share of the atoms in all the terms. */
population: number,
/** ρ²₀/ρ⁰₀ about the vertical. */
alignment: number,
/** ρ²₀/ρ⁰₀ about the field. */
fieldAlignment: number,
/** ρ¹₀/ρ⁰₀ along the field. */
orientation: number, };

/** The gas and the line's atom at each height, from the top down. Densities are per cm³. */
export type SolvedModel = {
/** What was read, and what was assumed. */
notes: Array<string>,
/** Whether every multi-level solve met its tolerance. */
converged: boolean,
/** Their steps, all together. */
iterations: number,
/** In km. */
height: Array<number>,
/** In g cm⁻². */
columnMass: Array<number>,
/** The continuum's optical depth at 500 nm. */
tau500: Array<number>,
/** In K, with `temperatureChange`. */
temperature: Array<number>,
/** The same without it. */
originalTemperature: Array<number>,
/** Free electrons. */
electronDensity: Array<number>,
/** Hydrogen in every state. */
hydrogenDensity: Array<number>,
/** Ionized hydrogen. */
protonDensity: Array<number>,
/** The levels of the line's atom. */
levels: Array<LevelPopulation>,
/** The place of the line's lower level in `levels`. */
lower: number,
/** That of its upper level. */
upper: number, };

/** The lines of a multiplet, and its upper term in a magnetic field. */
export type SolvedMultiplet = {
/** By ascending J of the upper level. */
lines: Array<MultipletLine>,
/** The least Doppler width where the lines form: 1 in a slab, and in Å in an atmosphere. */
coreWidth: number,
/** The medium's strongest field, in the unit of the diagram. */
field: number,
/** The upper sublevels against the field's strength. */
diagram: LevelDiagram, };

/** One term of a cloud's atom. */
export type SolvedTerm = {
/** Such as `"2p ³P"`. */
name: string,
/** Which end of the line it is, if either. */
role?: TermRole,
/** By ascending J. */
levels: Array<SolvedLevel>, };

/** One formal solver with one scheme. Its errors are those of the paper's Eq. 17. */
export type SolverStudy = {
/** The formal solver. */
formalSolver: FormalSolver,
/** The scheme. */
opticalDepth?: OpticalDepth,
/** Of Stokes I. */
i: Convergence,
/** Of Stokes Q. */
q: Convergence,
/** Of Stokes U. */
u: Convergence,
/** Of Stokes V. */
v: Convergence,
/** The profiles along each ray with N_z = 41, a typical size for a model atmosphere. */
profiles: Array<Profiles>, };

/** How far the best solution moves when the model's assumptions do. */
export type Spread = {
/** A fit under each other assumption. */
variants: Array<FitVariant>,
/** The least and the greatest value of each key, among those and the best solution. */
ranges: { [key in string]?: [number, number] }, };

/** What the tolerance limits. */
export type StoppingRule = "error" | "residual";

/** Errors against the number of depth points. */
export type Study = {
/** N_z of each level. Every list of errors follows it. */
depths: Array<number>,
/** Each scheme on its own. */
schemes: Array<SchemeStudy>,
/** Each formal solver with each scheme. `galerkin` needs none, and comes once, on as many nodes. */
runs: Array<SolverStudy>,
/** The vacuum wavelengths of the profiles, in Å. */
wavelengths: Array<number>,
/** The converged profiles, along each ray. */
reference: Array<Profiles>,
/** The converged optical depth scale. */
referenceScale: DepthScale,
/** Whether every solve from N_z = 41 on converged. */
converged: boolean,
/** What was amiss in the input. */
warnings?: Array<string>, };

/** A convergence study: every formal solver with every scheme, on 10 · 2^j cells. */
export type StudyRequest = {
/** An atmosphere, its theory and its rays. Velocities are left out. */
problem: Problem,
/** The largest j, from 2 to 8. */
levels: number,
/** Left empty: `problem.numerics.formalSolver`, or else `delo-parabolic`. */
formalSolvers: Array<FormalSolver>,
/** Left empty: `problem.numerics.opticalDepth`, or else `hermite`. */
opticalDepths: Array<OpticalDepth>,
/** The height in km above which the rows are left out. If this is left out: the paper's cut for a built-in
 * model, which drops the transition region, and no cut for a table. */
top?: number, };

/** One sublevel in a level diagram. */
export type SublevelCurve = {
/** The J that it has with no field. */
j: number,
/** M. */
m: number,
/** At each field. */
energy: Array<number>, };

/** What a table holds. */
export type TableContents = {
/** The columns that are used, under their standard names, from the top down. */
columns: Record<string, number[]>,
/** What was skipped. */
warnings: Array<string>,
/** The line, if the comment rows define it. */
line?: LineConstants,
/** The levels, if the comment rows define them. */
transition?: Transition,
/** The terms, if they define a multiplet. `line` then has its centre of gravity. */
multiplet?: Multiplet,
/** For a plain model, which has no populations or opacities: what kind of file it is. */
plain?: string, };

/** A change of temperature at one height. */
export type TemperatureChange = {
/** In km. */
height: number,
/** What is added there. */
kelvin: number, };

/** An end of a line. */
export type TermRole = "lower" | "upper";

/** Angular momenta and Landé factors of the two levels. */
export type Transition = {
/** J of the lower level. */
lowerJ: number,
/** J of the upper level. */
upperJ: number,
/** Landé factor of the lower level. */
lowerLande: number,
/** Landé factor of the upper level. */
upperLande: number, };

/** The form of R_III. */
export type TypeThree = "complete" | "hummer";

/** A Stokes parameter that is zero by symmetry. */
export type Vanishing = {
/** `"q"`, `"u"` or `"v"`. */
stokes: string,
/** Why, in a sentence. */
reason: string, };

/** The vertical flow at one height. */
export type VelocityNode = {
/** In km. */
height: number,
/** Upward, in km/s. */
velocity: number, };

/** What the spectral axis measures. */
export type WavelengthScale = "air" | "vacuum" | "x";

/** The unit of a file's wavelengths. */
export type WavelengthUnit = "angstrom" | "milliangstrom" | "nm";

/** A factor on each Stokes parameter's part of χ². 0 leaves it out. */
export type Weights = {
/** Of I. */
i: number,
/** Of Q. */
q: number,
/** Of U. */
u: number,
/** Of V. */
v: number, };
