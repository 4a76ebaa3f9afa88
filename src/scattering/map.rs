//! The redistribution function itself, to look at.

use super::angle::Angle;
use super::domains::{Domains, Edges, Span};
use super::incoherent::AtAngle;
use crate::Error;
use crate::atom::faddeeva;
use crate::numeric::gauss;
use crate::request::Magnetic;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// Which function to draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "MapRequest", optional_fields))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Request {
    /// Hummer's R_II or R_III.
    pub function: Function,
    /// a, from 0 to 1.
    pub damping: f64,
    /// The scattering angle Θ, from 1° to 179°. Left out: the average over all angles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub angle: Option<f64>,
    /// The form whose domains are wanted; `hanle-zeeman` has none of its own, and shows Bommier's.
    pub magnetic: Magnetic,
    /// For `hanle-cutoff` and `hanle-square`.
    pub cutoff: f64,
    /// x and x′ run from minus this to plus this, which is from 0.5 to 100.
    pub extent: f64,
    /// Points along each axis, from 3 to 401.
    pub points: usize,
}

impl Default for Request {
    fn default() -> Self {
        let magnetic = Magnetic::HanleDomains;
        Self {
            function: Function::TypeTwo,
            damping: 1e-3,
            angle: None,
            magnetic,
            cutoff: 3.0,
            extent: 6.0,
            points: 121,
        }
    }
}

/// The redistribution functions of Hummer (1962).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "MapFunction"))]
pub enum Function {
    /// Coherent in the atom's frame.
    #[serde(rename = "r-ii")]
    TypeTwo,
    /// Uncorrelated in the atom's frame.
    #[serde(rename = "r-iii")]
    TypeThree,
}

/// R(x, x′, Θ), with a row for each emitted x and a column for each absorbed x′.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RedistributionMap {
    /// The x, which are also the x′.
    pub frequencies: Vec<f64>,
    /// R. Its integral over x′ is φ(x).
    pub values: Vec<Vec<f64>>,
    /// Bommier's domain: 4 (core) or 5 (wing) for R_II; 1 (core), 2 (mixed) or 3 (wing) for R_III.
    pub domains: Vec<Vec<u8>>,
}

impl Request {
    fn validate(&self) -> Result<(), Error> {
        let ranges = [
            ("damping", self.damping, 0.0, 1.0),
            ("angle", self.angle.unwrap_or(90.0), 1.0, 179.0),
            ("cutoff", self.cutoff, 0.0, 1e3),
            ("extent", self.extent, 0.5, 100.0),
            ("points", self.points as f64, 3.0, 401.0),
        ];
        match ranges.into_iter().find(|(_, value, min, max)| !(min..=max).contains(&value)) {
            Some((key, value, min, max)) => {
                Err(Error::invalid(key, format!("must be from {min} to {max}, not {value}")))
            }
            None => Ok(()),
        }
    }

    /// The function at one angle, in radians.
    fn at_angle(&self, theta: f64, points: &[Span]) -> Vec<Vec<f64>> {
        if self.function == Function::TypeThree {
            let angle = Angle::new(theta.cos(), Vec::new(), None);
            let function =
                AtAngle::hummer(angle, self.damping, points.iter().map(|p| Span { width: 1.0, ..*p }).collect());
            return points.iter().map(|emitted| function.row(emitted.x, self.damping)).collect();
        }
        let (s, c) = (theta / 2.0).sin_cos();
        let value = |x: f64, y: f64| {
            (-((x - y) / (2.0 * s)).powi(2)).exp() * faddeeva((x + y) / (2.0 * c), self.damping / c).re
                / (PI * theta.sin())
        };
        points.iter().map(|emitted| points.iter().map(|absorbed| value(emitted.x, absorbed.x)).collect()).collect()
    }
}

/// Tabulates a redistribution function, and the Hanle domain of each point.
///
/// # Errors
/// [`Error::Invalid`] if a number is out of its range.
pub fn redistribution_map(request: &Request) -> Result<RedistributionMap, Error> {
    request.validate()?;
    let frequency = |k: usize| request.extent * (2.0 * k as f64 / (request.points - 1) as f64 - 1.0);
    let points: Vec<Span> = (0..request.points).map(|k| Span { x: frequency(k), width: 0.0 }).collect();
    let average =
        || gauss(24, 0.0, PI).into_iter().map(|(theta, weight)| (theta, weight * theta.sin() / 2.0)).collect();
    let mut values = vec![vec![0.0; points.len()]; points.len()];
    for (theta, weight) in request.angle.map_or_else(average, |angle| vec![(angle.to_radians(), 1.0)]) {
        let sums = values.iter_mut().flatten();
        sums.zip(request.at_angle(theta, &points).concat()).for_each(|(sum, value)| *sum += weight * value.max(0.0));
    }

    let domains = match request.magnetic {
        Magnetic::Hanle => Domains::Cutoff(f64::MAX),
        Magnetic::HanleCutoff => Domains::Cutoff(request.cutoff),
        Magnetic::HanleSquare => Domains::Square(request.cutoff),
        Magnetic::HanleAngularDomains if request.angle.is_some() => Domains::Angular,
        _ => Domains::Averaged,
    };
    let edges = Edges::new(domains, request.damping.max(1e-30), request.angle.unwrap_or(90.0).to_radians().cos());
    let domain = |emitted: Span, absorbed: Span| match (request.function, edges.incoherent(emitted, absorbed)) {
        (Function::TypeTwo, _) => 4 + u8::from(edges.coherent_core(emitted, absorbed) < 0.5),
        (_, [core, wing]) => 2 - u8::from(core >= 0.5) + u8::from(core < 0.5 && wing >= 0.5),
    };
    let domains =
        points.iter().map(|emitted| points.iter().map(|absorbed| domain(*emitted, *absorbed)).collect()).collect();
    Ok(RedistributionMap { frequencies: points.iter().map(|point| point.x).collect(), values, domains })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atom::profile;

    #[test]
    fn each_function_is_symmetric_and_integrates_to_the_voigt_profile() {
        for (function, angle) in
            [Function::TypeTwo, Function::TypeThree].into_iter().flat_map(|f| [(f, Some(60.0)), (f, None)])
        {
            let request = Request { function, angle, damping: 0.01, extent: 12.0, points: 401, ..Request::default() };
            let map = redistribution_map(&request).unwrap();
            for row in [200, 230, 260] {
                let integral = map.values[row].iter().sum::<f64>() * 0.06;
                assert!((integral / profile(map.frequencies[row], 0.01).re - 1.0).abs() < 5e-3, "{request:?} {row}");
                assert!((map.values[row][215] / map.values[215][row] - 1.0).abs() < 1e-3);
            }
            let expected = if function == Function::TypeTwo { [4, 5, 5] } else { [1, 2, 3] };
            assert_eq!([map.domains[200][200], map.domains[300][200], map.domains[300][300]], expected);
        }
    }
}
