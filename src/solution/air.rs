//! Wavelengths in air.

/// Below this wavelength, in Å, air is opaque and has no wavelength scale.
pub(crate) const VACUUM_ULTRAVIOLET: f64 = 2000.0;

/// The wavelength in standard air (15 °C, 101325 Pa, dry) of a vacuum wavelength above 2000 Å.
///
/// This is the IAU's convention: the refractive index of Birch & Downs (1994), as given by Morton (2000).
pub(crate) fn air_wavelength(vacuum_angstrom: f64) -> f64 {
    let wavenumber_squared = (1e4 / vacuum_angstrom).powi(2);
    let refractivity =
        8.34254e-5 + 2.406147e-2 / (130.0 - wavenumber_squared) + 1.5998e-4 / (38.9 - wavenumber_squared);
    vacuum_angstrom / (1.0 + refractivity)
}

/// The inverse of [`air_wavelength`]. Each step gains four digits.
pub(crate) fn vacuum_wavelength(air_angstrom: f64) -> f64 {
    (0..4).fold(air_angstrom, |vacuum, _| air_angstrom * (vacuum / air_wavelength(vacuum)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_lines_fall_at_their_air_wavelengths() {
        for (vacuum, air) in [(2796.352, 2795.528), (3934.777, 3933.663), (4227.918, 4226.728), (5891.583, 5889.951)] {
            assert!((air_wavelength(vacuum) - air).abs() < 1e-3, "{vacuum} Å gave {}", air_wavelength(vacuum));
            assert!((vacuum_wavelength(air_wavelength(vacuum)) - vacuum).abs() < 1e-10);
        }
    }
}
