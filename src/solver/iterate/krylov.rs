//! GMRES and BiCGSTAB. Each finds the correction e with A e = r, and shows every new residual to a judge.

use crate::Error;
use crate::numeric::long::{dot, dots, norm, scale, scaled, update};
use crate::numeric::{Lanes, zeros};

/// A linear map.
pub type Operator<'a> = &'a mut dyn FnMut(&[Lanes]) -> Result<Vec<Lanes>, Error>;

/// Sees a residual, and how many times larger than the first residual the correction has grown; true stops.
pub type Judge<'a> = &'a mut dyn FnMut(&[Lanes], f64) -> Result<bool, Error>;

/// At most `steps` of GMRES (Saad & Schultz 1986). A `preconditioner` acts on the right, and may vary from step to
/// step (Saad 1993).
pub fn gmres(
    operator: Operator,
    mut preconditioner: Option<Operator>,
    mut residual: Vec<Lanes>,
    steps: usize,
    judge: Judge,
) -> Result<Vec<Lanes>, Error> {
    let size = norm(&residual);
    let mut basis = vec![scaled(&residual, 1.0 / size)];
    let mut directions = Vec::new();
    // The Hessenberg matrix after Givens rotations, by columns, and the rotated right-hand side.
    let (mut triangle, mut rotations, mut target) = (Vec::<Vec<f64>>::new(), Vec::<(f64, f64)>::new(), vec![size]);
    let mut weights = Vec::new();
    for step in 0..steps {
        if let Some(preconditioner) = &mut preconditioner {
            directions.push(preconditioner(&basis[step])?);
        }
        let mut next = operator(directions.get(step).unwrap_or(&basis[step]))?;
        // Classical Gram-Schmidt reads the basis only twice. A long basis needs it repeated.
        let mut column = vec![0.0; step + 1];
        for _ in 0..if step < 10 { 1 } else { 2 } {
            let overlaps = dots(&next, &basis);
            update(&mut next, 1.0, overlaps.iter().map(|overlap| -overlap).zip(&basis));
            column.iter_mut().zip(overlaps).for_each(|(sum, overlap)| *sum += overlap);
        }
        let length = norm(&next);
        scale(&mut next, 1.0 / length.max(1e-300));
        for (k, (cos, sin)) in rotations.iter().enumerate() {
            (column[k], column[k + 1]) = (cos * column[k] + sin * column[k + 1], cos * column[k + 1] - sin * column[k]);
        }
        let radius = column[step].hypot(length);
        let (cos, sin) = (column[step] / radius, length / radius);
        column[step] = radius;
        target.push(-sin * target[step]);
        target[step] *= cos;
        triangle.push(column);
        rotations.push((cos, sin));

        weights = target[..=step].to_vec();
        for (k, column) in triangle.iter().enumerate().rev() {
            let weight = weights[k] / column[k];
            weights.iter_mut().zip(&column[..k]).for_each(|(earlier, value)| *earlier -= weight * value);
            weights[k] = weight;
        }
        update(&mut residual, sin * sin, [(cos * target[step + 1], &next)]);
        basis.push(next);
        if judge(&residual, weights.iter().map(|w| w * w).sum::<f64>().sqrt() / size)? || length == 0.0 {
            break;
        }
    }
    update(&mut residual, 0.0, weights.into_iter().zip(if directions.is_empty() { &basis } else { &directions }));
    Ok(residual)
}

/// BiCGSTAB (van der Vorst 1992), until the judge stops it or it breaks down. A step applies the operator twice.
pub fn bicgstab(operator: Operator, mut residual: Vec<Lanes>, judge: Judge) -> Result<Vec<Lanes>, Error> {
    let (shadow, mut direction, mut correction) = (residual.clone(), residual.clone(), zeros(residual.len()));
    let mut rho = dot(&shadow, &residual);
    loop {
        let image = operator(&direction)?;
        let alpha = rho / dot(&shadow, &image);
        if !alpha.is_finite() {
            judge(&residual, 1.0)?;
            return Ok(correction);
        }
        update(&mut correction, 1.0, [(alpha, &direction)]);
        update(&mut residual, 1.0, [(-alpha, &image)]);
        let smoothed = operator(&residual)?;
        let omega = dot(&smoothed, &residual) / dot(&smoothed, &smoothed).max(1e-300);
        update(&mut correction, 1.0, [(omega, &residual)]);
        update(&mut residual, 1.0, [(-omega, &smoothed)]);
        let next_rho = dot(&shadow, &residual);
        let beta = next_rho / rho * alpha / omega;
        if judge(&residual, 1.0)? || !beta.is_finite() || beta == 0.0 {
            return Ok(correction);
        }
        update(&mut direction, 1.0, [(-omega, &image)]);
        update(&mut direction, beta, [(1.0, &residual)]);
        rho = next_rho;
    }
}
