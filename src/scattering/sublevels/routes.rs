//! The terms of R_II between sublevels, and the frequency matrices into which they are summed.
//!
//! A photon is absorbed from the lower sublevel l and emitted into f, by way of u and u′. With c the dipole amplitudes,
//! N = 3 over the number of upper sublevels, q = M_u − M_l and p = M_u − M_f, Eqs. 1 and 3 of Supriya et al. (2016) are
//!
//! ```text
//! X_pp′(x) = N Σ_{l f u u′} α_uu′ ρ_ll c_uf c_u′f c_ul c_u′l ∫ ½ [R_u + R*_u′] J_qq′(x′) dx′,
//! R_u = R_II(x − x_uf, x′ − x_ul).
//! ```
//!
//! With ρ_ll = 1 this is Eq. 4 of Benedusi et al. (2022), and with u and u′ in any levels of a term it is that of Casini
//! et al. (2014) for a sharp lower term. Q = p − p′ = q − q′ is conserved, so however many sublevels there are, at most
//! 14 couplings join a J_qq′ to an X_pp′.

use super::hermitian::{IMAGINARY, REAL, parts};
use crate::atom::{Component, Element};
use crate::medium::Branching;
use crate::numeric::Banded;
use crate::scattering::{Setting, Theory};
use num_complex::Complex64;

/// The terms of the sum that take one element of J to one element of X, with α ρ_ll left out.
#[derive(Debug)]
pub struct Coupling {
    /// (p, p′).
    pub emitted: Element,
    /// (q, q′).
    pub absorbed: Element,
    /// l, if the populations differ.
    pub lower: Option<usize>,
    /// For each degree: the real part, and, unless Q = 0, the imaginary part.
    pub matrices: Vec<Vec<Banded>>,
}

/// One way from l to f, through one upper sublevel.
#[derive(Clone, Copy)]
struct Way {
    up: Component,
    down: Component,
    /// The places of its route, and of its x_uf in that.
    route: usize,
    centre: usize,
}

/// What one part of one R_u adds to one part of one coupling.
pub struct Share {
    /// The place of the R_u among its route's centres, and the part.
    pub from: [usize; 2],
    /// The place of the coupling, and the part.
    pub to: [usize; 2],
    pub weight: f64,
}

/// All the ways that have one Raman shift.
pub struct Route {
    /// x_ul − x_uf.
    pub raman: f64,
    /// The x_uf that differ.
    pub centres: Vec<f64>,
    pub shares: Vec<Share>,
}

/// The routes, and the couplings that they feed, which have no matrices yet.
pub fn routes(setting: Setting) -> (Vec<Route>, Vec<Coupling>) {
    let (mut routes, mut couplings, count) = (Vec::new(), Vec::new(), setting.atom.lower_count);
    for ends in 0..count * count {
        let ways = ways(setting, [ends / count, ends % count], &mut routes);
        for (own, other) in ways.iter().flat_map(|own| ways.iter().map(move |other| (own, other))) {
            // The elements with p < p′ are the conjugates, and are not stored.
            if own.down.q >= other.down.q && setting.interferes(own.up.upper, other.up.upper) {
                routes[own.route].add(setting, [own, other], &mut couplings);
            }
        }
    }
    (routes, couplings)
}

/// The place of the first of `items` that is `wanted`. If there is none, the `new` one is added.
fn place<T>(items: &mut Vec<T>, wanted: impl Fn(&T) -> bool, new: T) -> usize {
    items.iter().position(wanted).unwrap_or_else(|| {
        items.push(new);
        items.len() - 1
    })
}

/// The ways from one lower sublevel to another. They all take one of the `routes`.
fn ways(setting: Setting, [l, f]: [usize; 2], routes: &mut Vec<Route>) -> Vec<Way> {
    const ROUNDING: f64 = 1e-3;
    let from = |lower: usize| setting.optics.components.iter().filter(move |(component, _)| component.lower == lower);
    let mut ways: Vec<Way> = Vec::new();
    for &(up, absorbed) in from(l) {
        let Some(&(down, emitted)) = from(f).find(|(down, _)| down.upper == up.upper) else { continue };
        let raman = absorbed - emitted;
        let same = |route: &Route| (route.raman - raman).abs() <= ROUNDING * raman.abs();
        let new = Route { raman, centres: Vec::new(), shares: Vec::new() };
        let route = ways.first().map_or_else(|| place(routes, same, new), |first| first.route);
        ways.push(Way {
            up,
            down,
            route,
            centre: place(&mut routes[route].centres, |known| *known == emitted, emitted),
        });
    }
    ways
}

impl Route {
    /// Adds the term in which two ways interfere, or one does with itself.
    fn add(&mut self, setting: Setting, [own, other]: [&Way; 2], couplings: &mut Vec<Coupling>) {
        let (emitted, absorbed) = (Element(own.down.q, other.down.q), Element(own.up.q, other.up.q));
        let lower = (setting.physics.theory == Theory::PolarizedLowerLevel).then_some(own.up.lower);
        let same = |known: &Coupling| (known.emitted, known.absorbed, known.lower) == (emitted, absorbed, lower);
        let coupling = place(couplings, same, Coupling { emitted, absorbed, lower, matrices: Vec::new() });

        let [u, u_prime] = [own.up.upper, other.up.upper];
        let amplitudes = own.up.amplitude * own.down.amplitude * other.up.amplitude * other.down.amplitude;
        let weight = Branching::precessing(1.0, setting.alpha() * setting.optics.gap(u, u_prime))
            * (setting.atom.normalization() * amplitudes / 2.0);
        let dispersion = Complex64::I * f64::from(setting.disperses(u, u_prime));
        for (from, factor) in [
            ([own.centre, REAL], weight),
            ([other.centre, REAL], weight),
            ([own.centre, IMAGINARY], weight * dispersion),
            ([other.centre, IMAGINARY], -weight * dispersion),
        ] {
            for (part, weight) in [factor.re, factor.im].into_iter().enumerate().take(parts(emitted)) {
                if weight != 0.0 {
                    let to = [coupling, part];
                    let same = |known: &Share| (known.from, known.to) == (from, to);
                    let share = place(&mut self.shares, same, Share { from, to, weight: 0.0 });
                    self.shares[share].weight += weight;
                }
            }
        }
    }
}
