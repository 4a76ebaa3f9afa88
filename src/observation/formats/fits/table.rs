//! FITS binary tables: a row for each wavelength, or one row of arrays.

use super::hdus::Part;
use super::wavelengths;
use crate::Error;
use crate::observation::heading::{Heading, SIGNALS};
use crate::observation::sheet::{Column, Sheet, check_size};
use crate::observation::{ColumnRole, MAX_COLUMNS};
use fitsio_pure::bintable::{
    BinaryColumnType, parse_binary_table_columns, parse_tform_binary, read_binary_column_physical,
};
use fitsio_pure::hdu::HduInfo;

/// The heading of column `n`, from 1.
fn heading(part: &Part, n: usize) -> Heading {
    let [name, unit] = ["TTYPE", "TUNIT"].map(|key| part.header().text(&format!("{key}{n}")));
    Heading::of(&if unit.is_empty() { name.into() } else { format!("{name} [{unit}]") })
}

pub fn names_stokes(part: &Part) -> bool {
    let fields = part.header().number("TFIELDS").unwrap_or_default() as usize;
    (1..=fields.min(MAX_COLUMNS)).any(|n| heading(part, n).role.is_some_and(|role| SIGNALS.contains(&role)))
}

pub fn open(part: &Part) -> Result<Sheet, Error> {
    let HduInfo::BinaryTable { naxis1: width, naxis2: rows, tfields: fields @ 1..=MAX_COLUMNS, .. } = part.hdu.info
    else {
        return Err(part.refusal(format!("a table must have from 1 to {MAX_COLUMNS} columns")));
    };
    let damaged = || part.refusal("the columns (TFORM) do not fit the rows (NAXIS1); the header is damaged");
    let is_bounded = |n| {
        parse_tform_binary(part.header().text(&format!("TFORM{n}")))
            .is_ok_and(|(count, _)| count / 8 <= width && count < 1 << 26)
    };
    if !(1..=fields).all(is_bounded) || width.saturating_mul(rows) > part.hdu.data_len {
        return Err(damaged());
    }
    let layout = parse_binary_table_columns(&part.hdu.cards, fields).map_err(|_| damaged())?;
    if layout.iter().fold(0, |sum: usize, field| sum.saturating_add(field.byte_width)) != width {
        return Err(damaged());
    }

    use BinaryColumnType::{Byte, Double, Float, Int, Long, Short};
    let numbers =
        |n: usize| matches!(layout[n].col_type, Byte | Short | Int | Long | Float | Double).then_some(layout[n].repeat);
    let per_row = (0..fields).filter_map(numbers).max().unwrap_or_default();
    if per_row == 0 {
        return Err(part.refusal("no column of the table has numbers"));
    }
    check_size(rows * per_row, fields).map_err(|message| part.refusal(message))?;
    let column = |n: usize| {
        let heading = heading(part, n + 1);
        let values = match numbers(n) {
            Some(count) if count == per_row => field(part, n, 1)?,
            // Such as μ, beside arrays of wavelengths.
            Some(1) => field(part, n, per_row)?,
            _ => {
                let flaw = Some(part.refusal(format!("column {} does not have a number for each wavelength", n + 1)));
                return Ok(Column { heading, values: vec![f64::NAN; rows * per_row], flaw });
            }
        };
        let is_axis = heading.role == Some(ColumnRole::Wavelength);
        let heading = if is_axis { wavelengths::heading(&heading.text, "", &values) } else { heading };
        Ok(Column { heading, values, flaw: None })
    };
    Ok(Sheet { columns: (0..fields).map(column).collect::<Result<_, Error>>()?, ..Sheet::default() })
}

/// The physical values of column `n`, from 0, each `repeats` times. A null is NaN.
fn field(part: &Part, n: usize, repeats: usize) -> Result<Vec<f64>, Error> {
    let values = read_binary_column_physical(part.file, &part.hdu, n).map_err(|error| part.refusal(error))?;
    let card = |key: &str| part.header().number(&format!("{key}{}", n + 1));
    let null = card("TNULL").map(|null| card("TZERO").unwrap_or(0.0) + card("TSCAL").unwrap_or(1.0) * null);
    let known = |value: f64| if value.is_finite() && Some(value) != null { value } else { f64::NAN };
    Ok(values.into_iter().flat_map(|value| std::iter::repeat_n(known(value), repeats)).collect())
}
