//! Reads the `sample` of a recipe.

use std::fmt;

use super::{
    builtins::{Builtin, BuiltinKind},
    node::{Fields, Node},
    source::{Reader, Source},
    tileset, values,
};
use crate::{Color, Error, Result, Sample, formats};

const KEYS: &[&str] =
    &["file", "rows", "pattern_size", "symmetry", "wrap", "ground", "tags", "palette"];

/// What a cell of a sample file holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Character(char),
    Pixel(Color),
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Character(character) => character.fmt(f),
            Self::Pixel(color) => color.fmt(f),
        }
    }
}

pub(super) fn is_sample_file(source: &Source) -> bool {
    matches!(formats::extension(source.path()).as_str(), "png" | "txt")
}

pub(super) fn read_file(source: &Source, reader: &Reader) -> Result<Sample<Symbol>> {
    let sample = match formats::extension(source.path()).as_str() {
        "png" => Sample::from_rows(
            reader.picture(source)?.rows().map(|row| row.iter().copied().map(Symbol::Pixel)),
        ),
        "txt" => from_lines(reader.text(source)?.trim_matches(['\n', '\r']).lines()),
        _ => {
            return Err(Error::invalid(format!(
                "`{source}` is not a kind of file that holds a sample"
            ))
            .with_help("use a `.png` or `.txt` file"));
        }
    };
    let own_color =
        |symbol: &Symbol| if let Symbol::Pixel(color) = *symbol { Some(color) } else { None };
    Ok(sample.map_err(|error| source.blame(error))?.colors(own_color))
}

fn from_lines<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Sample<Symbol>> {
    Sample::from_rows(lines.map(|line| line.chars().map(Symbol::Character)))
}

/// Reads a name, a file, or a mapping of settings.
pub(super) fn read(node: Node<'_>, reader: &Reader) -> Result<Sample<Symbol>> {
    if !node.is_map() {
        return read_named(node, reader);
    }
    let fields = node.fields(KEYS)?;
    let sample = match fields.one_of(&["file", "rows"])? {
        ("file", file) => read_named(file, reader)?,
        (_, rows) => from_lines(rows.rows()?.into_iter().map(|row| row.1))
            .map_err(|error| rows.blame(error))?,
    };
    configure(sample, &fields)
}

/// A built-in comes with its own settings and tags.
fn read_named(node: Node<'_>, reader: &Reader) -> Result<Sample<Symbol>> {
    let read_source = |name| match node.source().sibling(name).or_builtin(
        name,
        "sample",
        &Builtin::of_kinds(&[BuiltinKind::Sample]),
    )? {
        source @ Source::Builtin(_) if !is_sample_file(&source) => {
            read(reader.document(&source)?.root().fields(super::KEYS)?.require("sample")?, reader)
        }
        source => read_file(&source, reader),
    };
    read_source(node.text()?).map_err(|error| node.blame(error))
}

fn configure(mut sample: Sample<Symbol>, fields: &Fields<'_>) -> Result<Sample<Symbol>> {
    if let Some(size) = fields.read("pattern_size", values::size)? {
        sample = sample.pattern_rect(size.width, size.height);
    }
    if let Some(symmetry) = fields.read("symmetry", Node::parse)? {
        sample = sample.symmetry(symmetry);
    }
    if let Some(wrap) = fields.read("wrap", values::wrap)? {
        sample = sample.wrap(wrap);
    }
    if let Some(ground) = fields.read("ground", Node::flag)? {
        sample = sample.ground(ground);
    }
    if let Some(palette) = fields.read("palette", tileset::palette)? {
        sample = sample.colors(|symbol| {
            if let Symbol::Character(character) = symbol {
                palette.get(character).copied()
            } else {
                None
            }
        });
    }
    let catalog = sample.catalog();
    for (tag, tiles) in fields.read("tags", Node::entries)?.unwrap_or_default() {
        let tagged = catalog.select(&values::selector(tiles, &catalog)?)?;
        let symbols: Vec<Symbol> =
            tagged.iter().map(|tile| sample.values()[tile.index()]).collect();
        sample = sample.tag(tag.text()?, symbols);
    }
    Ok(sample)
}
