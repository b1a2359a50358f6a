//! The keys of the built-in constraints.

use super::{Arguments, Registry};
use crate::{
    CellSet, Error, Result, Side,
    constraints::{Amount, Ban, Border, Connected, Count, Fixed, Surround},
};

pub(super) fn register(registry: Registry) -> Registry {
    registry
        .with("fixed", &["tiles", "at", "in"], fixed)
        .with("ban", &["tiles", "at", "in"], ban)
        .with("border", &["tiles", "sides", "only"], border)
        .with("surround", &["tiles", "sides"], surround)
        .with("count", &["tiles", "min", "max", "exactly", "in", "per"], count)
        .with("connected", &["tiles", "exits", "min_size"], connected)
}

/// Applies a builder method if its key was given.
fn given<C, T>(constraint: C, value: Option<T>, apply: impl FnOnce(C, T) -> C) -> C {
    match value {
        Some(value) => apply(constraint, value),
        None => constraint,
    }
}

/// The cells named by `at` or by `in`.
fn place(arguments: &Arguments<'_>) -> Result<Option<CellSet>> {
    arguments.fields.at_most_one_of(&["at", "in"])?;
    Ok(arguments
        .optional("at", Arguments::cell)?
        .map(CellSet::from)
        .or(arguments.optional("in", Arguments::area)?))
}

fn fixed(arguments: &Arguments<'_>) -> Result<Fixed> {
    let tiles = arguments.tiles("tiles")?;
    Ok(Fixed::new(
        tiles,
        place(arguments)?.ok_or_else(|| Error::invalid("`fixed` needs `at` or `in`"))?,
    ))
}

fn ban(arguments: &Arguments<'_>) -> Result<Ban> {
    Ok(given(Ban::new(arguments.tiles("tiles")?), place(arguments)?, Ban::within))
}

fn border(arguments: &Arguments<'_>) -> Result<Border> {
    let border = given(
        Border::new(arguments.tiles("tiles")?),
        arguments.optional("only", Arguments::flag)?,
        Border::only,
    );
    Ok(given(border, arguments.optional("sides", Arguments::values::<Side>)?, Border::sides))
}

fn surround(arguments: &Arguments<'_>) -> Result<Surround> {
    Ok(given(
        Surround::new(arguments.tiles("tiles")?),
        arguments.optional("sides", Arguments::values::<Side>)?,
        Surround::sides,
    ))
}

fn count(arguments: &Arguments<'_>) -> Result<Count> {
    let count = Count::new(arguments.tiles("tiles")?);
    let (lower, upper) = (
        arguments.fields.at_most_one_of(&["min", "exactly"])?,
        arguments.fields.at_most_one_of(&["max", "exactly"])?,
    );
    if lower.is_none() && upper.is_none() {
        return Err(Error::invalid("`count` needs `min`, `max` or `exactly`"));
    }
    let count = given(count, lower.map(|(_, min)| min.parse::<Amount>()).transpose()?, Count::min);
    let count = given(count, upper.map(|(_, max)| max.parse::<Amount>()).transpose()?, Count::max);
    let count = given(count, arguments.optional("in", Arguments::area)?, Count::within);
    Ok(given(count, arguments.optional("per", Arguments::value)?, Count::per))
}

fn connected(arguments: &Arguments<'_>) -> Result<Connected> {
    let connected = given(
        Connected::new(arguments.tiles("tiles")?),
        arguments.optional("exits", Arguments::exits)?,
        Connected::exits,
    );
    Ok(given(
        connected,
        arguments.optional("min_size", Arguments::value::<Amount>)?,
        Connected::min_size,
    ))
}
