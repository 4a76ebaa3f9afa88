//! Plain models: how their gas is completed and heated, and the light that leaves them.

use crate::support::*;
use serde_json::{Value, json};
use std::ops::ControlFlow;
use stokeslab::request::LineName;
use stokeslab::solution::SolvedModel;
use stokeslab::{Progress, Solver};

const CALCIUM_K: f64 = 3934.777;
const IRON: f64 = 6304.23653;

/// A plain model with these columns.
fn table(columns: &[(&str, &Vec<f64>)]) -> String {
    let row = |n: usize| columns.iter().map(|(_, values)| values[n].to_string()).collect::<Vec<_>>().join(",");
    let headings = columns.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(",");
    [headings].into_iter().chain((0..columns[0].1.len()).map(row)).collect::<Vec<_>>().join("\n")
}

/// FAL-C with its heights, temperatures and microturbulence, and the columns that are `kept`.
fn fal_c(kept: &[&'static str]) -> String {
    let all = stokeslab::table::read(LineName::HAlpha.template()).unwrap().columns;
    let names = ["height_km", "temperature_K", "microturbulence_km_s"].iter().chain(kept);
    table(&names.map(|name| (*name, &all[name])).collect::<Vec<_>>())
}

fn gas(table: String) -> SolvedModel {
    step_one(json!({ "table": table, "line": "fe-i-6302" }))
}

/// A positive quantity of a model at a height.
fn at(model: &SolvedModel, values: &[f64], height: f64) -> f64 {
    let depths: Vec<f64> = model.height.iter().map(|height| -height).collect();
    interpolate(&depths, &logarithms(values), -height).exp()
}

#[test]
fn the_electrons_conserve_charge() {
    let (model, published) = (gas(fal_c(&["hydrogen_density_cm3"])), gas(LineName::HAlpha.template().into()));
    let others =
        |node: usize| (model.electron_density[node] - model.proton_density[node]) / model.hydrogen_density[node];
    let atoms = |abundances: &[f64]| abundances.iter().map(|abundance| 10f64.powf(abundance - 12.0)).sum::<f64>();
    assert_close(
        "at 1e5 K, two from each of He, C, N and O",
        others(0),
        2.0 * atoms(&[10.93, 8.43, 7.83, 8.69]),
        0.003,
    );
    // In the coolest gas the metals give them by Saha's law: the abundance, ionization energy in eV, and U⁺/U.
    let metals = [(7.60, 7.646, 1.98), (7.51, 8.152, 0.61), (7.50, 7.902, 1.58), (6.45, 5.986, 0.17)];
    let metals = metals.into_iter().chain([(6.34, 6.113, 1.94), (6.24, 5.139, 0.49), (6.22, 7.637, 0.34)]);
    let coolest =
        (0..model.height.len()).min_by(|a, b| model.temperature[*a].total_cmp(&model.temperature[*b])).unwrap();
    let (temperature, electrons) = (model.temperature[coolest], model.electron_density[coolest]);
    let given = metals.map(|(abundance, ev, weights): (f64, f64, f64)| {
        let ions = 4.829e15 * temperature.powf(1.5) / electrons * weights * (-11604.5 * ev / temperature).exp();
        atoms(&[abundance]) * ions / (1.0 + ions)
    });
    assert_close("at 4500 K, from Mg, Si, Fe, Al, Ca, Na and Ni", others(coolest), given.sum(), 0.02);
    for height in [0.0, 150.0, 300.0, 500.0] {
        let [own, published] = [&model, &published].map(|model| at(model, &model.electron_density, height));
        assert_close(&format!("FAL-C's own electrons at {height} km"), own, published, 0.15);
    }
}

#[test]
fn a_thin_chromosphere_converges_without_electrons_or_turbulence() {
    let rows = stokeslab::table::read(LineName::HAlpha.template()).unwrap().columns;
    let thin = rows["hydrogen_density_cm3"].iter().map(|density| 0.03 * density).collect();
    let [height, temperature] = ["height_km", "temperature_K"].map(|name| (name, &rows[name]));
    let model = gas(table(&[height, temperature, ("hydrogen_density_cm3", &thin)]));
    let ionized = |height: f64| at(&model, &model.proton_density, height) / at(&model, &model.hydrogen_density, height);
    assert!(ionized(500.0) < 0.01 && ionized(2230.0) > 0.99);
}

/// Without its turbulent pressure, FAL-C's chromosphere has too little gas for its electrons.
#[test]
fn the_gas_is_never_thinner_than_its_own_electrons_allow() {
    let rows = stokeslab::table::read(LineName::HAlpha.template()).unwrap().columns;
    let table = table(&["height_km", "temperature_K", "electron_density_cm3"].map(|name| (name, &rows[name])));
    let solution = solve(&json!({ "medium": { "kind": "atmosphere", "table": table, "line": "fe-i-6302" } }));
    assert!(solution.warnings.iter().any(|warning| warning.contains("as many electrons as fully ionized gas")));
    let model = solution.model.unwrap();
    assert!(model.electron_density.iter().zip(&model.hydrogen_density).all(|(ne, nh)| *ne < 1.2 * nh));
}

#[test]
fn an_isothermal_gas_falls_off_with_its_scale_height() {
    let model = gas("# log g = 4\nheight_km,temperature_K\n1500,4500\n700,4500\n-600,4500".into());
    // The mean mass of a particle of neutral solar gas is 1.2585 u.
    let scale_height = 1.380649e-16 * 4500.0 / (1.2585 * 1.660539e-24 * 1e4) / 1e5;
    let [low, high] = [-500.0, 1000.0].map(|height| at(&model, &model.hydrogen_density, height));
    assert_close("the scale height", 1500.0 / (low / high).ln(), scale_height, 1e-3);
    assert_close("τ₅₀₀ at 0 km", at(&model, &model.tau500, 0.0), 1.0, 0.02);
}

#[test]
fn the_three_depth_scales_give_the_same_light() {
    let wavelengths = [0.0, 0.08, 0.16, 0.3, 1.0, 5.0].map(|x| CALCIUM_K + x);
    let solve = |table: String| {
        let medium = json!({ "kind": "atmosphere", "table": table, "line": "ca-ii-k" });
        solve(&json!({ "medium": medium, "output": { "wavelengths": wavelengths } }))
    };
    let by_height = solve(LineName::HAlpha.template().into());
    let model = by_height.model.as_ref().unwrap();
    let rows = stokeslab::table::read(LineName::HAlpha.template()).unwrap().columns;
    let with_scale = |name: &str, scale: &[f64]| {
        let depths = rows["height_km"].iter().map(|height| at(model, scale, *height)).collect();
        let gas = rows.iter().filter(|(name, _)| **name != "height_km").map(|(name, values)| (*name, values));
        table(&gas.chain([(name, &depths)]).collect::<Vec<_>>())
    };
    let tau: Vec<f64> = model.tau500.iter().map(|tau| tau + 1e-10).collect();
    for (name, scale) in [("column_mass_g_cm2", &model.column_mass), ("tau500", &tau)] {
        STANDARD.assert(name, &(&solve(with_scale(name, scale)).rays[0]).into(), &(&by_height.rays[0]).into());
    }
}

#[test]
fn a_very_fine_grid_reaches_the_same_populations_from_its_coarser_start() {
    let table = include_str!("../cases/any-atmosphere/falc.atmos");
    let [cold, nested] = [3.5, 4.0].map(|depths| step_one_on(depths, json!({ "table": table, "line": "ca-i-4227" })));
    assert!(cold.height.len() < 320 && nested.height.len() > 320);
    for height in [300.0, 700.0, 1200.0, 1800.0] {
        let [cold, nested] = [&cold, &nested].map(|model| at(model, &model.levels[model.upper].departure, height));
        assert_close(&format!("the upper level at {height} km"), nested, cold, 0.005);
    }
}

fn heated(kelvin: f64) -> Value {
    let changes = [(600, 0.0), (1100, kelvin), (1600, kelvin), (2000, 0.0)];
    let changes = changes.map(|(height, kelvin)| json!({ "height": height, "kelvin": kelvin }));
    json!({
        "medium": { "kind": "atmosphere", "line": "ca-ii-k", "temperatureChange": changes },
        "output": { "rays": [{ "mu": 1 }, { "mu": 0.1 }], "wavelengths": [CALCIUM_K, CALCIUM_K + 0.14, CALCIUM_K + 5.0] },
    })
}

#[test]
fn a_hotter_chromosphere_has_more_electrons_and_a_brighter_core() {
    let mut solver = Solver::new();
    let [cool, _, hot] = [0.0, -300.0, 800.0].map(|kelvin| solver.solve_request(&request(&heated(kelvin))).unwrap());
    let (before, after) = (cool.model.as_ref().unwrap(), hot.model.as_ref().unwrap());
    let added = at(after, &after.temperature, 1300.0) - at(after, &after.original_temperature, 1300.0);
    assert_close("the heating", added, 800.0, 1e-3);
    let electrons =
        |height: f64| at(after, &after.electron_density, height) / at(before, &before.electron_density, height);
    assert!(electrons(1100.0) > 1.5 && (electrons(100.0) - 1.0).abs() < 0.01);
    let gain = |point: usize| hot.rays[0].i[point] / cool.rays[0].i[point];
    println!("the core, the peak and the wing gain {:.2}, {:.2} and {:.3}", gain(0), gain(1), gain(2));
    assert!(gain(0) > 1.2 && gain(1) > 1.5 && (gain(2) - 1.0).abs() < 0.005);
    STANDARD.assert("warm against cold", &(&hot.rays[1]).into(), &(&solve(&heated(800.0)).rays[1]).into());
}

#[test]
fn step_one_reports_its_progress_and_a_cancelled_solve_leaves_no_trace() {
    let (mut solver, mut shares) = (Solver::new(), Vec::new());
    let first = solver.solve_request_with(&request(&heated(200.0)), &mut |progress: Progress| {
        shares.push(progress.fraction);
        ControlFlow::Continue(())
    });
    assert!(shares[0] < 0.5 && shares.is_sorted(), "{shares:?}");
    let cancelled = solver.solve_request_with(&request(&heated(2000.0)), &mut |_| ControlFlow::Break(()));
    assert_eq!(cancelled.unwrap_err(), stokeslab::Error::Cancelled);
    let sodium =
        with(&heated(200.0), json!({ "medium": { "line": "na-i-d2" }, "output": { "wavelengths": [5891.6] } }));
    solver.solve_request(&request(&sodium)).unwrap();
    let again = solver.solve_request(&request(&heated(200.0))).unwrap();
    STANDARD.assert("after a cancel", &(&again.rays[1]).into(), &(&first.unwrap().rays[1]).into());
}

#[test]
fn heating_a_model_without_electrons_is_editing_its_file() {
    let mut rows = stokeslab::table::read(&fal_c(&["hydrogen_density_cm3"])).unwrap().columns;
    let solve = |rows: Vec<(&str, &Vec<f64>)>, changes: Value| {
        let medium = json!({ "table": table(&rows), "temperatureChange": changes });
        Stokes::from(&solve(&with(&heated(0.0), json!({ "medium": medium }))).rays[1])
    };
    let by_key = solve(rows.iter().map(|(k, v)| (*k, v)).collect(), json!([{ "height": 0, "kelvin": 300 }]));
    rows.get_mut("temperature_K").unwrap().iter_mut().for_each(|temperature| *temperature += 300.0);
    STANDARD.assert("300 K more", &by_key, &solve(rows.iter().map(|(k, v)| (*k, v)).collect(), json!([])));
}

#[test]
fn the_elastic_scale_multiplies_the_rate_in_tables_and_models() {
    for changes in [json!({}), json!({ "temperatureChange": [] })] {
        let rates = |scale: f64| {
            let medium =
                with(&json!({ "kind": "atmosphere", "line": "sr-i-4607", "elasticScale": scale }), changes.clone());
            let solution = solve(&json!({ "medium": medium, "output": { "table": true } }));
            let table = stokeslab::table::read(solution.table.as_ref().unwrap()).unwrap();
            (table.columns["elastic_rate_s"][40], peak(&Stokes::from(&solution.rays[0]).fractions()[0]))
        };
        let (own, halved) = (rates(1.0), rates(0.5));
        assert_close("the rate", halved.0, own.0 / 2.0, 1e-6);
        assert!(halved.1 > 1.1 * own.1);
    }
}

/// V = −Δλ_B g dI/dλ along a weak field, and Q has no part from scattering.
#[test]
fn lines_that_do_not_scatter_have_zeeman_polarization_only() {
    for (line, centre, lande, step) in
        [("fe-i-6302", IRON, 2.5, 1e-3), ("ca-ii-8542", 8544.43791, 1.1, 5e-3), ("h-alpha", 6564.69162, 1.0, 0.01)]
    {
        let wavelengths = [39.0, 40.0, 41.0].map(|steps| centre + steps * step);
        let solution = solve(&json!({
            "medium": { "kind": "atmosphere", "line": line, "field": { "gauss": 10, "inclination": 0 } },
            "output": { "rays": [{ "mu": 1 }, { "mu": 0.1 }], "wavelengths": wavelengths },
        }));
        assert!(matches!(&solution.warnings[..], [only] if only.contains("Zeeman polarization only")));
        let (ray, splitting) = (&solution.rays[0], 4.6686e-13 * centre * centre * 10.0);
        assert_close(line, ray.v[1], -splitting * lande * (ray.i[2] - ray.i[0]) / (2.0 * step), 0.02);
        assert!(peak(&Stokes::from(&solution.rays[1]).fractions()[0]) < 1e-4);
    }
}

#[test]
fn a_line_in_lte_vanishes_in_an_isothermal_gas() {
    let table = "height_km,temperature_K,hydrogen_density_cm3\n5000,5500,1e17\n0,5500,1e17";
    let medium = json!({ "kind": "atmosphere", "table": table, "line": "fe-i-6302" });
    let solution = solve(&json!({ "medium": medium, "output": { "wavelengths": [IRON, IRON + 0.5] } }));
    let wavenumber = 1e8 / IRON;
    let planck = 3.972891e-16 * wavenumber.powi(3) / (1.438777 * wavenumber / 5500.0).exp_m1();
    solution.rays[0].i.iter().for_each(|i| assert_close("I/B", *i, planck, 0.003));
}

#[test]
fn the_contributions_add_up_to_the_intensity() {
    for medium in [json!({}), json!({ "temperatureChange": [], "velocityGradient": 0.002 })] {
        let keys = with(&heated(0.0), json!({ "output": { "contributions": true } }));
        let medium = with(&json!({ "kind": "atmosphere", "line": "ca-ii-k" }), medium);
        for ray in solve(&json!({ "medium": medium, "output": keys["output"] })).rays {
            let contributions = ray.contributions.unwrap();
            for (by_height, i) in contributions.i.iter().zip(ray.i) {
                assert_close("the sum", -trapezoid(&contributions.height, by_height), i, 0.05);
            }
        }
    }
}
