//! The files of Maxim Gumin's original WaveFunctionCollapse program.

mod letter;
mod samples;
mod tileset;

pub(crate) use samples::{Entry, Rules, read_samples};
pub(crate) use tileset::read_tileset;
