//! Never edited: see `main.rs`. Every public type, with its fields, its variants and its traits.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use stokeslab::map::{Function, RedistributionMap, Request as MapRequest};
use stokeslab::problem::{
    Accuracy, Atmosphere, AtmosphereField, Bottom, Effects, FormalSolver, Illumination, Limit, Line, LineConstants,
    LineName, LowerLevel, Magnetic, Medium, Method, Model, Numerics, OpticalDepth, Output, PositiveQ, Problem, Ray,
    Redistribution, Scattering, Sides, Slab, SlabField, StoppingRule, Transition, TypeThree,
};
use stokeslab::solution::{
    DepthProfile, ErrorEstimate, GridSizes, Interior, Levels, PointErrors, Profiles, Progress, Solution, Vanishing,
};
use stokeslab::study::{Convergence, DepthScale, Request as StudyRequest, SchemeStudy, SolverStudy, Study};
use stokeslab::table::{Contents, Row, Table};
use stokeslab::{Error, Solver};

// The root has three of them too.
const _: fn((Problem, Progress, Solution)) -> (stokeslab::Problem, stokeslab::Progress, stokeslab::Solution) =
    |all| all;

closed_structs! {
    Problem {
        version: u32, medium: Medium, transition: Option<Transition>, scattering: Scattering, numerics: Numerics,
        output: Output,
    }
    Slab {
        thickness: f64, damping: f64, epsilon: f64, continuum_ratio: f64, elastic_ratio: f64,
        depolarizing_fraction: f64, lower_depolarizing_ratio: f64, planck: f64, planck_slope: f64, bottom: Bottom,
        field: Option<SlabField>, illumination: Option<Illumination>,
    }
    SlabField { hanle: Option<f64>, splitting: Option<f64>, inclination: f64, azimuth: f64, turbulent: bool }
    Illumination { sides: Sides, mu: f64, intensity: f64, polarization: f64 }
    Atmosphere {
        model: Option<Model>, table: Option<String>, line: Option<Line>, continuum_only: bool,
        field: Option<AtmosphereField>, velocity_gradient: f64, depolarizing_fraction: f64,
    }
    AtmosphereField { gauss: f64, inclination: f64, azimuth: f64, turbulent: bool }
    LineConstants { wavelength: f64, einstein_a: f64, mass: f64 }
    Transition { lower_j: f64, upper_j: f64, lower_lande: f64, upper_lande: f64 }
    Scattering {
        redistribution: Redistribution, type_three: TypeThree, magnetic: Magnetic, cutoff: f64, orders: Option<u32>,
        lower_level: LowerLevel, effects: Effects,
    }
    Effects { hanle: bool, zeeman: bool, magneto_optical: bool }
    Numerics {
        accuracy: Accuracy, depths: Option<usize>, frequencies: Option<usize>, inclinations: Option<usize>,
        azimuths: Option<usize>, legendre_degree: Option<usize>, formal_solver: Option<FormalSolver>,
        optical_depth: Option<OpticalDepth>, solver: Method, stopping_rule: StoppingRule, tolerance: Option<f64>,
        max_iterations: Option<usize>, estimate_error: bool,
    }
    Output {
        rays: Vec<Ray>, positive_q: PositiveQ, frequencies: Option<Vec<f64>>, wavelengths: Option<Vec<f64>>,
        depth_at: Option<Vec<f64>>,
    }
    Ray { mu: f64, azimuth: f64 }
    Table { rows: Vec<Row>, line: LineConstants, transition: Option<Transition>, warnings: Vec<String> }
    Row {
        height_km: f64, temperature_k: f64, microturbulence_km_s: f64, lower_population_cm3: f64,
        inelastic_rate_s: f64, elastic_rate_s: f64, continuum_absorption_cm: f64, continuum_scattering_cm: f64,
        continuum_emissivity: f64, field_gauss: [f64; 3], velocity_km_s: [f64; 3],
    }
}

open_structs! {
    Limit { key: &'static str, min: f64, max: f64 }
    Contents {
        columns: BTreeMap<&'static str, Vec<f64>>, warnings: Vec<String>, line: Option<LineConstants>,
        transition: Option<Transition>,
    }
    Solution {
        version: u32, converged: bool, iterations: usize, residuals: Vec<f64>, warnings: Vec<String>,
        frequencies: Option<Vec<f64>>, wavelengths: Option<Vec<f64>>, air_wavelengths: Option<Vec<f64>>,
        line_centre: Option<f64>, rays: Vec<Profiles>, grid: GridSizes, depth: Option<Interior>,
        error: Option<ErrorEstimate>,
    }
    Profiles {
        mu: f64, azimuth: f64, i: Vec<f64>, q: Vec<f64>, u: Vec<f64>, v: Vec<f64>, formation_height: Option<Vec<f64>>,
        vanishing: Vec<Vanishing>, error: Option<PointErrors>,
    }
    Vanishing { stokes: String, reason: String }
    GridSizes { depths: usize, frequencies: usize, inclinations: usize, azimuths: usize, legendre_degree: usize }
    Interior { position: Vec<f64>, profiles: Vec<DepthProfile>, levels: Option<Levels> }
    DepthProfile {
        at: f64, source: Vec<f64>, polarized_source: Vec<f64>, mean_intensity: Vec<f64>, anisotropy: Vec<f64>,
    }
    Levels {
        lower_alignment: Vec<f64>, upper_alignment: Vec<f64>, lower_populations: Vec<Vec<f64>>,
        upper_populations: Vec<Vec<f64>>,
    }
    ErrorEstimate { i: f64, p: f64, grid: String }
    PointErrors { i: Vec<f64>, p: Vec<f64> }
    Progress { iteration: usize, residual: f64, fraction: f64 }
    StudyRequest {
        problem: Problem, levels: usize, formal_solvers: Vec<FormalSolver>, optical_depths: Vec<OpticalDepth>,
        top: Option<f64>,
    }
    Study {
        depths: Vec<usize>, schemes: Vec<SchemeStudy>, runs: Vec<SolverStudy>, wavelengths: Vec<f64>,
        reference: Vec<Profiles>, reference_scale: DepthScale, converged: bool,
    }
    Convergence { errors: Vec<f64>, order: Option<f64> }
    DepthScale { heights: Vec<f64>, tau: Vec<f64> }
    SchemeStudy { optical_depth: OpticalDepth, tau: Convergence, negative: Vec<bool>, scales: Vec<DepthScale> }
    SolverStudy {
        formal_solver: FormalSolver, optical_depth: Option<OpticalDepth>, i: Convergence, q: Convergence,
        u: Convergence, v: Convergence, profiles: Vec<Profiles>,
    }
    MapRequest {
        function: Function, damping: f64, angle: Option<f64>, magnetic: Magnetic, cutoff: f64, extent: f64,
        points: usize,
    }
    RedistributionMap { frequencies: Vec<f64>, values: Vec<Vec<f64>>, domains: Vec<Vec<u8>> }
}

const _: fn(Medium) -> Medium = |medium| match medium {
    Medium::Slab(slab @ Slab { .. }) => Medium::Slab(slab),
    Medium::Atmosphere(atmosphere @ Atmosphere { .. }) => Medium::Atmosphere(atmosphere),
};

const _: fn(Line) -> Line = |line| match line {
    Line::Named(name) => Line::Named(name as LineName),
    Line::Custom(constants @ LineConstants { .. }) => Line::Custom(constants),
};

const _: fn(Error) -> Error = |error| match error {
    Error::Invalid { key, message } => Error::Invalid { key: key as String, message: message as String },
    Error::Cancelled => Error::Cancelled,
    other => other,
};

#[test]
fn every_choice_keeps_its_variants_and_their_names() {
    closed_enums! {
        Bottom { Open = "open", Thermal = "thermal" }
        Sides { Top = "top", Bottom = "bottom", Both = "both" }
        Model { FalC = "fal-c" }
        LineName { CaI4227 = "ca-i-4227", SrI4607 = "sr-i-4607", MgIIK = "mg-ii-k", CaIIK = "ca-ii-k" }
        Redistribution { AngleAveraged = "angle-averaged", AngleDependent = "angle-dependent", Complete = "complete" }
        TypeThree { Complete = "complete", Hummer = "hummer" }
        Magnetic {
            HanleZeeman = "hanle-zeeman", Hanle = "hanle", HanleCutoff = "hanle-cutoff", HanleSquare = "hanle-square",
            HanleDomains = "hanle-domains", HanleAngularDomains = "hanle-angular-domains",
        }
        LowerLevel {
            Unpolarized = "unpolarized", Polarized = "polarized", Corrected = "corrected",
            CorrectedStokes = "corrected-stokes",
        }
        Accuracy { Draft = "draft", Standard = "standard", Fine = "fine" }
        FormalSolver {
            Galerkin = "galerkin", DeloLinear = "delo-linear", Delopar = "delopar", DeloParabolic = "delo-parabolic",
        }
        OpticalDepth {
            Trapezoidal = "trapezoidal", Parabolic = "parabolic", ForwardParabolic = "forward-parabolic",
            Cubic = "cubic", Spline = "spline", Hermite = "hermite", Bezier = "bezier",
        }
        Method {
            Auto = "auto", Lambda = "lambda", CoreWing = "core-wing", FrequencyByFrequency = "frequency-by-frequency",
            Gmres = "gmres", Bicgstab = "bicgstab", CrdGmres = "crd-gmres",
        }
        StoppingRule { Error = "error", Residual = "residual" }
        PositiveQ { Limb = "limb", Radial = "radial" }
        Function { TypeTwo = "r-ii", TypeThree = "r-iii" }
    }
}

trait Anywhere: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> Anywhere for T {}

trait Value: Anywhere + Clone + Debug + PartialEq {}
impl<T: Anywhere + Clone + Debug + PartialEq> Value for T {}

trait Json: Value + Serialize + DeserializeOwned {}
impl<T: Value + Serialize + DeserializeOwned> Json for T {}

implement! { [Json + Copy + Default]
    Transition, Ray, SlabField, Illumination, AtmosphereField, Effects, Accuracy, Method, StoppingRule, GridSizes,
}
implement! { [Json + Copy]
    PositiveQ, Bottom, Sides, Model, Line, LineName, LineConstants, Redistribution, TypeThree, Magnetic, LowerLevel,
    FormalSolver, OpticalDepth, Function,
}
implement! { [Json + Default]
    Problem, Output, Slab, Atmosphere, Scattering, Numerics, Solution, Profiles, Interior, DepthProfile, Levels,
    ErrorEstimate, PointErrors, StudyRequest, MapRequest,
}
implement! { [Json] Medium, Vanishing, Study, Convergence, DepthScale, SchemeStudy, SolverStudy, RedistributionMap }
implement! { [Value + Serialize + Copy] Progress }
implement! { [Value + Serialize] Contents }
implement! { [Value + Copy + Default] Row }
implement! { [Value + Copy] Limit }
implement! { [Value] Table }
implement! { [Value + std::error::Error] Error }
implement! { [FromStr<Err = Error>] LineName }
implement! { [Anywhere + Default] Solver }
