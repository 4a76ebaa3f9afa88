//! Where each element of J_qq′ and of the upper level's Z_uu′ is kept, as real spectra laid end to end.
//!
//! Both go row by row: first the real diagonal element, then the real and imaginary parts of the others.

use crate::atom::{Atom, COMPONENTS, FieldFrame};
use crate::numeric::Sparse;
use std::ops::Range;

/// An element of the upper level's matrix.
pub struct Pair {
    /// u.
    pub upper: usize,
    /// Q = u − u′.
    pub order: f64,
    /// Its first spectrum.
    pub spectrum: usize,
    /// The index of the pair (u′, u).
    pub mirror: usize,
}

/// What one Zeeman component (u, l) does together with a second, (u′, l).
pub struct Link {
    /// The first spectrum of Z_uu′.
    pub upper: usize,
    /// The first spectrum of J_qq′.
    pub light: usize,
    /// 1 if the two are the same, or else 2.
    pub spectra: usize,
    /// c_ul c_u′l.
    pub amplitude: f64,
}

/// The layout for one atom.
pub struct Coherences {
    /// The elements that dipole light can reach.
    pub pairs: Vec<Pair>,
    /// The spectra of each row u.
    pub upper_spectra: Vec<Range<usize>>,
    /// For each of the atom's components.
    pub links: Vec<Vec<Link>>,
}

impl Coherences {
    /// The spectra of J_qq′.
    pub const LIGHT_SPECTRA: usize = 15;

    /// The layout for `atom`.
    pub fn new(atom: &Atom) -> Self {
        let count = atom.upper_count;
        let row = |u: usize| std::iter::once(u).chain((0..count).filter(move |v| (1..=2).contains(&u.abs_diff(*v))));
        let elements: Vec<(usize, usize)> = (0..count).flat_map(|u| row(u).map(move |v| (u, v))).collect();
        let index = |element| elements.iter().position(|other| *other == element).unwrap_or(0);
        let (mut pairs, mut upper_spectra, mut spectrum) = (Vec::new(), vec![0..0; count], 0);
        for (u, v) in elements.iter().copied() {
            pairs.push(Pair { upper: u, order: u as f64 - v as f64, spectrum, mirror: index((v, u)) });
            let start = if u == v { spectrum } else { upper_spectra[u].start };
            spectrum += if u == v { 1 } else { 2 };
            upper_spectra[u] = start..spectrum;
        }
        let links = atom.components.iter().map(|own| {
            let link = |other: &crate::atom::Component| Link {
                upper: pairs[index((own.upper, other.upper))].spectrum,
                light: Self::light_spectra(own.q).start + [0, 1, 3][(other.q + 3 - own.q) % 3],
                spectra: if other.q == own.q { 1 } else { 2 },
                amplitude: own.amplitude * other.amplitude,
            };
            atom.components.iter().filter(|other| other.lower == own.lower).map(link).collect()
        });
        Self { links: links.collect(), pairs, upper_spectra }
    }

    /// The spectra of Z_uu′.
    pub fn spectra(&self) -> usize {
        self.upper_spectra.last().map_or(0, |row| row.end)
    }

    /// The spectra of one row of J_qq′.
    pub fn light_spectra(q: usize) -> Range<usize> {
        5 * q..5 * q + 5
    }

    /// From the nine components of a tensor to its spectra in a field's frame.
    pub fn rotation(frame: &FieldFrame) -> Sparse {
        Sparse::from_fn(Self::LIGHT_SPECTRA, COMPONENTS, |spectrum, n| {
            let (q, place) = (spectrum / 5, spectrum % 5);
            let element = frame.element(q, (q + place.div_ceil(2)) % 3, n);
            match (n, place) {
                (0, _) => f64::from(place == 0),
                (_, 2 | 4) => element.im,
                _ => element.re,
            }
        })
    }
}
