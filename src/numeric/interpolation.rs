//! Monotone cubic interpolation.

/// The shape-preserving piecewise cubic of Fritsch & Carlson (1980), with the slopes of Fritsch & Butland (1984).
#[derive(Clone, Debug, PartialEq)]
pub struct Pchip {
    values: Vec<f64>,
    /// For each interval, the slopes at its two ends times its width.
    rises: Vec<[f64; 2]>,
}

impl Pchip {
    /// Through `values`, which lie `widths` apart.
    pub fn new(widths: &[f64], values: Vec<f64>) -> Self {
        let secants: Vec<f64> = values.windows(2).zip(widths).map(|(v, h)| (v[1] - v[0]) / h).collect();
        let slopes = Self::slopes(widths, &secants);
        Self { values, rises: slopes.windows(2).zip(widths).map(|(s, h)| [s[0] * h, s[1] * h]).collect() }
    }

    /// The slope at each point, from the width and the mean slope of each interval.
    pub fn slopes(widths: &[f64], secants: &[f64]) -> Vec<f64> {
        let last = widths.len() - 1;
        if last == 0 {
            return vec![secants[0]; 2];
        }
        let end = |own: usize, next: usize| {
            let slope = secants[own] + (secants[own] - secants[next]) * widths[own] / (widths[own] + widths[next]);
            if slope * secants[own] <= 0.0 { 0.0 } else { slope.abs().min(3.0 * secants[own].abs()).copysign(slope) }
        };
        let inner = (0..last).map(|k| {
            let (before, after) = (2.0 * widths[k + 1] + widths[k], widths[k + 1] + 2.0 * widths[k]);
            let monotone = secants[k] * secants[k + 1] > 0.0;
            if monotone { (before + after) / (before / secants[k] + after / secants[k + 1]) } else { 0.0 }
        });
        std::iter::once(end(0, 1)).chain(inner).chain([end(last, last - 1)]).collect()
    }

    /// The value at the fraction `t` of an interval.
    pub fn at(&self, interval: usize, t: f64) -> f64 {
        let (start, change) = (self.values[interval], self.values[interval + 1] - self.values[interval]);
        let [left, right] = self.rises[interval];
        start + t * (change + (1.0 - t) * ((left - change) * (1.0 - t) - (right - change) * t))
    }
}

/// A place between two points of a list.
#[derive(Clone, Copy)]
pub struct Between {
    /// The first of the two.
    pub before: usize,
    /// How far it is towards the second, from 0 to 1.
    pub share: f64,
}

/// The place of `x` among ascending `points`, held at their ends.
pub fn between(points: &[f64], x: f64) -> Between {
    if points.len() < 2 {
        return Between { before: 0, share: 0.0 };
    }
    let before = points.partition_point(|point| *point <= x).clamp(1, points.len() - 1) - 1;
    Between { before, share: ((x - points[before]) / (points[before + 1] - points[before])).clamp(0.0, 1.0) }
}

impl Between {
    /// The straight line through the two points' values.
    #[inline]
    pub fn with(self, value: impl Fn(usize) -> f64) -> f64 {
        let start = value(self.before);
        if self.share == 0.0 { start } else { (1.0 - self.share) * start + self.share * value(self.before + 1) }
    }

    /// The same from a list of values.
    #[inline]
    pub fn of(self, values: &[f64]) -> f64 {
        self.with(|point| values[point])
    }
}
