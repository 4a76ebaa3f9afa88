//! What people note in comments and headers.

use crate::medium::text::cells;
use crate::observation::interview::{Clue, guess};
use crate::observation::rays::MU;
use crate::request::text::{excerpt, folded};

/// The μ in a remark such as `mu = 0.3`, `μ: 0.3` or `cos(heliocentric angle)=0.42`.
pub fn mu(remark: &str) -> Option<Clue<f64>> {
    let pieces: Vec<&str> = remark.split(['=', ':']).take(20).collect();
    pieces.windows(2).find_map(|pair| {
        let name = pair[0].trim_end().to_lowercase().replace(['μ', 'µ'], "mu");
        let last_word = folded(name.rsplit([' ', ',', ';']).next()?);
        let is_mu =
            ["mu", "costheta", "cosmu"].contains(&last_word.as_str()) || name.contains("cos(") && name.ends_with(')');
        let digits = pair[1].trim_start().split(|c: char| !c.is_ascii_digit() && !".,eE+-".contains(c)).next()?;
        let mu = cells::number(digits.trim_end_matches(['.', ','])).filter(|mu| is_mu && MU.contains(mu))?;
        let shown = excerpt(cells::uncommented(remark).trim());
        Some(guess(mu, format!("The file has no column of μ, but its header says `{shown}`.")))
    })
}
