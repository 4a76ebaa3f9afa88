# Generated from the Rust types by `UPDATE_GENERATED=1 cargo test --lib bindings`. Do not edit.
"""The parts of a result. Their names are those of the JSON result, in snake case."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from ._records import Array, Record


@dataclass(frozen=True, eq=False, repr=False)
class Ambiguity(Record):
    """Another field that gives all but the same profiles on one ray.

    Attributes:
        field: The other field.
        key: The key that it would replace.
        mismatch: The largest change in Q, U or V, as a share of its peak.
        turn: The angle between the two fields as they are seen on the sky, from 0° to 180°.
    """

    field: CloudField
    key: str
    mismatch: float
    turn: float


@dataclass(frozen=True, eq=False, repr=False)
class BestSoFar(Record):
    """The best model so far.

    Attributes:
        chi_square: χ² per point.
        values: By key path.
    """

    chi_square: float
    values: dict[str, float]


@dataclass(frozen=True, eq=False, repr=False)
class ChiSquareMap(Record):
    """χ² per point over two keys, with the others at their best values.

    Attributes:
        chi_square: By `[y][x]`; null where the problem cannot be solved.
        keys: Of `x` and of `y`.
        x: The first key's values.
        y: The second's.
    """

    chi_square: Array
    keys: list[str]
    x: Array
    y: Array


@dataclass(frozen=True, eq=False, repr=False)
class CloudField(Record):
    """A cloud's magnetic field.

    Attributes:
        azimuth: Azimuth in degrees.
        gauss: Strength in gauss.
        inclination: Angle from the vertical, in degrees.
    """

    azimuth: float
    gauss: float
    inclination: float


@dataclass(frozen=True, eq=False, repr=False)
class Contents(Record):
    """What a table holds.

    Attributes:
        columns: The columns that are used, under their standard names, from the top down.
        line: The line, if the comment rows define it.
        multiplet: The terms, if they define a multiplet. `line` then has its centre of gravity.
        plain: For a plain model, which has no populations or opacities: what kind of file it is.
        transition: The levels, if the comment rows define them.
        warnings: What was skipped.
    """

    columns: dict[str, Array]
    line: LineConstants | None
    multiplet: Multiplet | None
    plain: str | None
    transition: Transition | None
    warnings: list[str]


@dataclass(frozen=True, eq=False, repr=False)
class Contributions(Record):
    """The contribution function of I: the light that each km of height adds to what leaves along the ray.

    Attributes:
        height: In km, from the top down.
        i: For each wavelength, dI/dz at each height, in the unit of `i` per km.
    """

    height: Array
    i: Array


@dataclass(frozen=True, eq=False, repr=False)
class Convergence(Record):
    """Errors, and the order with which they fall.

    Attributes:
        errors: The largest relative error at each level.
        order: The slope of a least-squares line on logarithmic axes, from N_z = 81 on or through the last three. With partial
            redistribution it stops where the errors fall below 1e-5 in I, or 2e-4 in Q, U and V. Left out if they are 0.
    """

    errors: Array
    order: float | None


@dataclass(frozen=True, eq=False, repr=False)
class DepthProfile(Record):
    """The radiation field against depth at one frequency of the comoving frame.

    Attributes:
        anisotropy: J²₀/J⁰₀: positive where vertical rays are the brighter.
        at: x in a slab, vacuum Å in an atmosphere.
        mean_intensity: J⁰₀, the mean intensity.
        polarized_source: S²₀, which is −P_Q of Paletou & Faurobert-Scholl (1997) when W₂ = 1.
        source: S⁰₀, the mean source function of line and continuum.
    """

    anisotropy: Array
    at: float
    mean_intensity: Array
    polarized_source: Array
    source: Array


@dataclass(frozen=True, eq=False, repr=False)
class DepthScale(Record):
    """The vertical optical depth at line centre.

    Attributes:
        heights: In km, from the top down.
        tau: τ at each.
    """

    heights: Array
    tau: Array


@dataclass(frozen=True, eq=False, repr=False)
class ErrorEstimate(Record):
    """The largest discretization error over all rays and points.

    Attributes:
        grid: The key of `numerics` whose grid contributes most.
        i: Relative, in I.
        p: Absolute, in Q/I, U/I and V/I.
    """

    grid: str
    i: float
    p: float


@dataclass(frozen=True, eq=False, repr=False)
class FineLine(Record):
    """The line between two levels of a cloud's terms.

    Attributes:
        centre: Its vacuum wavelength at rest, in Å.
        lower_j: J of its lower level.
        share: Its share of the opacity, with no field and no polarization.
        upper_j: J of its upper level.
    """

    centre: float
    lower_j: float
    share: float
    upper_j: float


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Record):
    """The minima of χ², and how far to trust them.

    Attributes:
        cancelled: Whether it was stopped. It then has what was found so far.
        converged: Whether the fit ran to its end, and the best solution is a minimum.
        free: The keys that were fitted.
        map: χ² over two keys, if `map` asks for it.
        observation: The observation as it was fitted, with its noise and without what is masked.
        points: The values of I, Q, U and V that count in χ².
        solutions: The distinct minima, best first.
        solves: The models that were compared with them.
        spread: The best solution under other assumptions, if `spread` asks for it.
        version: Version of the format.
        warnings: What the reader should know before trusting the numbers.
    """

    cancelled: bool
    converged: bool
    free: list[str]
    map: ChiSquareMap | None
    observation: Observation
    points: int
    solutions: list[FitSolution]
    solves: int
    spread: Spread | None
    version: int
    warnings: list[str]


@dataclass(frozen=True, eq=False, repr=False)
class FitProgress(Record):
    """How far a fit has come.

    Attributes:
        best: The best of them.
        fraction: A guess at the share of the work that is done, from 0 to 1.
        solves: The models compared so far.
        stage: What it is doing.
    """

    best: BestSoFar | None
    fraction: float
    solves: int
    stage: Literal["search", "descent", "refinement", "map", "spread"]


@dataclass(frozen=True, eq=False, repr=False)
class FitSolution(Record):
    """One minimum of χ².

    Attributes:
        ambiguity: The ambiguity that leads here from the best solution, if it is one of the known ones.
        at_bound: The keys that ended on a bound.
        chi_square: χ² per point.
        chi_squares: The same for each Stokes parameter, without its weight.
        converged: Whether the descent came to rest here.
        correlations: Between the errors, in the order of `free`.
        errors: One standard deviation, from the noise alone. Empty if the fit was cancelled before it came to them.
        excess: The whole χ², less that of the best solution.
        explains: Whether that is within three standard deviations, so that the data allow this solution too.
        problem: The problem with these values, on the observed rays and wavelengths.
        rays: For each observed ray.
        saturated: Whether the Hanle effect is saturated, and so tells only the field's direction.
        turn: The angle between its field and the best solution's, as they are seen on the sky.
        undetermined: Those of which the data say next to nothing.
        values: By key path.
        warnings: The same in sentences, and whatever else is amiss.
    """

    ambiguity: Literal["180", "van-vleck"] | None
    at_bound: list[str]
    chi_square: float
    chi_squares: FloatByStokes
    converged: bool
    correlations: Array
    errors: dict[str, float]
    excess: float
    explains: bool
    problem: dict[str, Any]
    rays: list[FittedSignalByStokes]
    saturated: bool
    turn: float | None
    undetermined: list[str]
    values: dict[str, float]
    warnings: list[str]


@dataclass(frozen=True, eq=False, repr=False)
class FitsPart(Record):
    """One HDU of a FITS file.

    Attributes:
        description: Its name and its shape.
        hdu: Its place in the file, from 0.
    """

    description: str
    hdu: int


@dataclass(frozen=True, eq=False, repr=False)
class FittedSignal(Record):
    """One Stokes parameter on the observed grid.

    Attributes:
        model: In the form of the observed values: over I if they are.
        residuals: (observed − model)/σ, where there is a value and a σ.
    """

    model: Array
    residuals: Array


@dataclass(frozen=True, eq=False, repr=False)
class FittedSignalByStokes(Record):
    """Something for each Stokes parameter that was observed.

    Attributes:
        i: For I.
        q: For Q.
        u: For U.
        v: For V.
    """

    i: FittedSignal | None
    q: FittedSignal | None
    u: FittedSignal | None
    v: FittedSignal | None


@dataclass(frozen=True, eq=False, repr=False)
class FloatByStokes(Record):
    """Something for each Stokes parameter that was observed.

    Attributes:
        i: For I.
        q: For Q.
        u: For U.
        v: For V.
    """

    i: float | None
    q: float | None
    u: float | None
    v: float | None


@dataclass(frozen=True, eq=False, repr=False)
class GridSizes(Record):
    """The sizes of the grids that were used.

    Attributes:
        azimuths: Azimuths; 1 where the azimuth is integrated exactly.
        depths: Depth points.
        frequencies: Frequency points across both wings.
        inclinations: Inclinations in both hemispheres.
        legendre_degree: Highest degree of the Legendre series in the scattering angle.
    """

    azimuths: int
    depths: int
    frequencies: int
    inclinations: int
    legendre_degree: int


@dataclass(frozen=True, eq=False, repr=False)
class Inspection(Record):
    """A file, read with a guess wherever there was no answer.

    Attributes:
        format: The kind of file.
        observation: The file, read with those.
        parts: FITS: the HDUs to choose from.
        questions: All that the file leaves open, answered or not.
        reading: The answers, with our guess for each question that had none.
        text: The same in our own column text, which leaves nothing open.
        warnings: What the reader should know before trusting the numbers.
    """

    format: Literal["columns", "stokeslab", "hazel", "prof", "sir", "fits"]
    observation: Observation
    parts: list[FitsPart]
    questions: list[Question]
    reading: dict[str, Any]
    text: str
    warnings: list[str]


@dataclass(frozen=True, eq=False, repr=False)
class Interior(Record):
    """The interior of the medium, from the top down.

    Attributes:
        levels: With a polarized lower level: the sublevel populations of stage 1.
        position: τ in a slab, height in km in an atmosphere.
        profiles: One profile for each entry of `output.depthAt`.
    """

    levels: Levels | None
    position: Array
    profiles: list[DepthProfile]


@dataclass(frozen=True, eq=False, repr=False)
class LevelCrossing(Record):
    """The meeting of two sublevels whose M differ by 1 or 2.

    Attributes:
        energy: Their energy.
        field: The field's strength.
        sublevels: Their places in `sublevels`.
    """

    energy: float
    field: float
    sublevels: list[int]


@dataclass(frozen=True, eq=False, repr=False)
class LevelDiagram(Record):
    """The upper term from no field to the complete Paschen-Back effect. Energies count from its centre of gravity: in
    Doppler widths in a slab, and in cm⁻¹ in an atmosphere.

    Attributes:
        crossings: Where two sublevels that can interfere have one energy, by ascending field.
        field: ν_L/Δν_D in a slab, gauss in an atmosphere.
        sublevels: By ascending M, and then J.
    """

    crossings: list[LevelCrossing]
    field: Array
    sublevels: list[SublevelCurve]


@dataclass(frozen=True, eq=False, repr=False)
class LevelPopulation(Record):
    """One level of a model atom, at each height.

    Attributes:
        departure: The departure coefficient: that over the population in LTE, at the same electron density.
        label: The model atom's name for it.
        population: Its atoms.
    """

    departure: Array
    label: str
    population: Array


@dataclass(frozen=True, eq=False, repr=False)
class Levels(Record):
    """Both levels' polarization against depth.

    Attributes:
        lower_alignment: ρ²₀/ρ⁰₀ of the lower level.
        lower_populations: At each depth, the lower populations from M = −J to J, scaled to a mean of 1.
        upper_alignment: ρ²₀/ρ⁰₀ of the upper level.
        upper_populations: The same for the upper level.
    """

    lower_alignment: Array
    lower_populations: Array
    upper_alignment: Array
    upper_populations: Array


@dataclass(frozen=True, eq=False, repr=False)
class LineConstants(Record):
    """The constants of a spectral line.

    Attributes:
        einstein_a: Einstein's A in s⁻¹.
        mass: Atomic mass in u.
        wavelength: Vacuum wavelength in Å.
    """

    einstein_a: float
    mass: float
    wavelength: float


@dataclass(frozen=True, eq=False, repr=False)
class Multiplet(Record):
    """Two terms in LS coupling, of which the lower has one level.

    Attributes:
        energies: The energy of each upper level above their centre of gravity, by ascending J. In an atmosphere it is in cm⁻¹.
        lower_l: L of the lower term.
        spin: S.
        upper_l: L of the upper term.
    """

    energies: Array
    lower_l: float
    spin: float
    upper_l: float


@dataclass(frozen=True, eq=False, repr=False)
class MultipletLine(Record):
    """One line of a multiplet.

    Attributes:
        centre: Where it is at rest: x in a slab, vacuum Å in an atmosphere.
        polarizability: W₂ of this line alone.
        share: Its share of the multiplet's opacity.
        upper_j: J of its upper level.
    """

    centre: float
    polarizability: float
    share: float
    upper_j: float


@dataclass(frozen=True, eq=False, repr=False)
class Observation(Record):
    """Observed Stokes profiles, on one or several rays.

    Attributes:
        limb: Whether +Q is along the limb. If not, Q and U follow the problem's `positiveQ`.
        normalization: The unit of I.
        rays: The lines of sight, in the order of the file.
        scale: What each ray's `at` measures.
        simulated: Whether the file says that it is a simulation.
    """

    limb: bool
    normalization: Literal["model", "continuum", "disc-centre", "peak", "arbitrary"]
    rays: list[ObservedRay]
    scale: Literal["air", "vacuum", "x"]
    simulated: bool


@dataclass(frozen=True, eq=False, repr=False)
class ObservedRay(Record):
    """The profiles seen along one line of sight.

    Attributes:
        at: The wavelengths in Å, or a slab's x, ascending.
        azimuth: Azimuth in degrees. Left out, it is the problem's.
        i: Stokes I.
        mu: Cosine of the angle from the vertical. Left out, it is the problem's.
        q: Stokes Q.
        u: Stokes U.
        v: Stokes V.
    """

    at: Array
    azimuth: float | None
    i: Signal | None
    mu: float | None
    q: Signal | None
    u: Signal | None
    v: Signal | None


@dataclass(frozen=True, eq=False, repr=False)
class PointErrors(Record):
    """The discretization error at each point of one ray.

    Attributes:
        i: Relative, in I.
        p: Absolute, in Q/I, U/I and V/I.
    """

    i: Array
    p: Array


@dataclass(frozen=True, eq=False, repr=False)
class Profiles(Record):
    """The light that leaves along one line of sight. `q`, `u` and `v` are in the unit of `i`.

    Attributes:
        ambiguities: The other fields that give these profiles, best first, if `output.ambiguities` asks for them.
        azimuth: Azimuth in degrees.
        contributions: Where the intensity comes from, if `output.contributions` asks for it.
        error: The estimated error at each point.
        formation_height: Atmosphere: the height, in km, where the optical depth along the ray reaches 1.
        i: Stokes I.
        mu: Cosine of the angle from the vertical.
        q: Stokes Q.
        response_maps: The same height by height, for each quantity in `output.responseMaps`.
        responses: The derivatives with respect to each key in `output.responses`.
        u: Stokes U.
        v: Stokes V.
        vanishing: The Stokes parameters that symmetry makes zero on this ray.
    """

    ambiguities: list[Ambiguity] | None
    azimuth: float
    contributions: Contributions | None
    error: PointErrors | None
    formation_height: Array | None
    i: Array
    mu: float
    q: Array
    response_maps: dict[str, ResponseMap] | None
    responses: dict[str, Response] | None
    u: Array
    v: Array
    vanishing: list[Vanishing]


@dataclass(frozen=True, eq=False, repr=False)
class Progress(Record):
    """How far a solve has come.

    Attributes:
        fraction: A guess at the share of the work that is done, from 0 to 1.
        iteration: Steps taken so far.
        residual: The stopping rule's measure now.
    """

    fraction: float
    iteration: int
    residual: float


@dataclass(frozen=True, eq=False, repr=False)
class Question(Record):
    """Something that a file leaves open.

    Attributes:
        answered: Whether the reading that was given answers it.
        key: The key of the reading that answers it.
        reason: What is open, and why we guess as we do, in a sentence.
    """

    answered: bool
    key: str
    reason: str


@dataclass(frozen=True, eq=False, repr=False)
class Response(Record):
    """The derivatives of one ray's profiles with respect to a key, in the unit of `i` over the key's own.

    Attributes:
        i: Of Stokes I.
        q: Of Stokes Q.
        u: Of Stokes U.
        v: Of Stokes V.
    """

    i: Array
    q: Array
    u: Array
    v: Array


@dataclass(frozen=True, eq=False, repr=False)
class ResponseMap(Record):
    """The same for a change about each of some heights, by `[height][wavelength]`. The change falls in a straight line to
    0 at the neighbouring heights, and is held beyond the ends, so the rows add up to the response to a uniform one.

    Attributes:
        height: Ascending, in km.
        i: Of Stokes I.
        q: Of Stokes Q.
        u: Of Stokes U.
        v: Of Stokes V.
    """

    height: Array
    i: Array
    q: Array
    u: Array
    v: Array


@dataclass(frozen=True, eq=False, repr=False)
class SchemeStudy(Record):
    """One optical depth scheme.

    Attributes:
        negative: Whether it gave a negative Δτ at each level. The formal solvers then use the trapezoidal rule in that cell.
        optical_depth: The scheme.
        scales: Its scale on the four coarsest grids.
        tau: Of the optical thickness of the eight inner tenths of the atmosphere (the paper's Eq. 15).
    """

    negative: list[bool]
    optical_depth: Literal["trapezoidal", "parabolic", "forward-parabolic", "cubic", "spline", "hermite", "bezier"]
    scales: list[DepthScale]
    tau: Convergence


@dataclass(frozen=True, eq=False, repr=False)
class Signal(Record):
    """One Stokes parameter at each wavelength of a ray.

    Attributes:
        fractional: Whether the values are divided by I.
        sigma: The noise of each point, which is positive.
        values: Never in per cent. A point that is missing or masked has no value.
    """

    fractional: bool
    sigma: Array | None
    values: Array


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Record):
    """Emergent Stokes profiles, and how they were reached.

    Attributes:
        air_wavelengths: Atmosphere or cloud: the same in standard air. Left out below 2000 Å.
        cloud: The pumping and the atoms of a cloud.
        converged: Whether the stopping rule was met.
        depth: The interior, if `output.depthAt` asks for it.
        error: The discretization error, if `numerics.estimateError` asks for it.
        frequencies: Slab: the x of each profile point.
        grid: The sizes of the grids that were used. A cloud has none, and they are 0.
        iterations: Steps taken.
        line_centre: The line's vacuum wavelength at rest, in Å: a multiplet's centre of gravity, or a cloud's strongest component.
        model: The gas and its populations, if they were computed from a plain model.
        multiplet: The lines and the sublevels of a two-term atom.
        precession: A single line with a Hanle effect: the radians through which an excited atom turns before it emits or is
            depolarized, as a vector along the field. It is for the height where the core forms on the first ray.
        rays: One set of profiles for each line of sight.
        residuals: The stopping rule's measure, at the start and after each step.
        table: The atmosphere's table as text, if `output.table` asks for it.
        version: Version of the format.
        warnings: What the reader should know before trusting the numbers.
        wavelengths: Atmosphere or cloud: the vacuum wavelength of each profile point, in Å.
    """

    air_wavelengths: Array | None
    cloud: SolvedCloud | None
    converged: bool
    depth: Interior | None
    error: ErrorEstimate | None
    frequencies: Array | None
    grid: GridSizes
    iterations: int
    line_centre: float | None
    model: SolvedModel | None
    multiplet: SolvedMultiplet | None
    precession: Array | None
    rays: list[Profiles]
    residuals: Array
    table: str | None
    version: int
    warnings: list[str]
    wavelengths: Array | None


@dataclass(frozen=True, eq=False, repr=False)
class SolvedCloud(Record):
    """The light that falls on a cloud, and the state in which it leaves the atoms.

    Attributes:
        anisotropy: w = √2 J²₀/J⁰₀ of that light.
        cone: The Sun's angular radius, seen from the cloud, in degrees.
        front: The same for the cloud in front.
        lines: The fine structure of the line, from blue to red.
        occupation: n̄, the mean number of photons in a mode, at the line.
        terms: By ascending energy.
    """

    anisotropy: float
    cone: float
    front: SolvedCloud | None
    lines: list[FineLine]
    occupation: float
    terms: list[SolvedTerm]


@dataclass(frozen=True, eq=False, repr=False)
class SolvedLevel(Record):
    """The population and the polarization of one level. In a strong field, J is that of the states with no field.

    Attributes:
        alignment: ρ²₀/ρ⁰₀ about the vertical.
        field_alignment: ρ²₀/ρ⁰₀ about the field.
        j: J.
        orientation: ρ¹₀/ρ⁰₀ along the field.
        population: Its share of the atoms in all the terms.
    """

    alignment: float
    field_alignment: float
    j: float
    orientation: float
    population: float


@dataclass(frozen=True, eq=False, repr=False)
class SolvedModel(Record):
    """The gas and the line's atom at each height, from the top down. Densities are per cm³.

    Attributes:
        column_mass: In g cm⁻².
        converged: Whether every multi-level solve met its tolerance.
        electron_density: Free electrons.
        height: In km.
        hydrogen_density: Hydrogen in every state.
        iterations: Their steps, all together.
        levels: The levels of the line's atom.
        lower: The place of the line's lower level in `levels`.
        notes: What was read, and what was assumed.
        original_temperature: The same without it.
        proton_density: Ionized hydrogen.
        tau500: The continuum's optical depth at 500 nm.
        temperature: In K, with `temperatureChange`.
        upper: That of its upper level.
    """

    column_mass: Array
    converged: bool
    electron_density: Array
    height: Array
    hydrogen_density: Array
    iterations: int
    levels: list[LevelPopulation]
    lower: int
    notes: list[str]
    original_temperature: Array
    proton_density: Array
    tau500: Array
    temperature: Array
    upper: int


@dataclass(frozen=True, eq=False, repr=False)
class SolvedMultiplet(Record):
    """The lines of a multiplet, and its upper term in a magnetic field.

    Attributes:
        core_width: The least Doppler width where the lines form: 1 in a slab, and in Å in an atmosphere.
        diagram: The upper sublevels against the field's strength.
        field: The medium's strongest field, in the unit of the diagram.
        lines: By ascending J of the upper level.
    """

    core_width: float
    diagram: LevelDiagram
    field: float
    lines: list[MultipletLine]


@dataclass(frozen=True, eq=False, repr=False)
class SolvedTerm(Record):
    """One term of a cloud's atom.

    Attributes:
        levels: By ascending J.
        name: Such as `"2p ³P"`.
        role: Which end of the line it is, if either.
    """

    levels: list[SolvedLevel]
    name: str
    role: Literal["lower", "upper"] | None


@dataclass(frozen=True, eq=False, repr=False)
class SolverStudy(Record):
    """One formal solver with one scheme. Its errors are those of the paper's Eq. 17.

    Attributes:
        formal_solver: The formal solver.
        i: Of Stokes I.
        optical_depth: The scheme.
        profiles: The profiles along each ray with N_z = 41, a typical size for a model atmosphere.
        q: Of Stokes Q.
        u: Of Stokes U.
        v: Of Stokes V.
    """

    formal_solver: Literal["galerkin", "delo-linear", "delopar", "delo-parabolic"]
    i: Convergence
    optical_depth: Literal["trapezoidal", "parabolic", "forward-parabolic", "cubic", "spline", "hermite", "bezier"] | None
    profiles: list[Profiles]
    q: Convergence
    u: Convergence
    v: Convergence


@dataclass(frozen=True, eq=False, repr=False)
class Spread(Record):
    """How far the best solution moves when the model's assumptions do.

    Attributes:
        ranges: The least and the greatest value of each key, among those and the best solution.
        variants: A fit under each other assumption.
    """

    ranges: dict[str, Array]
    variants: list[Variant]


@dataclass(frozen=True, eq=False, repr=False)
class Study(Record):
    """Errors against the number of depth points.

    Attributes:
        converged: Whether every solve from N_z = 41 on converged.
        depths: N_z of each level. Every list of errors follows it.
        reference: The converged profiles, along each ray.
        reference_scale: The converged optical depth scale.
        runs: Each formal solver with each scheme. `galerkin` needs none, and comes once, on as many nodes.
        schemes: Each scheme on its own.
        warnings: What was amiss in the input.
        wavelengths: The vacuum wavelengths of the profiles, in Å.
    """

    converged: bool
    depths: list[int]
    reference: list[Profiles]
    reference_scale: DepthScale
    runs: list[SolverStudy]
    schemes: list[SchemeStudy]
    warnings: list[str]
    wavelengths: Array


@dataclass(frozen=True, eq=False, repr=False)
class SublevelCurve(Record):
    """One sublevel in a level diagram.

    Attributes:
        energy: At each field.
        j: The J that it has with no field.
        m: M.
    """

    energy: Array
    j: float
    m: float


@dataclass(frozen=True, eq=False, repr=False)
class Transition(Record):
    """Angular momenta and Landé factors of the two levels.

    Attributes:
        lower_j: J of the lower level.
        lower_lande: Landé factor of the lower level.
        upper_j: J of the upper level.
        upper_lande: Landé factor of the upper level.
    """

    lower_j: float
    lower_lande: float
    upper_j: float
    upper_lande: float


@dataclass(frozen=True, eq=False, repr=False)
class Vanishing(Record):
    """A Stokes parameter that is zero by symmetry.

    Attributes:
        reason: Why, in a sentence.
        stokes: `"q"`, `"u"` or `"v"`.
    """

    reason: str
    stokes: str


@dataclass(frozen=True, eq=False, repr=False)
class Variant(Record):
    """A fit under another assumption.

    Attributes:
        chi_square: χ² per point.
        label: What was changed.
        values: By key path.
    """

    chi_square: float
    label: str
    values: dict[str, float]
