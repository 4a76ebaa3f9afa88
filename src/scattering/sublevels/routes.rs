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
    /// That of its real part among the matrices of one degree. Unless Q = 0, the imaginary part follows.
    pub place: usize,
}

/// One way from l to f, through one upper sublevel.
struct Way {
    up: Component,
    down: Component,
    /// The place of its x_uf among its route's centres.
    centre: usize,
}

/// What one real kernel adds to one real matrix.
pub struct Share {
    /// Each of a route's centres has two: the real and the imaginary part of its R_u.
    pub kernel: usize,
    /// See [`Coupling::place`].
    pub matrix: usize,
    pub weight: f64,
}

/// All the ways that have one Raman shift.
pub struct Route {
    /// x_ul − x_uf.
    pub raman: f64,
    /// The places of its x_uf among [`Routes::centres`].
    pub centres: Vec<usize>,
    pub shares: Vec<Share>,
}

/// The whole sum at one depth.
pub struct Routes {
    /// The x_uf that differ, ascending.
    pub centres: Vec<f64>,
    pub routes: Vec<Route>,
    pub couplings: Vec<Coupling>,
}

/// The place of the first of `items` that is `wanted`. If there is none, the `new` one is added.
fn place<T>(items: &mut Vec<T>, wanted: impl Fn(&T) -> bool, new: T) -> usize {
    items.iter().position(wanted).unwrap_or_else(|| {
        items.push(new);
        items.len() - 1
    })
}

impl Routes {
    pub fn new(setting: Setting) -> Self {
        let mut centres: Vec<f64> = setting.optics.components.iter().map(|(_, centre)| *centre).collect();
        centres.sort_by(f64::total_cmp);
        centres.dedup();
        let (mut routes, count) =
            (Self { centres, routes: Vec::new(), couplings: Vec::new() }, setting.atom.lower_count);
        for ends in 0..count * count {
            let (route, ways) = routes.ways(setting, [ends / count, ends % count]);
            for (own, other) in ways.iter().flat_map(|own| ways.iter().map(move |other| (own, other))) {
                // The elements with p < p′ are the conjugates, and are not stored.
                if own.down.q >= other.down.q && setting.interferes(own.up.upper, other.up.upper) {
                    routes.add(setting, route, [own, other]);
                }
            }
        }
        routes
    }

    /// The real matrices of one degree.
    pub fn matrices(&self) -> usize {
        self.couplings.last().map_or(0, |last| last.place + parts(last.emitted))
    }

    /// The ways from one lower sublevel to another, and the place of their route.
    fn ways(&mut self, setting: Setting, [l, f]: [usize; 2]) -> (usize, Vec<Way>) {
        // Raman shifts that truly differ do so by a tenth at least.
        const ROUNDING: f64 = 1e-3;
        let from = |lower: usize| setting.optics.components.iter().filter(move |(c, _)| c.lower == lower);
        let (mut route, mut ways) = (0, Vec::new());
        for &(up, absorbed) in from(l) {
            let Some(&(down, emitted)) = from(f).find(|(down, _)| down.upper == up.upper) else { continue };
            if ways.is_empty() {
                let raman = absorbed - emitted;
                let same = |route: &Route| (route.raman - raman).abs() <= ROUNDING * raman.abs();
                route = place(&mut self.routes, same, Route { raman, centres: Vec::new(), shares: Vec::new() });
            }
            let centre = self.centres.partition_point(|known| *known < emitted);
            ways.push(Way {
                up,
                down,
                centre: place(&mut self.routes[route].centres, |known| *known == centre, centre),
            });
        }
        (route, ways)
    }

    /// Adds the term in which two ways of a `route` interfere, or one does with itself.
    fn add(&mut self, setting: Setting, route: usize, [own, other]: [&Way; 2]) {
        let (emitted, absorbed) = (Element(own.down.q, other.down.q), Element(own.up.q, other.up.q));
        let lower = (setting.physics.theory == Theory::PolarizedLowerLevel).then_some(own.up.lower);
        let same = |known: &Coupling| (known.emitted, known.absorbed, known.lower) == (emitted, absorbed, lower);
        let new = Coupling { emitted, absorbed, lower, place: self.matrices() };
        let coupling = place(&mut self.couplings, same, new);

        let [u, u_prime] = [own.up.upper, other.up.upper];
        let amplitudes = own.up.amplitude * own.down.amplitude * other.up.amplitude * other.down.amplitude;
        let weight = Branching::precessing(1.0, setting.alpha() * setting.optics.gap(u, u_prime))
            * (setting.atom.normalization() * amplitudes / 2.0);
        let dispersion = Complex64::new(0.0, f64::from(setting.disperses(u, u_prime))) * weight;
        let (shares, [own, other]) = (&mut self.routes[route].shares, [2 * own.centre, 2 * other.centre]);
        for (kernel, factor) in [
            (own + REAL, weight),
            (other + REAL, weight),
            (own + IMAGINARY, dispersion),
            (other + IMAGINARY, -dispersion),
        ] {
            for (part, weight) in [factor.re, factor.im].into_iter().enumerate().take(parts(emitted)) {
                let matrix = self.couplings[coupling].place + part;
                let same = |known: &Share| (known.kernel, known.matrix) == (kernel, matrix);
                let share = place(shares, same, Share { kernel, matrix, weight: 0.0 });
                shares[share].weight += weight;
            }
        }
        shares.retain(|share| share.weight != 0.0);
    }
}
