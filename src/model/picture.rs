//! Colours and small in-memory pictures.

use std::{fmt, str::FromStr};

use super::Orientation;
use crate::{Error, Result, Side};

/// A colour with opacity. It reads and displays as `#rrggbb`, or `#rrggbbaa` if not opaque.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Color([u8; 4]);

impl Color {
    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, u8::MAX])
    }

    /// A colour with opacity. All wholly transparent colours are the same one.
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self(if alpha == 0 { [0; 4] } else { [red, green, blue, alpha] })
    }

    /// Red, green, blue and alpha.
    pub const fn channels(self) -> [u8; 4] {
        self.0
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue, alpha] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")?;
        if alpha == u8::MAX { Ok(()) } else { write!(f, "{alpha:02x}") }
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.strip_prefix('#').and_then(|hex| {
            hex.chars().map(|digit| Some(digit.to_digit(16)? as u8)).collect::<Option<Vec<u8>>>()
        });
        let byte = |high: u8, low: u8| high * 16 + low;
        match digits.as_deref() {
            Some(&[r, g, b]) => Ok(Self::rgb(byte(r, r), byte(g, g), byte(b, b))),
            Some(&[r, rr, g, gg, b, bb]) => Ok(Self::rgb(byte(r, rr), byte(g, gg), byte(b, bb))),
            Some(&[r, rr, g, gg, b, bb, a, aa]) => {
                Ok(Self::rgba(byte(r, rr), byte(g, gg), byte(b, bb), byte(a, aa)))
            }
            _ => Err(Error::invalid(format!("`{text}` is not a colour"))
                .with_help("write it as \"#rrggbb\" or \"#rrggbbaa\", in quotes")),
        }
    }
}

/// A rectangle of pixels.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Picture {
    width: usize,
    pixels: Vec<Color>,
}

impl Picture {
    /// A picture from its pixels, row by row. They must fill at least one row, and whole rows.
    pub fn new(width: usize, pixels: Vec<Color>) -> Result<Self> {
        if width == 0 || pixels.is_empty() || !pixels.len().is_multiple_of(width) {
            let count = pixels.len();
            return Err(Error::invalid(format!(
                "{count} pixels do not make a picture {width} wide"
            )));
        }
        Ok(Self { width, pixels })
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// The pixels, row by row.
    pub fn pixels(&self) -> &[Color] {
        &self.pixels
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Color]> {
        self.pixels.chunks(self.width)
    }

    pub(crate) fn size(&self) -> [usize; 2] {
        [self.width, self.height()]
    }

    pub(crate) fn oriented(&self, orientation: Orientation) -> Self {
        let pixels = orientation.sources(self.size()).map(|[x, y]| self.pixels[y * self.width + x]);
        Self { width: orientation.move_size(self.size())[0], pixels: pixels.collect() }
    }

    /// The pixels along `side`, read clockwise.
    pub(crate) fn edge(&self, side: Side) -> Vec<Color> {
        let side_on_top = self.oriented(Orientation(side.index() as u8));
        side_on_top.pixels[..side_on_top.width].to_vec()
    }
}

/// A single pixel, which stands for a tile of one colour at any size.
impl From<Color> for Picture {
    fn from(color: Color) -> Self {
        Self { width: 1, pixels: vec![color] }
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({}x{})", self.width, self.height())
    }
}
