//! Holds the equilibrium to the plainest form of its equations, and to closed forms, for helium and for other atoms.

use super::model::{Model, Part};
use crate::atom::{clebsch_gordan, projections, unit_vector};
use crate::cloud::{MultiTermAtom, ObservedLine, Theory, describe, larmor};
use crate::medium::constants::LIGHT_SPEED;
use crate::request::{CloudField, CloudLine, Effects, Multiplet, Ray, SingleCloud, momenta};
use crate::solution::SolvedCloud;
use crate::solver::iterate::Monitor;
use crate::solver::report::multiplet::diagram;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use serde_json::json;
use std::f64::consts::TAU;
use std::ops::ControlFlow;

type Operator = DMatrix<Complex64>;

fn helium() -> MultiTermAtom {
    ObservedLine::named(CloudLine::HeI10830).atom.clone()
}

/// An atom whose `terms` are each an L, an energy and its levels, lit by a disc of this `brightness`.
fn atom(
    spin: f64,
    terms: &[(f64, f64, &[f64])],
    transitions: &[(usize, usize, f64)],
    brightness: f64,
) -> MultiTermAtom {
    let term =
        |(orbit, energy, levels): &(_, _, _)| json!({ "name": "", "orbit": orbit, "energy": energy, "levels": levels });
    let disc = json!({ "centre": brightness, "u": 0.8, "v": -0.2 });
    let transition =
        |(lower, upper, rate): &(_, _, _)| json!({ "lower": lower, "upper": upper, "rate": rate, "disc": disc });
    let (terms, transitions) =
        (Vec::from_iter(terms.iter().map(term)), Vec::from_iter(transitions.iter().map(transition)));
    serde_json::from_value(json!({ "spin": spin, "terms": terms, "transitions": transitions })).unwrap()
}

fn cloud(gauss: f64, inclination: f64, azimuth: f64) -> SingleCloud {
    SingleCloud { field: CloudField { gauss, inclination, azimuth }, ..SingleCloud::default() }
}

/// Seen in the atom's first transition.
fn solve<'a>(atom: &'a MultiTermAtom, keys: &SingleCloud) -> (Model<'a>, Part, SolvedCloud) {
    let line = ObservedLine { atom, transition: &atom.transitions[0] };
    let theory = Theory { effects: Effects::default(), paschen_back: true, unpolarized: None };
    let (model, listener) = (Model { line, theory, limits: Model::LIMITS }, &mut |_| ControlFlow::Continue(()));
    let part = model.part(keys, None, Monitor::new(model.limits, listener)).unwrap();
    assert!(part.atoms.history.converged);
    let described = describe(line, keys, &part.atoms.rates, &part.atoms.densities);
    (model, part, described)
}

/// The component of an angular momentum along `axis`.
fn momentum(j: f64, [x, y, z]: [f64; 3]) -> Operator {
    let ms = Vec::from_iter(projections(j));
    Operator::from_fn(ms.len(), ms.len(), |a, b| match ms[a] - ms[b] {
        0.0 => (z * ms[a]).into(),
        step @ (1.0 | -1.0) => Complex64::new(x, -step * y) * (j * (j + 1.0) - ms[a] * ms[b]).sqrt() / 2.0,
        _ => Complex64::ZERO,
    })
}

/// The states |J M⟩ of one level as columns, on |M_L⟩ ⊗ |M_S⟩.
fn level(orbit: f64, spin: f64, j: f64) -> Operator {
    let [ls, ss, ms] = [orbit, spin, j].map(|j| Vec::from_iter(projections(j)));
    Operator::from_fn(ls.len() * ss.len(), ms.len(), |row, column| {
        let (l, s) = (ls[row / ss.len()], ss[row % ss.len()]);
        if l + s == ms[column] { clebsch_gordan([orbit, spin, j], [l, s]).into() } else { Complex64::ZERO }
    })
}

/// Each term's ρ from Lindblad's equation, written whole on the uncoupled states about the vertical.
fn dense_equilibrium(atom: &MultiTermAtom, keys: &SingleCloud) -> Vec<Operator> {
    let (field, spins) = (unit_vector(keys.field.inclination, keys.field.azimuth), projections(atom.spin).count());
    let one = |size: usize| Operator::identity(size, size);
    let sizes = Vec::from_iter(atom.terms.iter().map(|term| projections(term.orbit).count() * spins));
    let start = |term: usize| sizes[..term].iter().map(|size| size * size).sum::<usize>();
    let mut rates = Operator::zeros(start(sizes.len()), start(sizes.len()));
    // Adds `factor` · A ρ B of the term `from` to the change of the term `to`.
    let mut add = |[to, from]: [usize; 2], factor: Complex64, a: &Operator, b: &Operator| {
        let block = b.transpose().kronecker(a) * factor;
        let mut place = rates.view_mut((start(to), start(from)), block.shape());
        place += block;
    };
    for (t, term) in atom.terms.iter().enumerate() {
        let moment = momentum(term.orbit, field).kronecker(&one(spins))
            + one(sizes[t] / spins).kronecker(&momentum(atom.spin, field)).scale(2.0);
        let levels = momenta(term.orbit, atom.spin).map(|j| level(term.orbit, atom.spin, j)).zip(&term.levels);
        let energy =
            levels.fold(moment.scale(larmor(keys)), |sum, (states, e)| sum + (&states * states.adjoint()).scale(*e));
        add([t, t], -Complex64::I * TAU * LIGHT_SPEED, &energy, &one(sizes[t]));
        add([t, t], Complex64::I * TAU * LIGHT_SPEED, &one(sizes[t]), &energy);
    }
    for transition in &atom.transitions {
        let ([lower, upper], light) = ([transition.lower, transition.upper], transition.disc.light_at(keys.height));
        let [l, u] = [lower, upper].map(|term| atom.terms[term].orbit);
        let ([ls, us], w) = ([l, u].map(|j| Vec::from_iter(projections(j))), light.anisotropy);
        for (q, shape) in [(-1.0, 1.0 + w / 2.0), (0.0, 1.0 - w), (1.0, 1.0 + w / 2.0)] {
            let photons = shape * light.mean * atom.central_occupation(transition);
            let amplitude =
                |a: usize, b: usize| f64::from(us[a] == ls[b] + q) * clebsch_gordan([l, 1.0, u], [ls[b], q]);
            let up = Operator::from_fn(us.len(), ls.len(), |a, b| amplitude(a, b).into()).kronecker(&one(spins));
            for (to, from, jump, weight) in [(lower, upper, up.adjoint(), 1.0 + photons), (upper, lower, up, photons)] {
                let (rate, loss) = (Complex64::from(weight * transition.rate), jump.adjoint() * &jump);
                add([to, from], rate, &jump, &jump.adjoint());
                add([from, from], -rate / 2.0, &loss, &one(sizes[from]));
                add([from, from], -rate / 2.0, &one(sizes[from]), &loss);
            }
        }
    }
    let trace = Vec::from_iter(sizes.iter().flat_map(|size| Vec::from(one(*size).data)));
    rates.row_mut(0).copy_from_slice(&trace);
    let all = rates.lu().solve(&DVector::from_fn(trace.len(), |n, _| f64::from(n == 0).into())).unwrap();
    let term =
        |(t, size): (usize, &usize)| Operator::from_column_slice(*size, *size, &all.as_slice()[start(t)..start(t + 1)]);
    sizes.iter().enumerate().map(term).collect()
}

#[test]
fn the_sweeps_solve_lindblads_equation() {
    // Like Ca II, with a metastable term between the other two; and a quintet whose first line keeps L.
    let calcium: [(_, _, &[f64]); 3] = [(0.0, 0.0, &[0.0]), (2.0, 13650.0, &[0.0, 0.06]), (1.0, 25191.0, &[0.0, 0.2])];
    let calcium = atom(0.5, &calcium, &[(0, 2, 1.4e8), (1, 2, 1.1e7)], 1e-5);
    let quintet = atom(2.0, &[(1.0, 0.0, &[0.0, 0.002, 0.005]), (1.0, 9e3, &[0.0, -0.01, 0.03])], &[(0, 1, 3e7)], 9e-5);
    let fields = [cloud(0.1, 70.0, 30.0), cloud(36.0, 120.0, -60.0), cloud(1228.0, 35.0, 200.0)];
    for (atom, keys) in [helium(), calcium, quintet].iter().flat_map(|atom| fields.map(|keys| (atom, keys))) {
        let field = unit_vector(keys.field.inclination, keys.field.azimuth);
        for ((ours, rho), term) in
            solve(atom, &keys).2.terms.iter().zip(dense_equilibrium(atom, &keys)).zip(&atom.terms)
        {
            for ours in &ours.levels {
                let (j, states) = (ours.j, level(term.orbit, atom.spin, ours.j));
                let (rho, square) = (states.adjoint() * &rho * states, (j * (j + 1.0)).max(1e-300));
                let mean = |operator: Operator| ((&rho * operator).trace() / rho.trace()).re;
                let norm = (5.0 / (square * (2.0 * j - 1.0) * (2.0 * j + 3.0))).sqrt();
                let aligned = |axis| if j < 1.0 { 0.0 } else { norm * (3.0 * mean(momentum(j, axis).pow(2)) - square) };
                let errors = [
                    ours.population / rho.trace().re - 1.0,
                    ours.alignment - aligned([0.0, 0.0, 1.0]),
                    ours.field_alignment - aligned(field),
                    ours.orientation - (3.0 / square).sqrt() * mean(momentum(j, field)),
                ];
                assert!(errors.iter().all(|error| error.abs() < 1e-8), "{errors:?} in {ours:?}, {:?}", keys.field);
            }
        }
    }
}

/// On the surface of a disc with no limb darkening, w = 0.
#[test]
fn isotropic_light_leaves_every_sublevel_alike_in_any_field() {
    let mut atom = helium();
    atom.transitions.iter_mut().for_each(|transition| (transition.disc.u, transition.disc.v) = (0.0, 0.0));
    for gauss in [0.0, 0.3, 36.0, 5000.0] {
        let keys = SingleCloud { height: 0.0, optical_depth: 100.0, damping: 1.0, ..cloud(gauss, 50.0, 20.0) };
        let (model, part, described) = solve(&atom, &keys);
        assert!(described.anisotropy.abs() < 1e-15);
        for transition in &atom.transitions {
            let photons = atom.central_occupation(transition) / 2.0;
            let [lower, upper] = [transition.lower, transition.upper].map(|term| &part.atoms.densities[term].0);
            let wanted = lower[[0, 0]].re * photons / (1.0 + photons);
            assert!(upper.indexed_iter().all(|((a, b), rho)| (rho / wanted - f64::from(a == b)).norm() < 1e-12));
        }
        // Kirchhoff's law: an opaque cloud is as bright as the mean of the light that falls on it, and unpolarized.
        let light = model.spectrum(&mut [&part].into_iter(), &Ray { mu: 0.6, azimuth: 0.0 }, &[10833.25]);
        assert!(
            light.iter().zip([0.5, 0.0, 0.0, 0.0]).all(|(ours, exact)| (ours[0] - exact).abs() < 1e-9),
            "{light:?}"
        );
    }
}

/// In faint light, a horizontal field leaves ¼ + ¾/(1 + 4Γ²) of an alignment, where Γ is its precession in a lifetime.
/// An upper level lives for 1/A, and the lower one of 1 → 0 until it absorbs.
#[test]
fn either_level_of_a_singlet_follows_the_hanle_formula() {
    const RATE: f64 = 1e7;
    for (term, [lower, upper]) in [(1, [0.0, 1.0]), (0, [1.0, 0.0])] {
        let mut atom = atom(0.0, &[(lower, 0.0, &[0.0]), (upper, 1e4, &[0.0])], &[(0, 1, RATE)], 1e-12);
        // The formula is of first order in w for the lower level.
        (atom.transitions[0].disc.u, atom.transitions[0].disc.v) = (1e-4, 0.0);
        let solved = |gauss: f64| solve(&atom, &SingleCloud { height: 0.0, ..cloud(gauss, 90.0, 40.0) }).2;
        let free = solved(0.0);
        let (alignment, lifetime) = (free.terms[term].levels[0].alignment, [3.0 / free.occupation, 1.0][term] / RATE);
        assert!((alignment * 2f64.sqrt() / free.anisotropy - [-1.0, 1.0][term]).abs() < 1e-4);
        for gamma in [0.1, 0.5, 3.0] {
            let gauss = gamma / (TAU * LIGHT_SPEED * larmor(&cloud(1.0, 0.0, 0.0)) * lifetime);
            let left = solved(gauss).terms[term].levels[0].alignment / alignment;
            assert!((left - 0.25 - 0.75 / (1.0 + 4.0 * gamma * gamma)).abs() < 1e-4, "Γ = {gamma}: {left}");
        }
    }
}

/// The fields in gauss, up to `end`, at which two sublevels of one of helium's terms with |ΔM| ≤ 2 cross.
pub fn helium_crossings(term: usize, end: f64) -> Vec<f64> {
    let (atom, per_gauss) = (helium(), larmor(&cloud(1.0, 0.0, 0.0)));
    let (terms, _) = Multiplet::new(atom.spin, [0.0, atom.terms[term].orbit], &atom.terms[term].levels);
    diagram(&terms, end * per_gauss, [1.0 / per_gauss, 1.0]).crossings.iter().map(|crossing| crossing.field).collect()
}

/// To the gauss, in Hazel2's fine structure. In 3d ³D more lie between 20 and 26 G.
#[test]
fn heliums_sublevels_cross_at_their_known_fields() {
    let (of_2p, of_3d) = (helium_crossings(1, 1700.0), helium_crossings(4, 100.0));
    let ours = [&of_2p[..], &of_3d[..1], &of_3d[of_3d.len() - 3..]].concat();
    let known = [564.0, 579.0, 1228.0, 1490.0, 1588.0, 20.0, 26.0, 36.0, 58.0];
    assert!(ours.len() == known.len() && ours.iter().zip(known).all(|(a, b)| (a - b).abs() < 1.0), "{ours:?}");
}
