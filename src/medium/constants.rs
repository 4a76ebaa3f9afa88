//! Constants of nature and of the solar mixture, in cgs units unless named otherwise.

pub const LIGHT_SPEED_KM_S: f64 = 299_792.458;
pub const LIGHT_SPEED: f64 = LIGHT_SPEED_KM_S * CM_PER_KM;
pub const PLANCK: f64 = 6.626_070_15e-27;
pub const BOLTZMANN: f64 = 1.380_649e-16;
pub const ATOMIC_MASS: f64 = 1.660_539_066_6e-24;
/// hc/k, in cm K.
pub const SECOND_RADIATION: f64 = PLANCK * LIGHT_SPEED / BOLTZMANN;
pub const LARMOR_HZ_PER_GAUSS: f64 = 1.399_624_49e6;
pub const CM_PER_KM: f64 = 1e5;
pub const CM_PER_ANGSTROM: f64 = 1e-8;

/// The mass and the nuclei of all elements for each of hydrogen (Asplund et al. 2009).
pub const MASS_PER_HYDROGEN: f64 = 1.36693 * ATOMIC_MASS;
pub const NUCLEI_PER_HYDROGEN: f64 = 1.08616;

/// The Doppler width in km/s, for an atom of `mass` in u.
pub fn doppler_speed(temperature: f64, mass: f64, microturbulence: f64) -> f64 {
    let thermal_square = 2.0 * BOLTZMANN * temperature / (mass * ATOMIC_MASS) / CM_PER_KM.powi(2);
    (thermal_square + microturbulence.powi(2)).sqrt()
}

/// 2hν³/c² at a wavenumber.
pub fn planck_scale(wavenumber: f64) -> f64 {
    2.0 * PLANCK * LIGHT_SPEED * wavenumber.powi(3)
}
