//! Holds Σ to a plain, slow sum over pairs of directions, frequencies and sublevels.

use super::scatterer::line_opacity;
use super::*;
use crate::atom::{Component, DensityMatrix, Direction, Vector, core_edge, inner, unit_vector};
use crate::grid::{Mirror, Symmetry};
use crate::medium::{Coefficients, Continuum, Field, Layer, Orientation};
use crate::numeric::{Flat, Precision, gauss, scalars, scalars_mut};
use crate::request::{Effects, Transition, TypeThree};
use errorfunctions::ComplexErrorFunctions;
use ndarray::Array2;
use num_complex::Complex64 as C;
use std::array::from_fn;
use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

const EMITTED: [f64; 4] = [-2.2, 0.3, 2.9, 6.0];
const DEGREE: usize = 6;

struct Case {
    physics: Physics,
    atom: Atom,
    layer: Layer,
    populations: Option<Vec<f64>>,
}

fn case(lower_j: f64, upper_j: f64, elastic_ratio: f64, hanle: f64, inclination: f64) -> Case {
    let transition = Transition { lower_j, upper_j, lower_lande: 1.5, upper_lande: 1.1 };
    let (damping, branching) = (0.05, Branching::new(0.02, elastic_ratio, 0.3));
    let splitting = 2.0 * damping * branching.coherent * hanle / transition.upper_lande;
    let field = Field { precession: hanle, splitting, direction: unit_vector(inclination, 25.0) };
    let layer = Layer {
        doppler: 1.0,
        damping,
        line_opacity: 1.0,
        continuum: Continuum::flat(Coefficients { absorption: 0.0, scattering: 0.0, emission: 0.0 }),
        planck: 0.0,
        tilt: None,
        branching,
        field,
        velocity: [0.0; 3],
    };
    let physics = Physics {
        theory: Theory::HanleZeeman,
        branches: Branches::Both,
        orientation: Orientation::Directed,
        effects: Effects::default(),
        interference: true,
        line_mixing: false,
    };
    Case { physics, atom: Atom::new(transition), layer, populations: None }
}

/// Light that is polarized, anisotropic and lopsided in frequency: the product of an angular part and a spectrum,
/// twice over.
fn incident(ray: &Direction) -> [[f64; 4]; 2] {
    let weights = [[1.0, 0.3, -0.2, 0.1, 0.15, -0.1, 0.2, 0.1, -0.15], [0.5, -0.2, 0.1, 0.2, 0.0, 0.1, -0.1, 0.2, 0.1]];
    let (tensors, tilts) = (ray.tensors(), [[0.2, 0.1, 0.5], [-0.4, 0.3, -0.3]]);
    from_fn(|k| {
        from_fn(|i| (0..9).map(|n| weights[k][n] * tensors[n][i]).sum::<f64>() * (1.0 + inner(tilts[k], ray.along)))
    })
}

/// A component's q, counted from 0.
fn place(component: &Component) -> usize {
    (component.q + 1) as usize
}

fn spectra(x: f64) -> [f64; 2] {
    [1.0 - 0.7 * (-x * x / 5.0).exp(), (-(x - 1.5).powi(2) / 3.0).exp()]
}

impl Case {
    /// The emissivity along `ray` at each of [`EMITTED`], from the engine.
    fn fast(&self, ray: &Direction) -> Vec<[f64; 4]> {
        let nodes = (-96..96).map(|k| 0.2 * (f64::from(k) + 0.5)).collect();
        let grid = FrequencyGrid::new(nodes, vec![0.2; 192], vec![0.0], Mirror::None);
        let multipoles = if self.physics.by_sublevels() { 9 } else { 6 };
        let moments = Moments::new(Symmetry { multipoles, stokes: 4, axial: false }, DEGREE, DEGREE);
        let mut radiation = Array2::default((moments.count(), grid.blocks()));
        for ((mu, weight), k) in gauss(8, -1.0, 1.0).into_iter().flat_map(|node| (0..16).map(move |k| (node, k))) {
            let direction = Direction::new(mu, TAU * f64::from(k) / 16.0);
            let light = incident(&direction);
            for (coupling, spectrum) in
                moments.along(&direction).iter().zip(scalars_mut(radiation.view_mut().flat()).chunks_mut(192))
            {
                let parts = light.map(|stokes| (0..4).map(|i| coupling[i] * stokes[i]).sum::<f64>() * weight / 32.0);
                spectrum
                    .iter_mut()
                    .zip(&grid.nodes)
                    .for_each(|(j, x)| *j += parts[0] * spectra(*x)[0] + parts[1] * spectra(*x)[1]);
            }
        }
        let lower = self.populations.as_deref().map(DensityMatrix::diagonal);
        let setting = Setting {
            physics: self.physics,
            quadrature: Quadrature {
                degree: DEGREE,
                density: 2.0,
                anchor: None,
                is_uniform: true,
                expansion: None,
                precision: Precision::Double,
            },
            atom: &self.atom,
            optics: &Optics::new(&self.atom, &self.layer, self.physics.effects, lower),
            branching: self.layer.branching,
            grid: &grid,
            moments: &moments,
            targets: Some(&EMITTED),
        };
        let (kernels, mut source) = (Kernels::new(setting), Array2::default((moments.count(), 1)));
        Scatterer::new(setting, &kernels, Some(&kernels)).scatter(radiation.view(), None, source.view_mut());

        let ((opacity, _), coupling, tensors) = (line_opacity(setting), moments.along(ray), ray.tensors());
        let emissivity = |x: usize, i: usize| {
            let [opacity, source] =
                [&opacity, &source].map(|spectra| move |row: usize| scalars(spectra.row(row).flat())[x]);
            let remainder: f64 = (1..moments.count()).map(|k| coupling[k][i] * source(k)).sum();
            let absorption: f64 = (0..if multipoles == 9 { 9 } else { 1 }).map(|n| tensors[n][i] * opacity(n)).sum();
            absorption * source(0) + opacity(0) * remainder
        };
        (0..4).map(|x| from_fn(|i| emissivity(x, i))).collect()
    }

    /// T^i_qq′, straight from the Pauli matrices and the field's spherical unit vectors.
    fn geometry(&self, ray: &Direction) -> [[[C; 3]; 3]; 4] {
        let b = self.layer.field.direction;
        let triad = Direction::new(b[2], b[1].atan2(b[0]));
        let project = |q: usize, axis: Vector| match q {
            1 => C::from(inner(b, axis)),
            _ => C::new((1.0 - q as f64) * inner(triad.a, axis), -inner(triad.b, axis)) * FRAC_1_SQRT_2,
        };
        let (one, i, zero) = (C::ONE, C::I, C::ZERO);
        let pauli = [[one, zero, zero, one], [one, zero, zero, -one], [zero, one, one, zero], [zero, i, -i, zero]];
        let axes = [ray.a, ray.b];
        pauli.map(|s| {
            from_fn(|q| {
                from_fn(|p| (0..4).map(|k| project(q, axes[k / 2]).conj() * s[k] * project(p, axes[k % 2])).sum())
            })
        })
    }

    /// J_qq′ of each part of the light, averaged over the rays at the angle `theta` from `ray`.
    fn cone(&self, ray: &Direction, theta: f64) -> [[[C; 3]; 3]; 2] {
        let mut sum = [[[C::ZERO; 3]; 3]; 2];
        for turn in (0..12).map(|k| TAU * f64::from(k) / 12.0) {
            let along: Vector =
                from_fn(|k| theta.cos() * ray.along[k] + theta.sin() * (turn.cos() * ray.a[k] + turn.sin() * ray.b[k]));
            let other = Direction::new(along[2], along[1].atan2(along[0]));
            let (geometry, light) = (self.geometry(&other), incident(&other));
            for (k, i, q, p) in (0..72).map(|n| (n / 36, n / 9 % 4, n / 3 % 3, n % 3)) {
                sum[k][q][p] += 1.5 / 12.0 * geometry[i][q][p] * light[k][i];
            }
        }
        sum
    }

    /// The same emissivity from Bommier's (1997b) matrix, with the populations of Supriya et al. (2016, Eq. 1).
    fn slow(&self, ray: &Direction, x: f64) -> [f64; 4] {
        let Layer { damping: a, branching, field, .. } = self.layer;
        let shift = |c: &Component| if self.physics.effects.zeeman { c.shift * field.splitting } else { 0.0 };
        let precessing = |ratio: f64, order: f64| ratio / C::new(1.0, order * ratio * field.precession);
        let profile = |x: f64| C::new(x, a).w() / PI.sqrt();
        let cones: Vec<_> =
            gauss(20, 0.0, PI).into_iter().map(|(t, w)| (t, w * t.sin() / 2.0, self.cone(ray, t))).collect();
        let components = &self.atom.components;
        let pairs =
            || components.iter().flat_map(|c| components.iter().filter(|d| d.lower == c.lower).map(move |d| (c, d)));
        let population = |c: &Component| self.populations.as_ref().map_or(1.0, |l| l[c.lower]);

        // ∫ Φ J dx′ for each pair of absorbing components. The light is flat far out, where the profile has area 1.
        let absorbed = |c: &Component, d: &Component| -> C {
            let mean: [C; 2] =
                from_fn(|k| cones.iter().map(|(_, weight, light)| light[k][place(c)][place(d)] * weight).sum());
            let term = |y: f64| {
                0.1 * (profile(y - shift(c)) + profile(y - shift(d)).conj()) / 2.0
                    * (mean[0] * (spectra(y)[0] - 1.0) + mean[1] * spectra(y)[1])
            };
            (mean[0] + (-120..120).map(|k| term(0.1 * f64::from(k))).sum::<C>())
                * population(c)
                * c.amplitude
                * d.amplitude
        };
        let trace: C = components.iter().map(|c| absorbed(c, c)).sum();
        let mut emission = [[C::ZERO; 3]; 3];
        for (down, other_down) in pairs() {
            let order = down.upper as f64 - other_down.upper as f64;
            let (alpha, mut sum) = (precessing(branching.coherent, order), C::ZERO);
            let mut rho = if order == 0.0 {
                trace * (1.0 - branching.epsilon - branching.polarized) / self.atom.upper.len() as f64
            } else {
                C::ZERO
            };
            for (up, other_up) in pairs().filter(|(c, d)| (c.upper, d.upper) == (down.upper, other_down.upper)) {
                rho += (precessing(branching.polarized, order) - alpha) * absorbed(up, other_up);
                for (theta, weight, light) in &cones {
                    let ((s, c), y) = ((theta / 2.0).sin_cos(), x - shift(down));
                    let (dt, edge) = (0.1 * c, 2.0 * c * core_edge(a / c));
                    for t in (0..(12.0 / dt) as i32).map(|k| f64::from(k) * dt - 6.0) {
                        let kernel = (-t * t).exp() * dt / (PI * c) * (C::new(y - s * t, a) / c).w();
                        let absorbed = y - 2.0 * s * t + shift(up);
                        let share = if self.physics.domains().is_some() && (x + absorbed).abs() > edge {
                            branching.coherent.into()
                        } else {
                            alpha
                        };
                        let light: C =
                            (0..2).map(|k| light[k][place(up)][place(other_up)] * spectra(absorbed)[k]).sum();
                        sum += share * kernel * light * weight * population(up) * up.amplitude * other_up.amplitude;
                    }
                }
            }
            let amplitudes = self.atom.normalization() * down.amplitude * other_down.amplitude;
            emission[place(down)][place(other_down)] += amplitudes * (sum + rho * profile(x - shift(down)));
        }
        self.geometry(ray).map(|t| (0..9).map(|k| (t[k % 3][k / 3] * emission[k / 3][k % 3]).re / 2.0).sum())
    }

    /// The largest difference from the slow sum, relative to the intensity. The test light polarizes by over 1%.
    fn error(&self) -> f64 {
        let (ray, stokes) = (Direction::new(0.35, 1.1), if self.physics.by_sublevels() { 4 } else { 3 });
        let compare = |(fast, x): (&[f64; 4], f64)| {
            let slow = self.slow(&ray, x);
            assert!(slow[1].hypot(slow[2]) > 0.01 * slow[0], "{slow:?}");
            (0..stokes).map(|i| (fast[i] - slow[i]).abs() / slow[0]).fold(0.0, f64::max)
        };
        self.fast(&ray).iter().zip(EMITTED).map(compare).fold(0.0, f64::max)
    }

    fn aligned(mut self, populations: &[f64]) -> Self {
        (self.physics.theory, self.populations) = (Theory::PolarizedLowerLevel, Some(populations.to_vec()));
        self
    }
}

#[test]
fn hanle_zeeman_scattering_is_the_sum_over_pairs_of_directions() {
    for case in [case(0.0, 1.0, 0.0, 1.3, 55.0), case(0.5, 1.5, 0.8, 6.0, 110.0), case(1.0, 2.0, 0.3, 3.0, 40.0)] {
        let error = case.error();
        assert!(error < 5e-5, "{:?}: {error}", case.atom.transition);
    }
}

#[test]
fn weak_field_scattering_is_the_sum_over_pairs_of_directions() {
    for (domains, elastic_ratio, tolerance) in [(None, 0.8, 5e-5), (Some(Domains::Angular), 0.0, 1e-3)] {
        let mut case = case(0.5, 1.5, elastic_ratio, 1.3, 55.0);
        case.physics.theory = Theory::WeakField { type_three: TypeThree::Complete, domains };
        case.physics.effects = Effects { hanle: true, zeeman: false, magneto_optical: false };
        let error = case.error();
        assert!(error < tolerance, "{domains:?}: {error}");
    }
}

#[test]
fn an_aligned_lower_level_follows_its_matrix_with_and_without_a_field() {
    for hanle in [0.0, 2.0] {
        let error = case(1.0, 1.0, 0.0, hanle, 0.0).aligned(&[1.2, 0.6, 1.2]).error();
        assert!(error < 5e-5, "{hanle}: {error}");
    }
}

#[test]
fn the_aligned_matrix_has_the_unpolarized_and_the_field_free_limits() {
    let ray = Direction::new(0.35, 1.1);
    let distance = |a: Case, b: Case| {
        let difference = |(a, b): (&[f64; 4], [f64; 4])| (0..4).map(|i| (a[i] - b[i]).abs() / a[0]).fold(0.0, f64::max);
        a.fast(&ray).iter().zip(b.fast(&ray)).map(difference).fold(0.0, f64::max)
    };
    let (equal, unequal) = ([1.0; 3], [1.2, 0.6, 1.2]);
    let with = |hanle: f64| case(1.0, 2.0, 0.0, hanle, 0.0);
    assert!(distance(with(2.0).aligned(&equal), with(2.0)) < 1e-12);
    assert!(distance(with(2.0).aligned(&unequal), with(2.0)) > 1e-2);
    let mut field_free = with(0.0).aligned(&unequal);
    field_free.physics.effects = Effects { hanle: false, zeeman: false, magneto_optical: false };
    assert!(distance(with(1e-7).aligned(&unequal), field_free) < 1e-6);
}
