//! The fields that the saturated Hanle effect cannot tell apart.
//!
//! There Q + iU goes as (3 cos²θ − 1) sin²Θ e^(2iΦ), and V as B cos Θ. Here θ is the field's angle from the vertical, and
//! Θ and Φ are its angles about the ray (Asensio Ramos, Trujillo Bueno & Landi Degl'Innocenti 2008).

use super::{Direction, Vector, cartesian, inner, polar};

/// Between two vectors, in degrees.
pub fn angle(a: Vector, b: Vector) -> f64 {
    let cosine = inner(a, b) / (inner(a, a) * inner(b, b)).sqrt().max(1e-300);
    cosine.clamp(-1.0, 1.0).acos().to_degrees()
}

/// The same as they are seen on the sky.
pub fn turn(a: Vector, b: Vector, ray: &Direction) -> f64 {
    let on_sky = |field: Vector| [inner(field, ray.a), inner(field, ray.b), 0.0];
    angle(on_sky(a), on_sky(b))
}

/// The unit vector `present` turned about the ray by 180°, and then, at each quarter turn, the Θ that come nearest to
/// its Q and U, with the length that keeps V.
pub fn guesses(present: Vector, ray: &Direction) -> Vec<Vector> {
    let [_, tilt, turn] = polar([ray.a, ray.b, ray.along].map(|axis| inner(present, axis)));
    let field = |length: f64, tilt: f64, turn: f64| -> Vector {
        let [a, b, along] = cartesian(length, tilt, turn);
        std::array::from_fn(|k| a * ray.a[k] + b * ray.b[k] + along * ray.along[k])
    };
    let linear =
        |tilt: f64, turn: f64| (3.0 * field(1.0, tilt, turn)[2].powi(2) - 1.0) * tilt.to_radians().sin().powi(2);
    let mut guesses = vec![field(1.0, tilt, turn + 180.0)];
    for (quarter, sign) in [(0.0, 1.0), (90.0, -1.0), (180.0, 1.0), (270.0, -1.0)] {
        let miss = |other: f64| (sign * linear(other, turn + quarter) - linear(tilt, turn)).abs();
        let is_nearest = |other: &f64| miss(*other) < miss(other - 0.5) && miss(*other) <= miss(other + 0.5);
        for other in (1..360).map(|step| f64::from(step) / 2.0).filter(is_nearest) {
            let length = (tilt.to_radians().cos() / other.to_radians().cos()).abs().clamp(0.25, 4.0);
            guesses.push(field(length, other, turn + quarter));
        }
    }
    guesses
}
