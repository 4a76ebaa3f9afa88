//! The combinations that an instrument, responses, and values at heights rule out.

use super::validate::refuse;
use super::*;
use crate::error::{Error, full_engine_only};

/// Refuses the list at `key` if two of its `heights` are the same.
fn distinct_heights(key: &str, entry: &str, heights: &[f64]) -> Result<(), Error> {
    heights.iter().enumerate().try_for_each(|(n, height)| {
        let repeated = heights[..n].iter().any(|earlier| (earlier - height).abs() < 1e-3);
        refuse(repeated, &format!("{key}[{n}]{entry}"), "repeats an earlier height")
    })
}

impl Atmosphere {
    pub(super) fn validate_heights(&self) -> Result<(), Error> {
        let lists = [
            ("medium.temperatureChange", Vec::from_iter(self.temperature_change.iter().flatten().map(|n| n.height))),
            ("medium.fieldNodes", self.field_nodes.iter().flatten().map(|node| node.height).collect()),
            ("medium.velocityNodes", self.velocity_nodes.iter().flatten().map(|node| node.height).collect()),
        ];
        lists.iter().try_for_each(|(key, heights)| distinct_heights(key, ".height", heights))?;
        refuse(
            !lists[1].1.is_empty() && self.field.is_some_and(|field| field.gauss > 0.0),
            "medium.fieldNodes",
            "give either these or a strength in `field`",
        )
    }
}

impl Output {
    /// Whether it asks for more than the light as it leaves the medium.
    pub(crate) fn is_observed(&self) -> bool {
        let asked = self.instrument.is_some() || self.responses.is_some() || self.response_maps.is_some();
        asked && full_engine_only().is_ok()
    }

    pub(super) fn validate_observing(&self, medium: &Medium) -> Result<(), Error> {
        if let Some(heights) = self.response_heights.as_ref().filter(|_| full_engine_only().is_ok()) {
            refuse(heights.is_empty(), "output.responseHeights", "needs at least one; leave it out for a dozen")?;
            distinct_heights("output.responseHeights", "", heights)?;
        }
        if !self.is_observed() {
            return Ok(());
        }
        refuse(
            self.response_maps.as_ref().is_some_and(|maps| !maps.is_empty())
                && !matches!(medium, Medium::Atmosphere(_)),
            "output.responseMaps",
            "these are against height, which only an atmosphere has; use `responses`",
        )?;
        let Some(instrument) = &self.instrument else { return Ok(()) };
        refuse(
            matches!(medium, Medium::Slab(_)) && instrument.resolving_power.is_some(),
            "output.instrument.resolvingPower",
            "a slab has no wavelengths; use `macroturbulence`, which is in its Doppler widths",
        )?;
        let Some(profile) = &instrument.profile else { return Ok(()) };
        refuse(profile.len() < 2, "output.instrument.profile", "needs at least two entries")?;
        let (mut area, mut whole) = (0.0, 0.0);
        for (n, pair) in (1..).zip(profile.windows(2)) {
            let (key, width) = (format!("output.instrument.profile[{n}].offset"), pair[1].offset - pair[0].offset);
            refuse(width < 1e-7, &key, "must be greater than the one before")?;
            area += width * (pair[0].weight + pair[1].weight);
            whole += width * (pair[0].weight.abs() + pair[1].weight.abs());
        }
        refuse(area <= 1e-3 * whole, "output.instrument.profile", "must have a positive area")
    }
}
