//! The free keys together: their bounds, and the fields that they make up.

use crate::Error;
use crate::atom::{Vector, cartesian, polar};
use crate::request::path::dotted;
use crate::request::text::{excerpt, short};
use crate::request::{Request, within};
use crate::solver::forward::{Key, Reach};
use std::collections::BTreeMap;

/// A value for each free key.
pub type Point = Vec<f64>;

/// The places among the free keys of one field's strength, inclination and azimuth.
#[derive(Clone, Copy, Default)]
pub struct FieldKeys {
    pub strength: Option<usize>,
    pub inclination: Option<usize>,
    pub azimuth: Option<usize>,
    /// Whether it may pass through the vertical. One of several heights may not, since its angles are interpolated.
    swings: bool,
}

impl FieldKeys {
    pub fn places(&self) -> [Option<usize>; 3] {
        [self.strength, self.inclination, self.azimuth]
    }

    /// The unit vector along it, if both its angles are free.
    pub fn direction(&self, point: &[f64]) -> Option<Vector> {
        Some(cartesian(1.0, point[self.inclination?], point[self.azimuth?]))
    }

    /// Points it along a `vector`, whose length is a factor on its strength.
    pub fn aim(&self, point: &mut [f64], vector: Vector) {
        let [length, inclination, azimuth] = polar(vector);
        let strength = self.strength.map_or(0.0, |place| point[place] * length);
        self.set(point, [strength, inclination, azimuth]);
    }

    /// Gives those of its keys that are free these `values`.
    pub fn set(&self, point: &mut [f64], values: [f64; 3]) {
        self.places()
            .into_iter()
            .zip(values)
            .for_each(|(place, value)| place.into_iter().for_each(|k| point[k] = value));
    }
}

/// Where a fit may go.
pub struct Space {
    pub keys: Vec<Key>,
    pub fields: Vec<FieldKeys>,
    /// The first guess.
    pub start: Point,
}

impl Space {
    /// The most keys that may be free.
    const MOST_KEYS: usize = 64;

    /// Also `problem` with each of the `free` keys written out.
    pub fn new(
        problem: &Request,
        free: &[String],
        bounds: &BTreeMap<String, [f64; 2]>,
    ) -> Result<(Self, Request), Error> {
        if free.len() > Self::MOST_KEYS {
            return Err(Error::invalid(
                "free",
                format!("has {} entries; the limit is {}", free.len(), Self::MOST_KEYS),
            ));
        }
        let (problem, mut keys) = Key::all(problem, "free", free)?;
        keys.iter_mut().filter(|key| key.name() == "azimuth").for_each(|key| key.bounds = [-180.0, 180.0]);
        for (path, &[least, most]) in bounds {
            let refusal = |message: String| Error::invalid(format!("bounds.{}", excerpt(path)), message);
            let key = keys.iter_mut().find(|key| dotted(&key.path) == dotted(path));
            let key = key.ok_or_else(|| refusal("is not among the `free` keys".into()))?;
            let [min, max] = if key.name() == "azimuth" { [-360.0, 360.0] } else { key.bounds };
            [least, most].into_iter().try_for_each(|bound| within(bound, min, max)).map_err(refusal)?;
            if least >= most {
                return Err(refusal(format!("must ascend, and {} is not below {}", short(least), short(most))));
            }
            key.bounds = [least, most];
            // Far below its usual values a key does nothing, and a search would waste most of its points there.
            let idle = least == 0.0 && key.usual[0] > 0.0 && key.usual[0] < most / 10.0;
            key.usual = [if idle { key.usual[0] } else { least }, most];
        }
        let mut fields = BTreeMap::<String, FieldKeys>::new();
        for (place, key) in keys.iter().enumerate() {
            let path = dotted(&key.path);
            let Some((owner, name)) = path.rsplit_once('.').filter(|(owner, _)| owner.contains("field")) else {
                continue;
            };
            let field = fields.entry(owner.into()).or_default();
            field.swings = owner.ends_with("field");
            match name {
                "inclination" => field.inclination = Some(place),
                "azimuth" => field.azimuth = Some(place),
                "height" => {}
                _ => field.strength = Some(place),
            }
        }
        let start = problem.numbers(free.iter().map(String::as_str)).into_iter().flatten().collect();
        let fields = fields.into_values().filter(|field| field.places() != [None; 3]).collect();
        let space = Self { keys, fields, start };
        Ok((Self { start: space.settled(space.start.clone()), ..space }, problem))
    }

    /// The most that its keys change.
    pub fn reach(&self) -> Reach {
        self.keys.iter().map(|key| key.reach).fold(Reach::Instrument, |a, b| if b > a { b } else { a })
    }

    pub fn all(&self) -> Vec<usize> {
        (0..self.keys.len()).collect()
    }

    /// Whether a key is an angle that may go all the way round.
    fn circles(&self, place: usize) -> bool {
        let Key { bounds: [least, most], .. } = self.keys[place];
        self.keys[place].name() == "azimuth" && most - least >= 360.0
    }

    /// The azimuth that turns half round as the key at this place passes through the vertical, if it can.
    fn pivot(&self, place: usize) -> Option<usize> {
        let field = self.fields.iter().find(|field| field.swings && field.inclination == Some(place))?;
        field.azimuth.filter(|azimuth| self.circles(*azimuth) && self.keys[place].bounds == [0.0, 180.0])
    }

    /// −1 if a key is at its lower bound, 1 if at its upper, and otherwise 0.
    pub fn side(&self, point: &[f64], place: usize) -> f64 {
        let [least, most] = self.keys[place].bounds;
        let is_bounded = !self.circles(place) && self.pivot(place).is_none();
        if is_bounded { f64::from(point[place] >= most) - f64::from(point[place] <= least) } else { 0.0 }
    }

    /// The same angles within their ranges, and any other value moved to the nearest bound.
    pub fn settled(&self, mut point: Point) -> Point {
        for (place, pivot) in self.all().into_iter().filter_map(|place| Some((place, self.pivot(place)?))) {
            let inclination = point[place].rem_euclid(360.0);
            point[place] = inclination.min(360.0 - inclination);
            point[pivot] += if inclination > 180.0 { 180.0 } else { 0.0 };
        }
        for (value, key) in point.iter_mut().zip(&self.keys) {
            let [least, most] = key.bounds;
            if key.name() == "azimuth" && !(least..=most).contains(value) {
                *value -= 360.0 * ((*value - least.midpoint(most)) / 360.0).round();
            }
            *value = value.clamp(least, most) + 0.0;
        }
        point
    }

    /// A `step` in each key's coordinate away from a point. A field that is wholly free moves along a straight line
    /// instead, which sets out the same way: V fixes its part along the ray, so the valleys of χ² are straight there.
    pub fn moved(&self, from: &[f64], step: &[f64]) -> Point {
        let along = |((key, value), step): ((&Key, &f64), &f64)| {
            if *step == 0.0 { *value } else { key.value(key.coordinate(*value) + step) }
        };
        let mut point = Vec::from_iter(self.keys.iter().zip(from).zip(step).map(along));
        for field in &self.fields {
            let [Some(strength), Some(inclination), Some(azimuth)] = field.places() else { continue };
            let [longer, down, round] =
                [strength, inclination, azimuth].map(|k| step[k] * self.keys[k].stretch(from[k]));
            let (length, theta, phi) = (from[strength], from[inclination], from[azimuth]);
            if self.pivot(inclination).is_some() && longer.abs() < 0.7 * length && [down, round] != [0.0; 2] {
                let parts = [
                    cartesian(length + longer, theta, phi),
                    cartesian(length * down.to_radians(), theta + 90.0, phi),
                    cartesian(length * round.to_radians() * theta.to_radians().sin(), 90.0, phi + 90.0),
                ];
                field.set(&mut point, polar([0, 1, 2].map(|axis| parts.iter().map(|part| part[axis]).sum())));
            }
        }
        self.settled(point)
    }

    /// From one point to another, in each key's coordinate. An azimuth takes the short way.
    pub fn offsets(&self, from: &[f64], to: &[f64]) -> Vec<f64> {
        let offset = |(place, key): (usize, &Key)| {
            let turns = if key.name() == "azimuth" { ((to[place] - from[place]) / 360.0).round() } else { 0.0 };
            key.coordinate(to[place] - 360.0 * turns) - key.coordinate(from[place])
        };
        self.keys.iter().enumerate().map(offset).collect()
    }

    /// The largest of those offsets among the keys of at least this `reach`. An azimuth counts less near the vertical.
    pub fn distance(&self, from: &[f64], to: &[f64], reach: Reach) -> f64 {
        let mut offsets = self.offsets(from, to);
        for (inclination, azimuth) in self.fields.iter().filter_map(|field| field.inclination.zip(field.azimuth)) {
            offsets[azimuth] *= from[inclination].midpoint(to[inclination]).to_radians().sin();
        }
        offsets.iter().zip(&self.keys).filter(|(_, key)| key.reach >= reach).fold(0.0, |most, (x, _)| x.abs().max(most))
    }

    /// By key path.
    pub fn named(&self, values: &[f64]) -> BTreeMap<String, f64> {
        self.keys.iter().map(|key| key.path.clone()).zip(values.iter().copied()).collect()
    }

    /// `problem` at a point.
    pub fn problem(&self, problem: &Request, point: &[f64]) -> Result<Request, Error> {
        problem.with(self.keys.iter().map(|key| key.path.as_str()).zip(point.iter().copied()))
    }
}

/// The value at a `share` of the way along a key's coordinate between two `ends`, to six digits.
pub fn along(key: &Key, ends: [f64; 2], share: f64) -> f64 {
    let [from, to] = ends.map(|end| key.coordinate(end));
    let value = key.value(from + share * (to - from));
    let digit = 10f64.powf((key.stretch(value) * 1e-5).log10().floor());
    let rounded =
        if digit < 1.0 { (value / digit).round() / digit.recip().round() } else { (value / digit).round() * digit };
    rounded.clamp(key.bounds[0], key.bounds[1]) + 0.0
}
