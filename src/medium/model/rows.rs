//! What every reader of a plain model fills in, and the checks that turn it into a [`Model`].

use super::{Composition, Model, Scale, Stratum, TEMPERATURES};
use crate::Error;
use crate::atom::cartesian;
use crate::medium::constants::{BOLTZMANN, MASS_PER_HYDROGEN};
use crate::medium::text::units::*;
use crate::medium::text::{self, Column, MAX_ROWS, MAX_SPEED_KM_S, Record, at_line, cells, column};
use crate::request::text::excerpt;
use crate::request::within;
use std::f64::consts::LN_10;

/// What a file may say of the gas. Where several say the same, the first is used.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Temperature,
    Height,
    ColumnMass,
    LogColumnMass,
    OpticalDepth,
    LogOpticalDepth,
    Microturbulence,
    Electrons,
    ElectronPressure,
    Hydrogen,
    Density,
    Pressure,
    Field,
    Inclination,
    Azimuth,
    VelocityX,
    VelocityY,
    VelocityZ,
}

use Key::*;

/// The keys that give a depth, those that give the electrons, and those that give the amount of gas.
pub const DEPTHS: [Key; 5] = [Height, ColumnMass, LogColumnMass, OpticalDepth, LogOpticalDepth];
pub const CHARGES: [Key; 2] = [Electrons, ElectronPressure];
pub const AMOUNTS: [Key; 3] = [Hydrogen, Density, Pressure];

const LOG_COLUMN_MASS: Units = &[("", 1.0), ("2 cm g", 1.0)];
const RATIO: Units = &[("", 1.0), ("m", 1.0), ("nm", 1.0)];

/// The column of each [`Key`].
pub static COLUMNS: [Column; 18] = [
    column("temperature_K", "temperature temp t", TEMPERATURE, TEMPERATURES.0, TEMPERATURES.1),
    column("height_km", "height z h", HEIGHT, -1e7, 1e7),
    column("column_mass_g_cm2", "columnmass colmass cmass rhox m", COLUMN_MASS, 1e-15, 1e8),
    column("log_column_mass", "logcolumnmass logcolmass logcmass logm lgm", LOG_COLUMN_MASS, -15.0, 8.0),
    column("tau500", "tau500 tau5000 tau", RATIO, 1e-20, 1e6),
    column("log_tau500", "logtau500 logtau5000 logtau lgtau500 lgtau5 lgtau ltau500 ltau", RATIO, -20.0, 6.0),
    column("microturbulence_km_s", "microturbulence vmicro vmic vturb vt xi", SPEED, 0.0, 500.0),
    column("electron_density_cm3", "electrondensity electrons nelec ne", DENSITY, 1.0, 1e20),
    column("electron_pressure_dyn_cm2", "electronpressure pelec pe", PRESSURE, 1e-12, 1e9),
    column("hydrogen_density_cm3", "hydrogendensity nhtotal nhtot nh", DENSITY, 1e4, 1e21),
    column("density_g_cm3", "density massdensity rho", MASS_DENSITY, 1e-20, 1e-3),
    column("gas_pressure_dyn_cm2", "gaspressure pressure pgas pg p", PRESSURE, 1e-8, 1e10),
    column("field_gauss", "field b", FIELD, 0.0, 5e3),
    column("field_inclination_deg", "fieldinclination inclination", ANGLE, 0.0, 180.0),
    column("field_azimuth_deg", "fieldazimuth azimuth", ANGLE, -360.0, 360.0),
    column("velocity_x_km_s", "velocityx vx", SPEED, -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
    column("velocity_y_km_s", "velocityy vy", SPEED, -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
    column("velocity_z_km_s", "velocityz velocity vz", SPEED, -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
];

/// A line of a file, with its number from 1.
pub type Line<'a> = (usize, &'a str);

/// The lines of `text` that are neither empty nor comments.
pub fn filled_lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    (1..).zip(cells::lines(text)).filter(|(_, line)| !cells::is_blank(line))
}

/// The numbers that open a line. Fortran's fixed widths may leave no space before a minus sign.
pub fn numbers(line: &str) -> Vec<f64> {
    let mut numbers = Vec::new();
    for mut word in line.split_whitespace().map(|word| word.trim_end_matches(',')) {
        while !word.is_empty() {
            let joins = |(at, _): &(usize, &str)| word[..*at].ends_with(|c: char| c.is_ascii_digit());
            let joint = word.match_indices('-').find(joins).filter(|_| cells::number(word).is_none());
            let (first, rest) = word.split_at(joint.map_or(word.len(), |(at, _)| at));
            let Some(number) = cells::number(first) else { return numbers };
            numbers.push(number);
            word = rest;
        }
    }
    numbers
}

/// The numbers of a line that must have one of these `counts`. They stand for `what`.
pub fn exactly((number, line): Line, counts: &[usize], what: &str) -> Result<Vec<f64>, Error> {
    let values = numbers(line);
    if counts.contains(&values.len()) {
        return Ok(values);
    }
    let found = format!("found {} in `{}`", values.len(), excerpt(line.trim()));
    Err(at_line(number, format!("expected {} numbers ({what}), but {found}", counts[0])))
}

/// The count of depths that a file states.
pub fn depth_count(number: usize, count: f64) -> Result<usize, Error> {
    match count.fract() == 0.0 && (2.0..=MAX_ROWS as f64).contains(&count) {
        true => Ok(count as usize),
        false => Err(at_line(number, format!("the number of depths must be from 2 to {MAX_ROWS}, not {count}"))),
    }
}

/// The next `count` lines, which line `number` has promised.
pub fn promised<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    count: usize,
    number: usize,
) -> Result<Vec<Line<'a>>, Error> {
    let rows: Vec<Line> = lines.take(count).collect();
    if rows.len() < count {
        return Err(at_line(number, format!("{count} depths are announced, but the file ends after {}", rows.len())));
    }
    Ok(rows)
}

/// The refusal of a model that is not plane-parallel.
pub fn spherical(number: usize, format: &str) -> Error {
    at_line(number, format!("this is a spherical {format} model, and only plane-parallel ones are solved"))
}

/// A model as it is being read.
pub struct Rows {
    format: &'static str,
    /// With a value for each [`Key`], in our units, and 0 for what is not given.
    pub records: Vec<Record>,
    /// log₁₀ g in cm s⁻², and the line that gives it.
    pub log_gravity: Option<(usize, f64)>,
    pub composition: Composition,
    pub notes: Vec<String>,
}

impl Rows {
    pub fn new(format: &'static str) -> Self {
        let (records, notes) = (Vec::new(), Vec::new());
        Self { format, records, log_gravity: None, composition: Composition::default(), notes }
    }

    /// Adds the row on line `number`.
    pub fn push(&mut self, number: usize, given: &[(Key, f64)]) {
        let mut values = vec![0.0; COLUMNS.len()];
        given.iter().for_each(|(key, value)| values[*key as usize] = *value);
        self.records.push(Record { number, values });
    }

    fn has(&self, key: Key) -> bool {
        self.records.iter().any(|record| record.values[key as usize] != 0.0)
    }

    /// Checks the rows, whose depth is given by `depth`, and says what they hold.
    pub fn finish(mut self, depth: Key, warnings: &mut Vec<String>) -> Result<Model, Error> {
        if let Some(record) = self.records.get(MAX_ROWS) {
            return Err(at_line(record.number, format!("a table may have at most {MAX_ROWS} rows")));
        }
        for (index, column) in COLUMNS.iter().enumerate() {
            let values = || self.records.iter().map(|record| (record.number, record.values[index]));
            let used = index == Temperature as usize || index == depth as usize || values().any(|(_, v)| v != 0.0);
            for (number, value) in values().filter(|_| used) {
                let fault = |range| at_line(number, format!("{} {range}", column.quantity.name));
                within(value, column.min, column.max).map_err(fault)?;
            }
        }
        let gravity = self.log_gravity.map(|(number, log)| {
            within(log, -1.0, 9.0).map(|()| 10f64.powf(log)).map_err(|range| at_line(number, format!("log g {range}")))
        });
        let name = COLUMNS[depth as usize].quantity.name;
        match depth {
            Height => text::order_heights(&mut self.records, depth as usize, warnings)?,
            _ => text::order(&mut self.records, (depth as usize, name), |v| 1e-12 * v.abs().max(1e-20), warnings)?,
        }
        let scale = match depth {
            Height => Scale::Height,
            ColumnMass | LogColumnMass => Scale::ColumnMass,
            _ => Scale::OpticalDepth,
        };
        self.notes.insert(0, self.summary(scale));
        if !self.has(Microturbulence) {
            self.notes.push("The model has no microturbulence, so none is assumed.".into());
        }
        let Composition { metals, alpha } = self.composition;
        if metals != 0.0 || alpha != 0.0 {
            self.notes.push(format!("Solar abundances are scaled by [M/H] of {metals:+.2} and [α/Fe] of {alpha:+.2}."));
        }
        let strata = self.records.iter().map(|record| stratum(&record.values, depth)).collect();
        let Self { format, composition, notes, .. } = self;
        Ok(Model { format, scale, strata, gravity: gravity.transpose()?, composition, notes })
    }

    fn summary(&self, scale: Scale) -> String {
        let names = [
            (&[Temperature][..], "temperature"),
            (&[Electrons], "electron density"),
            (&[ElectronPressure], "electron pressure"),
            (&[Hydrogen], "total hydrogen density"),
            (&[Density], "mass density"),
            (&[Pressure], "gas pressure"),
            (&[Microturbulence], "microturbulence"),
            (&[VelocityX, VelocityY, VelocityZ], "velocity"),
            (&[Field], "magnetic field"),
        ];
        let held = names.iter().filter(|(keys, _)| keys.iter().any(|key| self.has(*key))).map(|(_, name)| *name);
        let scale = match scale {
            Scale::Height => "height",
            Scale::ColumnMass => "column-mass",
            Scale::OpticalDepth => "τ₅₀₀",
        };
        let (format, count, held) = (self.format, self.records.len(), held.collect::<Vec<_>>().join(", "));
        format!("Read {format} with {count} depths on a {scale} scale: {held}.")
    }
}

/// One row. Of the keys that say the same, a reader fills only one.
fn stratum(values: &[f64], depth: Key) -> Stratum {
    let value = |key: Key| values[key as usize];
    Stratum {
        depth: match depth {
            Height => -value(depth),
            LogColumnMass | LogOpticalDepth => LN_10 * value(depth),
            _ => value(depth).ln(),
        },
        temperature: value(Temperature),
        microturbulence: value(Microturbulence),
        electrons: value(Electrons) + value(ElectronPressure) / (BOLTZMANN * value(Temperature)),
        hydrogen: value(Hydrogen) + value(Density) / MASS_PER_HYDROGEN,
        pressure: value(Pressure),
        field: cartesian(value(Field), value(Inclination), value(Azimuth)),
        velocity: [VelocityX, VelocityY, VelocityZ].map(value),
    }
}
