//! The field and the flow that an atmosphere's keys give it height by height.

use crate::atom::{Vector, cartesian, polar};
use crate::numeric::between;
use crate::request::{Atmosphere, Bump, Quantity};

/// Values at ascending heights. Straight lines join them, and they are held beyond the ends.
#[derive(Clone, Debug)]
struct Joined<const N: usize> {
    heights: Vec<f64>,
    values: Vec<[f64; N]>,
}

impl<const N: usize> Joined<N> {
    fn new(nodes: impl Iterator<Item = (f64, [f64; N])>) -> Self {
        let mut nodes = Vec::from_iter(nodes);
        nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (heights, values) = nodes.into_iter().unzip();
        Self { heights, values }
    }

    fn at(&self, height: f64) -> Option<[f64; N]> {
        let place = between(&self.heights, height);
        (!self.values.is_empty()).then(|| std::array::from_fn(|k| place.with(|node| self.values[node][k])))
    }
}

/// `medium.fieldNodes` and `medium.velocityNodes`, with the bumps of a map of responses. They act between a table's rows
/// too, so the light is smooth in each of their numbers.
#[derive(Clone, Debug)]
pub struct Nodes {
    field: Joined<3>,
    velocity: Joined<1>,
    bumps: Vec<Bump>,
}

impl Nodes {
    /// For a table that has a field, or none.
    pub fn new(keys: &Atmosphere, tabulated_field: bool) -> Self {
        let nodes = keys.field_nodes.iter().flatten().map(|n| (n.height, [n.gauss, n.inclination, n.azimuth]));
        let mut field = Joined::new(nodes);
        for node in 1..field.values.len() {
            // The azimuth turns the short way.
            let turn = field.values[node][2] - field.values[node - 1][2];
            field.values[node][2] -= if turn.abs() > 180.0 { 360.0 * (turn / 360.0).round() } else { 0.0 };
        }
        // A vector has lost its azimuth if it is vertical, and its direction if it is 0. A bump needs them.
        let uniform = keys.field.filter(|field| field.gauss > 0.0 || !tabulated_field);
        if let Some(uniform) = uniform.filter(|_| field.values.is_empty() && !keys.bumps.is_empty()) {
            field = Joined { heights: vec![0.0], values: vec![[uniform.gauss, uniform.inclination, uniform.azimuth]] };
        }
        let velocity = Joined::new(keys.velocity_nodes.iter().flatten().map(|node| (node.height, [node.velocity])));
        Self { field, velocity, bumps: keys.bumps.clone() }
    }

    /// The field at a `height` where the table has this one.
    pub fn field(&self, height: f64, tabulated: Vector) -> Vector {
        let added = [Quantity::Gauss, Quantity::Inclination, Quantity::Azimuth];
        match (self.field.at(height), added.map(|quantity| Bump::sum(&self.bumps, quantity, height))) {
            (None, [0.0, 0.0, 0.0]) => tabulated,
            (own, added) => {
                let [gauss, inclination, azimuth] = own.unwrap_or_else(|| polar(tabulated));
                cartesian(gauss + added[0], inclination + added[1], azimuth + added[2])
            }
        }
    }

    /// The velocity at a `height` where the table has this one.
    pub fn velocity(&self, height: f64, [x, y, z]: Vector) -> Vector {
        let [added] = self.velocity.at(height).unwrap_or([0.0]);
        [x, y, z + added + Bump::sum(&self.bumps, Quantity::Velocity, height)]
    }
}
