//! The sides of a cell.

use std::{fmt, str::FromStr};

use crate::Error;

/// The side of a cell on which a neighbour lies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Side(u8);

const NAMES: [&str; 4] = ["north", "east", "south", "west"];

impl Side {
    /// Toward smaller y.
    pub const NORTH: Self = Self(0);
    /// Toward greater x.
    pub const EAST: Self = Self(1);
    /// Toward greater y.
    pub const SOUTH: Self = Self(2);
    /// Toward smaller x.
    pub const WEST: Self = Self(3);

    /// The sides of a square, clockwise.
    pub(crate) const SQUARE: [Self; 4] = [Self::NORTH, Self::EAST, Self::SOUTH, Self::WEST];

    #[inline]
    pub(crate) const fn new(index: usize) -> Self {
        Self(index as u8)
    }

    /// The side's place in [`Topology::sides`](crate::Topology::sides).
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The side on which the neighbour sees this cell.
    #[inline]
    #[must_use]
    pub const fn opposite(self) -> Self {
        Self(self.0 ^ 2)
    }

    /// Of each pair of opposite sides, just one leads onward.
    #[inline]
    pub(crate) fn is_onward(self) -> bool {
        matches!(self, Self::EAST | Self::SOUTH)
    }

    /// The side's name in files, such as `north`.
    pub fn name(self) -> &'static str {
        NAMES[self.index()]
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Side {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let index = NAMES.iter().position(|known| known.eq_ignore_ascii_case(name));
        index.map(Self::new).ok_or_else(|| Error::unknown("side", name, NAMES))
    }
}
