//! The combinations of keys that the theory rules out, each with its reason.

use super::limits::check_ranges;
use super::text::short;
use super::*;
use crate::error::{Error, full_engine_only};

/// The largest ν_L/Δν_D for which the field-free populations of a polarized lower level still hold.
const WEAK_SPLITTING: f64 = 0.1;

const HALVES: &str = "must be a whole or half-integer number, such as 1 or 1.5";

/// Refuses `key` with `reason` if `wrong`.
pub(super) fn refuse(wrong: bool, key: &str, reason: &str) -> Result<(), Error> {
    if wrong { Err(Error::invalid(key, reason)) } else { Ok(()) }
}

impl Request {
    /// Checks that every number is within [`LIMITS`] and that the keys fit together. Every solve starts with this.
    pub fn validate(&self) -> Result<(), Error> {
        let keys = serde_json::to_value(self).map_err(|error| Error::invalid("problem", error.to_string()))?;
        check_ranges(&keys, "", &String::new)?;
        if let Medium::Cloud(_) = self.medium {
            self.validate_cloud()?;
        } else {
            self.validate_scattering_medium()?;
        }
        self.output.validate(&self.medium)?;
        self.output.validate_observing(&self.medium)
    }

    /// For a slab or an atmosphere.
    fn validate_scattering_medium(&self) -> Result<(), Error> {
        self.refuse_keys_of_clouds()?;
        let keys = self.transition.unwrap_or_default();
        let transition = keys.over(None);
        // An atmosphere's line may bring the other J, and is checked once it is read.
        if matches!(self.medium, Medium::Slab(_)) || keys.lower_j.and(keys.upper_j).is_some() {
            transition.validate()?;
        }
        match &self.medium {
            Medium::Slab(slab) => {
                if let Some(FineStructure { spin, .. }) = slab.fine_structure {
                    refuse((2.0 * spin).fract() != 0.0, "medium.fineStructure.spin", HALVES)?;
                    self.validate_multiplet(self.medium.has_field())?;
                }
                slab.validate(&transition, &self.scattering)?;
            }
            Medium::Atmosphere(atmosphere) => atmosphere.validate()?,
            Medium::Cloud(_) => {}
        }
        self.scattering.validate(self.medium.has_field())?;
        if self.lower_level() != LowerLevel::Unpolarized {
            self.validate_polarized_lower_level(&transition)?;
        }
        Ok(())
    }

    /// Checks the keys that a two-term atom rules out.
    pub(crate) fn validate_multiplet(&self, has_field: bool) -> Result<(), Error> {
        full_engine_only()?;
        let scattering = &self.scattering;
        refuse(
            self.transition.is_some_and(|keys| keys != TransitionKeys::default()),
            "transition",
            "a multiplet's L and S fix its levels; leave this key out",
        )?;
        refuse(
            self.lower_level() != LowerLevel::Unpolarized,
            "scattering.lowerLevel",
            "a multiplet is solved with an unpolarized lower level only",
        )?;
        refuse(
            scattering.type_three == TypeThree::Hummer,
            "scattering.typeThree",
            "Hummer's R_III is that of one line; a multiplet needs \"complete\"",
        )?;
        refuse(
            has_field && !matches!(scattering.magnetic, Magnetic::HanleZeeman | Magnetic::Hanle),
            "scattering.magnetic",
            "cut-offs and domains are those of one line; a multiplet in a field needs \"hanle-zeeman\" or \"hanle\"",
        )
    }

    /// The two-stage theory of Supriya et al. (2016) has no elastic collisions and no lower-level coherences.
    fn validate_polarized_lower_level(&self, transition: &Transition) -> Result<(), Error> {
        let scattering = &self.scattering;
        let Medium::Slab(slab) = &self.medium else {
            return refuse(true, "scattering.lowerLevel", "a polarized lower level is solved in slabs and clouds only");
        };
        refuse(
            scattering.orders.is_some(),
            "scattering.orders",
            "a polarized lower level is nonlinear in the radiation field, so it has no series of scattering orders",
        )?;
        refuse(
            scattering.type_three == TypeThree::Hummer,
            "scattering.typeThree",
            "the theory of a polarized lower level is collisionless, so it has no R_III; use \"complete\"",
        )?;
        refuse(
            slab.elastic_ratio > 0.0,
            "medium.elasticRatio",
            "the redistribution matrix with a polarized lower level is known only without elastic collisions; \
             use `lowerDepolarizingRatio` to depolarize the lower level",
        )?;
        let Some(field) = slab.field.filter(|field| !field.is_zero()) else { return Ok(()) };
        let coherences = "a field that is not vertical creates coherences in the lower level, which this theory \
                          lacks; use a vertical field or an unpolarized lower level";
        refuse(field.turbulent, "medium.field.turbulent", coherences)?;
        refuse(field.inclination % 180.0 != 0.0, "medium.field.inclination", coherences)?;
        refuse(
            scattering.magnetic != Magnetic::HanleZeeman,
            "scattering.magnetic",
            "with a polarized lower level, a field needs the full matrix; use \"hanle-zeeman\"",
        )?;
        let from_hanle = |hanle: f64| 2.0 * slab.damping * hanle * (1.0 - slab.epsilon) / transition.upper_lande.abs();
        let splitting = field.splitting.or(field.hanle.map(from_hanle)).unwrap_or(0.0);
        refuse(
            splitting > WEAK_SPLITTING,
            if field.hanle.is_some() { "medium.field.hanle" } else { "medium.field.splitting" },
            &format!(
                "the lower level's populations are found without a field, which holds up to a splitting of \
                 {WEAK_SPLITTING} Doppler widths; this field gives {splitting:.3}"
            ),
        )
    }
}

impl Transition {
    /// Checks the selection rules of an electric dipole transition.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let (lower, upper) = (self.lower_j, self.upper_j);
        refuse((2.0 * lower).fract() != 0.0, "transition.lowerJ", HALVES)?;
        refuse((2.0 * upper).fract() != 0.0, "transition.upperJ", HALVES)?;
        let step = (upper - lower).abs();
        refuse(
            !(step == 1.0 || (step == 0.0 && upper > 0.0)),
            "transition.upperJ",
            &format!("{lower} → {upper} is forbidden: a dipole transition changes J by 0 or 1, and is never 0 → 0"),
        )
    }
}

impl Medium {
    /// Whether the keys give the field a strength. A table may hold a field of its own.
    pub(crate) fn has_field(&self) -> bool {
        match self {
            Self::Slab(slab) => slab.field.is_some_and(|field| !field.is_zero()),
            Self::Atmosphere(keys) => {
                let nodes = keys.field_nodes.iter().flatten().map(|node| node.gauss);
                nodes.chain(keys.field.map(|field| field.gauss)).any(|gauss| gauss > 0.0)
            }
            Self::Cloud(cloud) => cloud.parts().any(|part| part.field.gauss > 0.0),
        }
    }
}

impl Slab {
    fn validate(&self, transition: &Transition, scattering: &Scattering) -> Result<(), Error> {
        let at_bottom = self.planck + self.planck_slope * self.thickness;
        refuse(
            at_bottom < -1e-12 * self.planck,
            "medium.planckSlope",
            &format!("makes the Planck function negative: planck + planckSlope · thickness = {}", short(at_bottom)),
        )?;
        let field = self.field.unwrap_or_default();
        refuse(
            field.hanle.is_some() && field.splitting.is_some(),
            "medium.field.splitting",
            "give either `hanle` or `splitting`: with the damping, each fixes the other",
        )?;
        let no_precession = transition.upper_j == 0.0 || transition.upper_lande == 0.0;
        refuse(
            field.hanle.is_some_and(|hanle| hanle > 0.0)
                && no_precession
                && scattering.magnetic == Magnetic::HanleZeeman,
            "medium.field.hanle",
            "an upper level with J = 0 or a Landé factor of 0 does not precess, so Γ cannot set the field; \
             use `splitting`",
        )
    }
}

impl Atmosphere {
    fn validate(&self) -> Result<(), Error> {
        full_engine_only()?;
        refuse(self.model.is_some() && self.table.is_some(), "medium.table", "give either `model` or `table`")?;
        refuse(
            self.table.is_none() && self.atom.is_none() && matches!(self.line, Some(Line::Custom(_))),
            "medium.line",
            "a built-in model has populations for the built-in lines only; another line needs its own `table` or `atom`",
        )?;
        let between = matches!(self.line, Some(Line::Between(_)));
        refuse(between && self.atom.is_none(), "medium.line", "`lower` and `upper` name a line of an `atom`; add one")?;
        self.validate_heights()?;
        self.atom.as_ref().map_or(Ok(()), |atom| atom.validate())
    }
}

impl Scattering {
    /// Checks the choices against each other, and against the presence of a magnetic field.
    pub(crate) fn validate(&self, has_field: bool) -> Result<(), Error> {
        refuse(
            self.magnetic == Magnetic::HanleAngularDomains && self.redistribution != Redistribution::AngleDependent,
            "scattering.magnetic",
            "these domains depend on the scattering angle; use \"angle-dependent\" redistribution, or \"hanle-domains\"",
        )?;
        let split = has_field && self.magnetic == Magnetic::HanleZeeman;
        let weak_field_only = "with a magnetic field this needs a weak-field form of `scattering.magnetic`: \"hanle\", \
                               \"hanle-cutoff\", \"hanle-square\", \"hanle-domains\" or \"hanle-angular-domains\"";
        refuse(split && self.type_three == TypeThree::Hummer, "scattering.typeThree", weak_field_only)?;
        refuse(split && self.orders.is_some(), "scattering.orders", weak_field_only)
    }
}

impl Output {
    fn validate(&self, medium: &Medium) -> Result<(), Error> {
        refuse(self.rays.is_empty(), "output.rays", "needs at least one ray")?;
        let is_slab = matches!(medium, Medium::Slab(_));
        let in_angstrom = "for an atmosphere or a cloud, use `wavelengths`";
        refuse(!is_slab && self.frequencies.is_some(), "output.frequencies", in_angstrom)?;
        refuse(is_slab && self.table, "output.table", "a slab has no table")?;
        refuse(is_slab && self.contributions, "output.contributions", "these are against height, which a slab lacks")?;
        let empty = "needs at least one entry; leave it out for an automatic grid";
        refuse(self.frequencies.as_ref().is_some_and(Vec::is_empty), "output.frequencies", empty)?;
        for (key, list) in [("output.wavelengths", &self.wavelengths), ("output.airWavelengths", &self.air_wavelengths)]
        {
            refuse(is_slab && list.is_some(), key, "a slab has none; use `frequencies`")?;
            refuse(list.as_ref().is_some_and(Vec::is_empty), key, empty)?;
        }
        let both = self.wavelengths.is_some() && self.air_wavelengths.is_some();
        refuse(both, "output.airWavelengths", "give either `wavelengths` or `airWavelengths`")?;
        let wavelength = Limit::of("output.wavelengths").filter(|_| !is_slab);
        for (n, &at) in self.depth_at.iter().flatten().enumerate() {
            if let Some(Err(range)) = wavelength.map(|limit| limit.check(at)) {
                return refuse(true, &format!("output.depthAt[{n}]"), &format!("is a wavelength in Å, and {range}"));
            }
        }
        Ok(())
    }
}
