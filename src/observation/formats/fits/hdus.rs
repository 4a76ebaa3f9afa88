//! The HDUs of a FITS file. The parser trusts the sizes in a header, so they are checked here first.

use crate::Error;
use crate::observation::MAX_HDUS;
use crate::observation::sheet::{in_hdu, refusal};
use crate::request::text::excerpt;
use fitsio_pure::hdu::{Hdu, HduInfo};
use fitsio_pure::header::{Card, header_byte_len, parse_header_blocks};
use fitsio_pure::value::Value;

const BLOCK: usize = 2880;
const MAX_HEADER_BLOCKS: usize = 200;
const MAX_AXES: usize = 9;
/// The standard's limit.
const MAX_FIELDS: usize = 999;

pub struct Header<'a>(pub &'a [Card]);

impl<'a> Header<'a> {
    fn value(&self, key: &str) -> Option<&'a Value> {
        self.0.iter().find(|card| card.keyword_str() == key)?.value.as_ref()
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        match *self.value(key)? {
            Value::Integer(number) => Some(number as f64),
            Value::Float(number) => Some(number),
            _ => None,
        }
    }

    /// Empty if there is none.
    pub fn text(&self, key: &str) -> &'a str {
        if let Some(Value::String(text)) = self.value(key) { text.trim() } else { "" }
    }

    /// A count that is at most `most`. An absent one is `default`, if there is such.
    fn count(&self, key: &str, most: usize, default: Option<usize>) -> Result<usize, String> {
        let count = match self.value(key) {
            Some(&Value::Integer(count)) => usize::try_from(count).ok().filter(|&count| count <= most),
            Some(_) => None,
            None => default,
        };
        count.ok_or_else(|| format!("{key} must be a whole number from 0 to {most}; the header is damaged"))
    }

    /// The size of the data in bytes, as far as a `usize` goes.
    fn data_size(&self) -> Result<usize, String> {
        const LONGEST: usize = 1 << 30;
        let bits = self.number("BITPIX").filter(|bits| [8.0, 16.0, 32.0, 64.0, -32.0, -64.0].contains(bits));
        let bytes = bits.ok_or("BITPIX must be 8, 16, 32, 64, -32 or -64; the header is damaged")?.abs() as usize / 8;
        let axes = self.count("NAXIS", MAX_AXES, None)?;
        self.count("TFIELDS", MAX_FIELDS, Some(0))?;
        self.count("ZNAXIS", MAX_AXES, Some(0))?;
        self.count("GCOUNT", 1, Some(1))?;
        let mut size = if axes == 0 { 0 } else { bytes };
        for axis in 1..=axes {
            size = size.saturating_mul(self.count(&format!("NAXIS{axis}"), LONGEST, None)?);
        }
        Ok(size.saturating_add(self.count("PCOUNT", LONGEST, Some(0))?))
    }
}

/// An HDU whose data all lie within the file.
pub struct Part<'a> {
    pub number: usize,
    pub file: &'a [u8],
    pub hdu: Hdu,
}

impl Part<'_> {
    pub fn header(&self) -> Header<'_> {
        Header(&self.hdu.cards)
    }

    /// The length of each axis, if this is an image with any pixels.
    pub fn shape(&self) -> Option<&[usize]> {
        match &self.hdu.info {
            HduInfo::Primary { naxes, .. } | HduInfo::Image { naxes, .. } => {
                Some(&naxes[..]).filter(|shape| !shape.is_empty() && !shape.contains(&0))
            }
            _ => None,
        }
    }

    pub fn is_table(&self) -> bool {
        matches!(self.hdu.info, HduInfo::BinaryTable { naxis1: 1.., naxis2: 1.., .. })
    }

    pub fn description(&self) -> String {
        let kind = match (&self.hdu.info, self.shape()) {
            (_, Some(shape)) => {
                format!("image, {}", shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" × "))
            }
            (HduInfo::BinaryTable { naxis2, tfields, .. }, _) => format!("table, {tfields} columns of {naxis2} rows"),
            (HduInfo::CompressedImage { .. }, _) => "compressed image, which funpack can unpack".into(),
            (HduInfo::AsciiTable { .. }, _) => "ASCII table".into(),
            _ => "no data".into(),
        };
        match self.header().text("EXTNAME") {
            "" => kind,
            name => format!("{}: {kind}", excerpt(name)),
        }
    }

    pub fn refusal(&self, message: impl std::fmt::Display) -> Error {
        in_hdu(self.number, message)
    }
}

pub fn parts(file: &[u8]) -> Result<Vec<Part<'_>>, Error> {
    let mut parts = Vec::new();
    let mut start = 0;
    // Some writers pad the end of a file.
    while file.get(start..).is_some_and(|rest| rest.iter().any(|byte| !b"\0 \r\n".contains(byte))) {
        if parts.len() == MAX_HDUS {
            return Err(refusal(format!("a FITS file may have at most {MAX_HDUS} HDUs")));
        }
        let hdu = hdu_at(file, start).map_err(|message| in_hdu(parts.len(), message))?;
        start = hdu.data_start + hdu.data_len.next_multiple_of(BLOCK);
        parts.push(Part { number: parts.len(), file, hdu });
    }
    Ok(parts)
}

fn hdu_at(file: &[u8], start: usize) -> Result<Hdu, String> {
    let blocks = ((file.len() - start) / BLOCK).min(MAX_HEADER_BLOCKS);
    let length = header_byte_len(&file[start..start + blocks * BLOCK]);
    let data_start = start + length.map_err(|_| "the header has no END; the file is cut short or damaged")?;
    let damaged = |error| format!("the header is damaged: {error}");
    // Observers do write Å and ° in comments, which the standard forbids.
    let ascii = |&byte: &u8| if byte == b' ' || byte.is_ascii_graphic() { byte } else { b'?' };
    let cards = parse_header_blocks(&file[start..data_start].iter().map(ascii).collect::<Vec<_>>()).map_err(damaged)?;
    let (size, left) = (Header(&cards).data_size()?, file.len() - data_start);
    if size > left {
        return Err(format!("the header announces {size} bytes, and {left} follow; the file is cut short or damaged"));
    }
    let hdu = Hdu::from_cards(cards, start, data_start).map_err(damaged)?;
    if hdu.data_len > left { Err("random groups are not read".into()) } else { Ok(hdu) }
}
