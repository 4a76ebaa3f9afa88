//! The coupling of angular momenta.

/// −j, −j + 1, … j.
pub fn projections(j: f64) -> impl Iterator<Item = f64> + Clone {
    (0..=(2.0 * j) as usize).map(move |step| step as f64 - j)
}

/// ⟨j₁ m₁; j₂ m₂ | j m₁ + m₂⟩ by Racah's sum (Landi Degl'Innocenti & Landolfi 2004, Eq. 2.19), for j that couple.
pub fn clebsch_gordan([j1, j2, j]: [f64; 3], [m1, m2]: [f64; 2]) -> f64 {
    let m = m1 + m2;
    if m1.abs() > j1 || m2.abs() > j2 || m.abs() > j {
        return 0.0;
    }
    let factorials = |numbers: &[f64]| numbers.iter().flat_map(|n| 1..=*n as u32).map(f64::from).product::<f64>();
    let mut sum = 0.0;
    for step in 0..=(j1 + j2 - j) as u32 {
        let k = f64::from(step);
        let below = [k, j1 + j2 - j - k, j1 - m1 - k, j2 + m2 - k, j - j2 + m1 + k, j - j1 - m2 + k];
        if below.iter().all(|n| *n >= 0.0) {
            sum += if step % 2 == 0 { 1.0 } else { -1.0 } / factorials(&below);
        }
    }
    let above = [j1 + j2 - j, j1 - j2 + j, j2 - j1 + j, j1 + m1, j1 - m1, j2 + m2, j2 - m2, j + m, j - m];
    sum * ((2.0 * j + 1.0) * factorials(&above) / factorials(&[j1 + j2 + j + 1.0])).sqrt()
}
