//! What must hold for any bytes. `make fuzz` searches for exceptions, and `make test` runs the seeds and some mutants.

use serde_json::Value;
use stokeslab::Error;
use stokeslab::observation::{Hints, Noise, Reading, inspect, read};
use stokeslab::request::{Accuracy, Atmosphere, LIMITS, Line, LineName, Medium, Request, text};

/// The value, or `None` for a refusal, which must name a key and give a reason.
fn accepted<T>(outcome: Result<T, Error>) -> Option<T> {
    match outcome {
        Ok(value) => Some(value),
        Err(Error::Invalid { key, message }) if !key.is_empty() && !message.is_empty() => None,
        Err(error) => panic!("{error}"),
    }
}

/// Solves on the coarsest grids, which are quick. The numbers may be wrong there, but must be finite.
fn solve_roughly(mut request: Request) {
    let numerics = &mut request.numerics;
    (numerics.accuracy, numerics.estimate_error, numerics.max_iterations) = (Accuracy::Draft, false, Some(3));
    (numerics.depths, numerics.frequencies, numerics.inclinations) = (Some(9), Some(16), Some(2));
    (numerics.azimuths, numerics.legendre_degree) = (Some(4), Some(2));
    request.scattering.orders = request.scattering.orders.map(|orders| orders.min(3));
    request.output.rays.truncate(2);
    if let Some(solution) = accepted(stokeslab::solve_request(&request)) {
        // JSON has no NaN or infinity, and writes null for them.
        let mut numbers = serde_json::to_value(&solution).unwrap();
        numbers["warnings"] = 0.into();
        assert!(!numbers.to_string().contains("null"), "{numbers}");
    }
}

/// A problem file is refused, or can be saved and read back as it was.
pub fn problem(bytes: &[u8]) {
    if let Some(mut request) = accepted(Request::from_bytes(bytes)) {
        request.warnings.clear();
        assert_eq!(Request::from_json(&serde_json::to_string(&request).unwrap()), Ok(request));
    }
}

/// A table or a plain model is refused, or has whole columns from the top down and can be solved.
pub fn table(bytes: &[u8]) {
    let text = text::decode(bytes);
    let Some(contents) = accepted(stokeslab::table::read(&text)) else { return };
    let rows = contents.columns["temperature_K"].len();
    assert!(rows > 1 && contents.columns.values().all(|column| column.len() == rows));
    assert!(contents.columns.get("height_km").is_none_or(|heights| heights.is_sorted_by(|upper, lower| upper > lower)));
    let (mut request, mut atmosphere) = (Request::default(), Atmosphere::default());
    atmosphere.table = Some(text);
    atmosphere.line = contents.plain.map(|_| Line::Named(LineName::CaIIK));
    request.medium = Medium::Atmosphere(atmosphere);
    solve_roughly(request);
}

/// An observation is refused, or has finite numbers, reads the same with our guesses as answers, and survives being
/// saved as text. The second reading gives the three wavelengths that the seed of Hazel2 needs.
pub fn observation(bytes: &[u8]) {
    let (mut apart, hints) = (Reading::default(), Hints::default());
    apart.wavelengths = Some("10830\n10831\n10832".into());
    let inspected = |reading| accepted(inspect(bytes, &reading, &hints));
    let Some(found) = inspected(Reading::default()).or_else(|| inspected(apart)) else { return };
    assert_eq!(read(bytes, &found.reading, &hints).unwrap().0, found.observation);
    assert_eq!(read(found.text.as_bytes(), &Reading::default(), &hints).unwrap().0, found.observation);

    let mut noise = Noise::default();
    noise.window = Some([f64::MIN, f64::MAX]);
    let observation = accepted(found.observation.prepared(&noise, &[])).unwrap_or(found.observation);
    for ray in &observation.rays {
        assert!(ray.at.is_sorted_by(|a, b| a < b) && ray.at.iter().all(|at| at.is_finite()));
        for signal in ray.signals().into_iter().flatten() {
            assert!(signal.values.len() == ray.at.len() && signal.values.iter().flatten().all(|x| x.is_finite()));
            assert!(signal.sigma.iter().flatten().all(|&sigma| sigma > 0.0 && sigma.is_finite()));
        }
    }
}

/// Any numbers within their limits are solved, or refused. The first byte picks a problem, and each pair after it
/// one of that problem's keys and a value: an end of its range, or down to 25 decades below the top.
pub fn solve(bytes: &[u8]) {
    const PROBLEMS: [&str; 6] = [
        include_str!("../seeds/problems/slab.json"),
        include_str!("../seeds/problems/lower-level.json"),
        include_str!("../seeds/problems/atmosphere.json"),
        include_str!("../seeds/problems/doublet.json"),
        include_str!("../seeds/problems/observed-cloud.json"),
        include_str!("../seeds/problems/observed-nodes.json"),
    ];
    let Some((choice, changes)) = bytes.split_first() else { return };
    let mut keys: Value = serde_json::from_str(PROBLEMS[usize::from(*choice) % PROBLEMS.len()]).unwrap();
    for [key, size] in changes.as_chunks().0.iter().take(8) {
        let limit = LIMITS[usize::from(*key) % LIMITS.len()];
        let value = if *size == 255 { limit.min } else { limit.max * 10_f64.powf(f64::from(*size) / -10.0) };
        let place = format!("/{}", limit.key.replace("rays", "rays.0").replace("Nodes", "Nodes.0").replace('.', "/"));
        if let Some(place) = keys.pointer_mut(&place) {
            *(if place.is_array() { &mut place[0] } else { place }) = value.max(limit.min).into();
        }
    }
    if let Some(request) = accepted(Request::from_value(keys)) {
        solve_roughly(request);
    }
}
