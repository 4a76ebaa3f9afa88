//! Why a Stokes parameter is zero.

use super::{Profiles, Vanishing};
use crate::request::{LowerLevel, Magnetic, Medium, Request};

/// A polarization below this share of the intensity is rounding error.
const NEGLIGIBLE: f64 = 1e-9;

/// The magnetic field, as one ray sees it.
#[derive(Clone, Copy, PartialEq)]
enum Field {
    Absent,
    Turbulent,
    /// From a table or of two clouds, so that it may point anywhere at each height.
    Varying,
    /// Vertical or not, and the cosine of its angle to the ray.
    Directed {
        vertical: bool,
        along_ray: f64,
    },
}

/// A reason for each of Q, U and V that is zero on this ray, where symmetry or the chosen theory makes it so.
pub(crate) fn vanishing(request: &Request, profiles: &Profiles) -> Vec<Vanishing> {
    let is_zero = |signal: &[f64]| signal.iter().zip(&profiles.i).all(|(p, i)| p.abs() <= NEGLIGIBLE * i.abs());
    let field = field(request, profiles);
    let dark = profiles.i.iter().all(|&i| i == 0.0).then_some("No light leaves the medium along this ray.");
    let linear = no_linear_polarization(request, field, profiles.mu);
    let reasons = [
        ("q", &profiles.q, linear),
        ("u", &profiles.u, no_u(request, field).or(linear)),
        ("v", &profiles.v, no_v(request, field)),
    ];
    let explained = reasons.into_iter().filter(|(_, signal, _)| is_zero(signal));
    explained
        .filter_map(|(stokes, _, reason)| Some(Vanishing { stokes: stokes.into(), reason: dark.or(reason)?.into() }))
        .collect()
}

fn field(request: &Request, ray: &Profiles) -> Field {
    let direction = match &request.medium {
        Medium::Slab(slab) => slab.field.map(|field| (field.turbulent, field.inclination, field.azimuth)),
        Medium::Atmosphere(keys) => {
            let directed = keys.field.is_none_or(|field| !field.turbulent);
            if directed && keys.field_nodes.iter().flatten().any(|node| node.gauss > 0.0) {
                return Field::Varying;
            }
            keys.field.map(|field| (field.turbulent, field.inclination, field.azimuth))
        }
        Medium::Cloud(cloud) => {
            let fields = cloud.parts().map(|part| part.field).filter(|field| field.gauss > 0.0);
            let mut directions = fields.map(|field| (false, field.inclination, field.azimuth));
            let first = directions.next();
            if directions.any(|other| Some(other) != first) {
                return Field::Varying;
            }
            first
        }
    };
    let table_may_have_one = || match &request.medium {
        Medium::Atmosphere(keys) => keys.table.as_ref().is_some_and(|text| text.to_ascii_lowercase().contains("gauss")),
        Medium::Slab(_) | Medium::Cloud(_) => false,
    };
    match direction.filter(|_| request.medium.has_field()) {
        None if !table_may_have_one() => Field::Absent,
        None if matches!(direction, Some((true, ..))) => Field::Turbulent,
        None => Field::Varying,
        Some((true, ..)) => Field::Turbulent,
        Some((false, inclination, azimuth)) => {
            let (sin, cos) = inclination.to_radians().sin_cos();
            let across = (1.0 - ray.mu * ray.mu).sqrt() * sin * (azimuth - ray.azimuth).to_radians().cos();
            Field::Directed { vertical: inclination % 180.0 == 0.0, along_ray: ray.mu * cos + across }
        }
    }
}

fn no_linear_polarization(request: &Request, field: Field, mu: f64) -> Option<&'static str> {
    if mu == 1.0 && !matches!(field, Field::Varying | Field::Directed { vertical: false, .. }) {
        return Some("Seen from straight above, the medium looks the same in every direction across the ray.");
    }
    let Medium::Slab(slab) = &request.medium else { return None };
    let transition = request.transition.unwrap_or_default().over(None);
    let lower_aligned = request.lower_level() != LowerLevel::Unpolarized && transition.lower_j >= 1.0;
    if slab.epsilon == 1.0 {
        Some("With ε = 1 every absorbed photon is destroyed, so there is no scattered light to be polarized.")
    } else if transition.upper_j < 1.0 && !lower_aligned {
        Some(
            "An upper level with J below 1 cannot be aligned, so the light that it scatters is not linearly polarized.",
        )
    } else {
        None
    }
}

fn no_u(request: &Request, field: Field) -> Option<&'static str> {
    match field {
        Field::Absent => Some(
            "With no magnetic field, the vertical plane through the ray is a mirror plane, \
             so light is polarized only along the limb or across it.",
        ),
        Field::Turbulent => {
            Some("A turbulent field has no preferred direction: it weakens the polarization, but cannot turn it.")
        }
        Field::Varying => None,
        Field::Directed { .. } if !request.scattering.effects.hanle => {
            Some("The Hanle effect, which would turn the plane of polarization, is switched off.")
        }
        Field::Directed { vertical: true, .. } => Some(
            "The atoms are aligned along the vertical, so precession about a vertical field leaves them as they are.",
        ),
        Field::Directed { along_ray, .. } => (along_ray.abs() < 1e-12).then_some(
            "The field is perpendicular to the vertical plane through the ray, which therefore stays a mirror plane.",
        ),
    }
}

fn no_v(request: &Request, field: Field) -> Option<&'static str> {
    match field {
        Field::Absent => Some("Circular polarization comes from the Zeeman effect, and there is no magnetic field."),
        Field::Turbulent => {
            Some("A turbulent field points toward the observer as often as away, so its circular polarization cancels.")
        }
        _ if request.scattering.magnetic != Magnetic::HanleZeeman => {
            Some("The weak-field forms leave out the Zeeman splitting, which is what makes circular polarization.")
        }
        _ if !request.scattering.effects.zeeman => {
            Some("The Zeeman effect, which makes circular polarization, is switched off.")
        }
        Field::Directed { along_ray, .. } if along_ray.abs() < 1e-12 => {
            Some("The field is perpendicular to the ray, and circular polarization needs a component along it.")
        }
        Field::Varying | Field::Directed { .. } => match &request.medium {
            Medium::Slab(slab) if slab.field?.hanle.is_some() && (slab.damping == 0.0 || slab.epsilon == 1.0) => Some(
                "With a = 0 or ε = 1, a finite Γ is a field too weak to split the line; set the splitting instead.",
            ),
            _ => None,
        },
    }
}
