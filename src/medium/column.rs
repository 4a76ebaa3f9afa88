//! One column of a table, at any height between its rows.

use crate::numeric::Pchip;

/// What a column does between two rows.
#[derive(Clone, Copy, Debug)]
enum Piece {
    /// It follows the cubic.
    Cubic,
    /// Its logarithm does.
    Logarithmic,
    /// It goes from `value` at one end to 0 at the other, `zero`: along a straight line, times the exponential with
    /// which it was already falling.
    Fading { zero: f64, value: f64, fall: f64 },
}

/// A monotone cubic in height.
#[derive(Clone, Debug)]
pub(super) struct Column {
    /// For each interval: its kind, the place of its curve in `curves`, and the row at which that starts.
    pieces: Vec<(Piece, usize, usize)>,
    curves: Vec<Pchip>,
}

impl Column {
    /// Through `values` of either sign, which lie `widths` apart.
    pub fn signed(widths: &[f64], values: Vec<f64>) -> Self {
        Self { pieces: vec![(Piece::Cubic, 0, 0); widths.len()], curves: vec![Pchip::new(widths, values)] }
    }

    /// Through the logarithms of each run of positive `values`. A zero changes only the intervals beside it.
    pub fn positive(widths: &[f64], values: &[f64]) -> Self {
        let fading = |interval: usize| {
            let upper = values[interval] > 0.0;
            let (row, before) = if upper { (interval, interval.wrapping_sub(1)) } else { (interval + 1, interval + 2) };
            let earlier = values.get(before).filter(|earlier| **earlier > values[row] && values[row] > 0.0);
            let fall = earlier
                .map_or(0.0, |earlier| (earlier.ln() - values[row].ln()) * widths[interval] / widths[row.min(before)]);
            (Piece::Fading { zero: f64::from(upper), value: values[row], fall }, 0, 0)
        };
        let mut column = Self { pieces: (0..widths.len()).map(fading).collect(), curves: Vec::new() };
        let mut start = 0;
        for run in values.split(|value| *value <= 0.0) {
            if run.len() > 1 {
                let intervals = start..start + run.len() - 1;
                column.pieces[intervals.clone()].fill((Piece::Logarithmic, column.curves.len(), start));
                column.curves.push(Pchip::new(&widths[intervals], run.iter().map(|value| value.ln()).collect()));
            }
            start += run.len() + 1;
        }
        column
    }

    /// The value at the fraction `t` of an interval.
    pub fn at(&self, (interval, t): (usize, f64)) -> f64 {
        let (piece, curve, start) = self.pieces[interval];
        match piece {
            Piece::Cubic => self.curves[curve].at(interval - start, t),
            Piece::Logarithmic => self.curves[curve].at(interval - start, t).exp(),
            Piece::Fading { zero, value, fall } => {
                let left = (t - zero).abs();
                value * left * (fall * (left - 1.0)).exp()
            }
        }
    }
}
