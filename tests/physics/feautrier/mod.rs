//! The two cases of Paletou & Faurobert-Scholl (1997), solved by Feautrier's method with no code from the library.
//!
//! The source vector is S⁰₀ (1, 0) + S²₀ (t_I, t_Q), with t_I = (3μ² − 1)/√8 and t_Q = 3 (1 − μ²)/√8. Each part is
//! carried by a scalar equation. That of S⁰₀ is solved directly, and the weak coupling to S²₀ is iterated.

mod kernel;
mod transfer;

use crate::support::*;
use kernel::Kernel;
use ndarray::{Array1, Array2, ArrayView1};
use serde_json::{Value, json};
use transfer::{Coupled, Ray};

const THICKNESS: f64 = 2e9;
const DAMPING: f64 = 1e-3;
const EPSILON: f64 = 1e-6;
const CONE_MU: f64 = 0.5;
const CONE_POLARIZATION: f64 = 0.2;
const INCLINATIONS: usize = 5;
const DEPTHS: usize = 200;

fn t_i(mu: f64) -> f64 {
    (3.0 * mu * mu - 1.0) / 8f64.sqrt()
}

fn t_q(mu: f64) -> f64 {
    3.0 * (1.0 - mu * mu) / 8f64.sqrt()
}

/// S⁰₀ and S²₀, indexed by depth and frequency.
struct Source {
    mean: Array2<f64>,
    aligned: Array2<f64>,
}

struct Slab {
    depths: Vec<f64>,
    kernel: Kernel,
    /// Ray n has frequency n / INCLINATIONS.
    rays: Vec<Ray>,
    scalar: Coupled,
}

/// The matrix that turns u on every ray into the scattered source at every frequency, with this weight in μ.
fn scattering(kernel: &Kernel, weight: impl Fn(f64) -> f64) -> Array2<f64> {
    let (count, cosines) = (kernel.frequencies.len(), cosines(INCLINATIONS));
    Array2::from_shape_fn((count * INCLINATIONS, count), |(ray, emitted)| {
        let (mu, w) = cosines[ray % INCLINATIONS];
        (1.0 - EPSILON) * kernel.weights[[emitted, ray / INCLINATIONS]] * w * weight(mu)
    })
}

/// Repeats each frequency's column for each of its rays.
fn on_rays(values: &Array2<f64>) -> Array2<f64> {
    Array2::from_shape_fn((values.nrows(), values.ncols() * INCLINATIONS), |(row, ray)| {
        values[[row, ray / INCLINATIONS]]
    })
}

impl Slab {
    fn new() -> Self {
        // Even steps below τ = 0.01 and near the midplane, and logarithmic ones between.
        let stretch = |tau: f64| ((tau + 0.01) / (THICKNESS - tau + 0.01)).ln();
        let depth = |n: usize| {
            let ratio = (stretch(0.0) * (1.0 - n as f64 / (DEPTHS - 1) as f64)).exp();
            (ratio * (THICKNESS + 0.01) - 0.01) / (1.0 + ratio)
        };
        let (depths, kernel): (Vec<f64>, _) = ((0..DEPTHS).map(depth).collect(), Kernel::new(DAMPING));
        let opacities =
            kernel.profile.iter().flat_map(|phi| cosines(INCLINATIONS).into_iter().map(move |(mu, _)| phi / mu));
        let rays: Vec<_> = opacities.map(|opacity| Ray::new(&depths, opacity)).collect();
        let scalar = Coupled::new(&rays, &on_rays(&scattering(&kernel, |_| 1.0)).reversed_axes());
        Self { depths, kernel, rays, scalar }
    }

    fn source(&self, planck: f64, cone_intensity: f64) -> Source {
        let cones = Array2::from_shape_fn((DEPTHS, self.kernel.profile.len()), |(d, n)| {
            let dimmed = |tau: f64| 0.5 * cone_intensity * (-tau * self.kernel.profile[n] / CONE_MU).exp();
            dimmed(self.depths[d]) + dimmed(THICKNESS - self.depths[d])
        });
        let scattered_once = (1.0 - EPSILON) * cones.dot(&self.kernel.weights.t());
        let first_aligned = &scattered_once * (t_i(CONE_MU) + CONE_POLARIZATION * t_q(CONE_MU));
        let mixing = scattering(&self.kernel, t_i);
        let keeping = scattering(&self.kernel, |mu| t_i(mu).powi(2) + t_q(mu).powi(2));
        let mut u_aligned = Array2::zeros((DEPTHS, self.rays.len()));
        // The coupling shrinks an error by 0.7 or so in each pass.
        let mut passes = 0..30;
        loop {
            let known = u_aligned.dot(&mixing) + &scattered_once + EPSILON * planck;
            let u_mean = self.scalar.solve(&on_rays(&known));
            let aligned = u_mean.dot(&mixing) + u_aligned.dot(&keeping) + &first_aligned;
            if passes.next().is_none() {
                return Source { mean: u_mean.dot(&scattering(&self.kernel, |_| 1.0)) + known, aligned };
            }
            for (n, ray) in self.rays.iter().enumerate() {
                u_aligned.column_mut(n).assign(&ray.solve(aligned.column(n / INCLINATIONS)));
            }
        }
    }

    fn emergent(&self, source: &Source, mu: f64, nodes: &[usize]) -> Stokes {
        let leaving = |source: &Array2<f64>| -> Array1<f64> {
            let ray = |n: usize| Ray::new(&self.depths, self.kernel.profile[n] / mu);
            nodes.iter().map(|&n| 2.0 * ray(n).solve(source.column(n))[0]).collect()
        };
        let (mean, aligned) = (leaving(&source.mean), leaving(&source.aligned));
        Stokes { i: (mean + t_i(mu) * &aligned).to_vec(), q: (t_q(mu) * aligned).to_vec(), ..Stokes::default() }
    }

    fn interpolate(&self, values: ArrayView1<f64>, tau: f64) -> f64 {
        let above = self.depths.partition_point(|&depth| depth < tau).clamp(1, DEPTHS - 1) - 1;
        let share = (tau - self.depths[above]) / (self.depths[above + 1] - self.depths[above]);
        values[above] + share * (values[above + 1] - values[above])
    }

    /// Compares the emergent profiles, and S²₀ against depth near the frequencies of the paper's Figs. 2 and 3.
    fn compare(&self, name: &str, medium: Value, source: &Source) {
        let x = &self.kernel.frequencies;
        // Beyond x = (aT)^⅓ the intensity falls 500-fold, too steeply for these splines to be a reference.
        let nodes: Vec<usize> = (0..x.len()).filter(|&n| x[n] < 130.0 || (300.0..1100.0).contains(&x[n])).collect();
        let frequencies: Vec<f64> = nodes.iter().map(|&n| x[n]).collect();
        let figure = [0.0, 1.5, 3.5, 10.0, 355.0, 1000.0].map(|wanted| x.partition_point(|&x| x < wanted));
        let solution = solve(&json!({
            "medium": with(&json!({ "thickness": THICKNESS, "damping": DAMPING, "epsilon": EPSILON }), medium),
            "numerics": { "accuracy": "fine" },
            "output": {
                "rays": [{ "mu": 0.11 }, { "mu": 0.7 }],
                "frequencies": frequencies,
                "depthAt": figure.map(|n| x[n]),
            },
        }));
        for ray in &solution.rays {
            let want = self.emergent(source, ray.mu, &nodes);
            STANDARD.assert(&format!("Feautrier, {name}, μ = {}", ray.mu), &ray.into(), &want);
        }
        let interior = solution.depth.unwrap();
        let upper_half = interior.position.iter().take_while(|&&tau| tau <= THICKNESS / 2.0);
        for (profile, n) in interior.profiles.iter().zip(figure) {
            let want: Vec<f64> =
                upper_half.clone().map(|&tau| self.interpolate(source.aligned.column(n), tau)).collect();
            let error = distance(&profile.polarized_source, &want);
            println!("Feautrier, {name}, S²₀ at x = {:.1}: off by {error:.3} of its peak", x[n]);
            assert!(error < STANDARD.polarization);
        }
    }
}

#[test]
fn both_cases_of_paletou_and_faurobert_scholl_match_a_feautrier_solution() {
    let slab = Slab::new();
    slab.compare("case I", json!({}), &slab.source(1.0, 0.0));
    let cones = json!({ "sides": "both", "mu": CONE_MU, "polarization": CONE_POLARIZATION });
    slab.compare("case II", json!({ "planck": 0, "illumination": cones }), &slab.source(0.0, 1.0));
}
