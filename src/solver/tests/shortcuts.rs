//! Holds each shortcut that is taken for speed to the long way.

use super::{Discretization, Stokes, Task, distance, request, solve};
use crate::grid::{Moments, Symmetry};
use crate::numeric::{Lanes, Precision, scalars, scalars_mut};
use crate::scattering::Quadrature;
use crate::transfer::Transfer;
use serde_json::{Value, json};

/// A problem's equation, with its light by that and by the one that `lengthen` makes of it.
fn both_ways(mut keys: Value, accuracy: &str, lengthen: fn(&mut Quadrature)) -> (Quadrature, [Stokes; 2]) {
    keys["numerics"] = json!({ "accuracy": accuracy, "tolerance": 1e-6 });
    keys["output"] = json!({ "rays": [{ "mu": 0.3, "azimuth": 70 }] });
    let (request, medium) = request(keys);
    let short = Task::new(&request, &medium).discretize();
    let mut long = short.clone();
    lengthen(&mut long.quadrature);
    assert_ne!(short.quadrature, long.quadrature, "no shortcut is taken");
    let frequencies = short.scales.for_plotting(2);
    (short.quadrature, [short, long].map(|discrete| solve(&discrete, &request, &frequencies).0))
}

/// The largest difference in I, Q/I, U/I or V/I, over the peak of that.
fn share_of_peak([own, other]: &[Stokes; 2]) -> f64 {
    let profile = |light: &Stokes, i: usize| -> Vec<f64> {
        light[i].iter().zip(&light[0]).map(|(value, intensity)| value / if i == 0 { 1.0 } else { *intensity }).collect()
    };
    let share = |i: usize| {
        let (own, other) = (profile(own, i), profile(other, i));
        let peak = other.iter().fold(1e-9, |peak: f64, value| peak.max(value.abs()));
        own.iter().zip(other).map(|(own, other)| (own - other).abs() / peak).fold(0.0, f64::max)
    };
    (0..4).map(share).fold(0.0, f64::max)
}

fn sun(line: &str, gauss: f64, gradient: f64) -> Value {
    let field = json!({ "gauss": gauss, "inclination": 60 });
    json!({ "kind": "atmosphere", "line": line, "field": field, "velocityGradient": gradient })
}

#[test]
fn single_precision_changes_less_than_the_least_tolerance_that_takes_it() {
    let slab =
        |planck: f64, field: Value| json!({ "thickness": 1e7, "epsilon": 2e-7, "planck": planck, "field": field });
    let media = [
        sun("ca-i-4227", 20.0, 0.003),
        sun("mg-ii-k", 500.0, 0.0),
        slab(1e30, json!({ "splitting": 0.09, "inclination": 60 })),
        slab(1e-30, json!({ "splitting": 2e-5, "inclination": 60 })),
    ];
    for medium in media {
        let keys = json!({ "medium": medium, "scattering": { "redistribution": "angle-dependent" } });
        let (_, light) = both_ways(keys, "draft", |quadrature| quadrature.precision = Precision::Double);
        let (distance, share) = (distance(&light[0], &light[1]), share_of_peak(&light));
        println!("{distance:.1e} of I and {share:.1e} of a peak in {medium}");
        assert!(distance < 1e-6 && share < 1e-4);
    }
}

/// Each field is near an end of its order's range. Mg II k has Raman shifts.
#[test]
fn the_expansion_in_the_splitting_gives_the_light_of_the_whole_kernels() {
    let calcium = [(1.0, 2), (37.0, 2), (112.0, 3)].map(|case| ("ca-i-4227", case));
    let magnesium = [(1.0, 2), (35.0, 2), (106.0, 3)].map(|case| ("mg-ii-k", case));
    for (line, (gauss, order)) in calcium.into_iter().chain(magnesium) {
        for redistribution in ["angle-averaged", "angle-dependent"] {
            let keys = json!({ "medium": sun(line, gauss, 0.0), "scattering": { "redistribution": redistribution } });
            let (quadrature, light) = both_ways(keys, "draft", |quadrature| quadrature.expansion = None);
            let share = share_of_peak(&light);
            println!("{share:.1e} of a peak in {line}, {redistribution}, to order {:?}", quadrature.expansion);
            assert!(quadrature.expansion == Some(order) && share < 1e-4);
        }
    }
}

/// The edges of the domains take up to a third of `standard`'s promise, with any samples.
#[test]
fn a_slab_s_shared_samples_give_the_light_of_many_for_each_row() {
    for (redistribution, magnetic, most) in [
        ("angle-averaged", "hanle-domains", 1e-2),
        ("angle-averaged", "hanle", 1e-3),
        ("angle-dependent", "hanle", 1e-3),
    ] {
        let keys = json!({
            "medium": { "thickness": 1e4, "field": { "hanle": 1, "inclination": 30 } },
            "scattering": { "redistribution": redistribution, "magnetic": magnetic },
        });
        let lengthen = |own: &mut Quadrature| (own.is_uniform, own.density) = (false, 8.0 * own.density);
        let share = share_of_peak(&both_ways(keys, "standard", lengthen).1);
        println!("{share:.1e} of a peak, {redistribution}, {magnetic}");
        assert!(share < most);
    }
}

#[test]
fn two_scalar_equations_carry_the_light_of_an_aligned_lower_level() {
    let (request, medium) = request(json!({
        "medium": { "thickness": 300, "epsilon": 0.01, "illumination": { "polarization": 0.3 } },
        "transition": { "lowerJ": 1, "upperJ": 1 }, "scattering": { "lowerLevel": "polarized" },
        "numerics": { "accuracy": "draft", "tolerance": 1e-10 }, "output": { "rays": [{ "mu": 0.3 }] },
    }));
    let mut linear = Task::new(&request, &medium).discretize();
    let aligned = |node: usize| 0.3 / (1.0 + node as f64 / 10.0);
    let populations =
        (0..linear.nodes()).map(aligned).map(|excess| vec![1.0 + excess, 1.0 - 2.0 * excess, 1.0 + excess]);
    linear.set_lower_populations(&Vec::from_iter(populations)).unwrap();
    let symmetry = Symmetry { stokes: 4, ..linear.moments.symmetry };
    let general = Discretization { moments: Moments::new(symmetry, 0, 2), ..linear.clone() };
    assert!(linear.propagator().is_linear && !general.propagator().is_linear);
    let [linear, general] = [linear, general].map(|discrete| solve(&discrete, &request, &[0.0, 1.0, 2.5, 4.0]).0);
    let distance = distance(&linear, &general);
    assert!(distance < 1e-8, "{distance}");
}

#[test]
fn a_flow_s_shifts_are_the_same_whether_or_not_they_are_kept() {
    let (request, medium) =
        request(json!({ "medium": sun("ca-i-4227", 20.0, 0.004), "numerics": { "accuracy": "draft" } }));
    let discrete = Task::new(&request, &medium).discretize();
    let source = |node: usize, source: &mut [Lanes]| {
        scalars_mut(source).iter_mut().enumerate().for_each(|(k, value)| *value = (0.3 * (k + node) as f64).sin());
    };
    let [kept, fresh] = [true, false].map(|keeps| {
        let rings = discrete.sphere().rings(&discrete.inclinations, discrete.boundary);
        let transfer = Transfer::new(discrete.propagator(), rings, &discrete.frequencies, Precision::Double, keeps);
        transfer.apply(discrete.node_length(), &source, true, &|_, _| {})
    });
    assert!(scalars(&kept).iter().any(|value| value.abs() > 0.1) && kept == fresh);
}
