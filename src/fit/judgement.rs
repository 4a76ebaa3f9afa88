//! From a minimum to a solution: its errors, and what they are worth.

use super::data::Part;
use super::descent::Minimum;
use super::model::Trial;
use super::setup::Setup;
use super::{AmbiguityName, FitSolution};
use crate::Error;
use crate::atom::{Direction, ambiguity, inner};
use crate::request::Ray;
use crate::request::text::short;
use nalgebra::{DMatrix, DVector};

impl Setup {
    /// What can be said of a point with no derivatives.
    pub fn bare_solution(&self, trial: &Trial) -> Result<FitSolution, Error> {
        let (rays, chi_squares) = self.data.compare(&self.observation, &trial.light);
        Ok(FitSolution {
            values: self.space.named(&trial.point),
            chi_square: trial.chi_square / self.data.count(Part::All) as f64,
            problem: self.space.problem(&self.problem, &trial.point)?,
            explains: true,
            chi_squares,
            rays,
            ..FitSolution::default()
        })
    }

    /// One of the minima, beside the `best`. The Hanle effect may be `saturated` in the one and in the other.
    pub fn solution(&self, minimum: &Minimum, best: &Trial, saturated: [bool; 2]) -> Result<FitSolution, Error> {
        let (space, point, count) = (&self.space, &minimum.trial.point, self.space.keys.len());
        let covariance = self.covariance(&minimum.curvature);
        let deviations = covariance.diagonal().map(f64::sqrt);
        let errors = Vec::from_iter((0..count).map(|k| deviations[k] * space.keys[k].stretch(point[k])));
        let correlation = |i: usize, j: usize| (covariance[(i, j)] / (deviations[i] * deviations[j])).clamp(-1.0, 1.0);
        let paths = |chosen: &dyn Fn(usize) -> bool| {
            (0..count).filter(|k| chosen(*k)).map(|k| space.keys[k].path.clone()).collect()
        };
        let (excess, level) =
            (minimum.trial.chi_square - best.chi_square, best.chi_square / self.data.count(Part::All) as f64);
        let mut solution = FitSolution {
            errors: space.named(&errors),
            correlations: (0..count)
                .map(|i| (0..count).map(|j| if i == j { 1.0 } else { correlation(i, j) }).collect())
                .collect(),
            excess,
            // This is within 3% of the 99.73% point of χ² for 2 to 20 keys.
            explains: excess <= ((count as f64).sqrt() + 2.0).powi(2) * level.max(1.0),
            converged: minimum.converged,
            at_bound: paths(&|k| space.side(point, k) != 0.0),
            undetermined: paths(&|k| deviations[k] > 1.0),
            saturated: saturated[0],
            ..self.bare_solution(&minimum.trial)?
        };
        let (ray, both) = (solution.problem.output.rays[0], saturated == [true; 2]);
        (solution.turn, solution.ambiguity) = self.relation([&best.point, point], ray, both);
        solution.warnings = self.warnings(&solution);
        Ok(solution)
    }

    /// (JᵀJ)⁻¹ in the keys' coordinates. The width of the bounds enters as a weak prior, so it is finite.
    fn covariance(&self, curvature: &DMatrix<f64>) -> DMatrix<f64> {
        let width = |k: usize| {
            let [least, most] = self.space.keys[k].bounds.map(|bound| self.space.keys[k].coordinate(bound));
            (most - least).clamp(3.0, 100.0)
        };
        let prior = DVector::from_fn(curvature.nrows(), |k, _| width(k).powi(-2) + 1e-13 * curvature[(k, k)]);
        let factors = (curvature + DMatrix::from_diagonal(&prior)).cholesky();
        factors.map_or_else(|| DMatrix::from_diagonal(&prior.map(f64::recip)), |factors| factors.inverse())
    }

    /// The angle on the sky between the fields that differ most at two points, and the ambiguity that has it.
    /// Van Vleck's needs both to be `saturated`.
    fn relation(&self, [best, point]: [&[f64]; 2], ray: Ray, saturated: bool) -> (Option<f64>, Option<AmbiguityName>) {
        let pairs = self.space.fields.iter().filter_map(|field| field.direction(best).zip(field.direction(point)));
        let Some((first, own)) =
            pairs.min_by(|a, b| inner(a.0, a.1).total_cmp(&inner(b.0, b.1))).filter(|_| best != point)
        else {
            return (None, None);
        };
        let axes = Direction::new(ray.mu, ray.azimuth.to_radians());
        let turn = ambiguity::turn(first, own, &axes);
        let tilts = [first, own].map(|field| ambiguity::angle(field, axes.along));
        let is_square = (turn - 90.0 * (turn / 90.0).round()).abs() < 20.0 && ambiguity::angle(first, own) > 10.0;
        let name = match turn > 160.0 && (tilts[0] - tilts[1]).abs() < 20.0 {
            true => Some(AmbiguityName::HalfTurn),
            false => (is_square && saturated).then_some(AmbiguityName::VanVleck),
        };
        (Some(turn), name)
    }

    fn warnings(&self, solution: &FitSolution) -> Vec<String> {
        let (mut warnings, points) = (Vec::new(), self.data.count(Part::All) as f64);
        if !solution.converged {
            warnings.push(
                "Not converged: χ² could still fall from here, or the model's own solve did not converge.".into(),
            );
        }
        if solution.chi_square > 1.0 + (5.0 * (2.0 / points).sqrt()).max(0.5) {
            let chi_square = solution.chi_square;
            let shown = if chi_square < 100.0 { format!("{chi_square:.1}") } else { format!("{chi_square:.1e}") };
            let polarized = [solution.chi_squares.q, solution.chi_squares.u, solution.chi_squares.v];
            let worst = polarized.into_iter().flatten().reduce(f64::max);
            let is_of_intensity = solution.chi_squares.i.zip(worst).is_some_and(|(i, worst)| i > 10.0 * worst);
            let advice = if is_of_intensity && self.weights.i == 1.0 {
                " Most of it is in I: mask any blends, or lower its weight."
            } else {
                ""
            };
            warnings.push(format!(
                "χ² is {shown} per point, so the model does not explain the data within their noise, and the formal errors \
                 mean little.{advice}"
            ));
        }
        let at_bound = |path: &String| {
            format!("`{path}` is at its bound, {}, so its error is one-sided.", short(solution.values[path]))
        };
        warnings.extend(solution.at_bound.iter().map(at_bound));
        warnings
            .extend(solution.undetermined.iter().map(|path| format!("The data say next to nothing about `{path}`.")));
        if solution.saturated {
            let saturated = "The Hanle effect is saturated: it tells the field's direction, and only the Zeeman effect \
                             can tell its strength.";
            warnings.push(saturated.into());
        }
        warnings
    }
}
