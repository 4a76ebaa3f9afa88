//! A plane-parallel medium is the same after a turn about the vertical, or a reflection in a vertical plane.

use crate::request::{Medium, Request};

/// The direction of a field, in degrees.
#[derive(Clone, Copy, Default)]
pub struct Orientation {
    pub inclination: f64,
    pub azimuth: f64,
}

impl Orientation {
    /// Of a problem's first field.
    pub fn of(request: &Request) -> Self {
        let first =
            angles(&mut request.medium.clone()).first().map(|(inclination, azimuth)| [**inclination, **azimuth]);
        first.map(|[inclination, azimuth]| Self { inclination, azimuth }).unwrap_or_default()
    }
}

/// The inclination and the azimuth of every field among the keys.
fn angles(medium: &mut Medium) -> Vec<(&mut f64, &mut f64)> {
    match medium {
        Medium::Slab(slab) => slab.field.iter_mut().map(|f| (&mut f.inclination, &mut f.azimuth)).collect(),
        Medium::Atmosphere(keys) => {
            let nodes = keys.field_nodes.iter_mut().flatten().map(|f| (&mut f.inclination, &mut f.azimuth));
            nodes.chain(keys.field.iter_mut().map(|f| (&mut f.inclination, &mut f.azimuth))).collect()
        }
        Medium::Cloud(cloud) => {
            let fields = [&mut cloud.field].into_iter().chain(cloud.front.as_mut().map(|front| &mut front.field));
            fields.map(|f| (&mut f.inclination, &mut f.azimuth)).collect()
        }
    }
}

/// Turns the fields and the rays together, until the first field has this `azimuth`. If the problem is also `mirrored`,
/// U and V change sign: a field is an axial vector, so y → −y takes (B_x, B_y, B_z) to (−B_x, B_y, −B_z).
pub fn turn(request: &mut Request, azimuth: f64, mirrored: bool) {
    let (first, sign) = (Orientation::of(request).azimuth, if mirrored { -1.0 } else { 1.0 });
    if first == azimuth && !mirrored {
        return;
    }
    for (inclination, own) in angles(&mut request.medium) {
        *own = azimuth + sign * (*own - first);
        *inclination = if mirrored { 180.0 - *inclination } else { *inclination };
    }
    for ray in &mut request.output.rays {
        ray.azimuth = azimuth + sign * (ray.azimuth - first) + if mirrored { 180.0 } else { 0.0 };
    }
}
