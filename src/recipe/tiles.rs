//! From a recipe's `tileset` or `sample`, and the overrides of it, to a model.

use super::{
    Builtin, BuiltinKind, Input, Recipe, builtins,
    node::{Fields, Node},
    sample,
    source::{Reader, Source},
    tileset, xml_tileset,
};
use crate::{Error, ErrorKind, Model, Result, Sample};

const TILESET_SIZE: usize = 24;
const SAMPLE_SIZE: usize = 48;

/// A model with what its source says about maps of it.
pub(super) struct Tiles {
    pub(super) model: Model,
    pub(super) default_size: usize,
    pub(super) scale: Option<usize>,
}

impl Recipe {
    pub(super) fn read_tiles(&self, fields: &Fields<'_>, reader: &Reader) -> Result<Tiles> {
        let mut tiles = match &self.input {
            Input::Tileset(document) => self.build_tileset(document.root(), fields, reader)?,
            Input::XmlTileset(source) => self.build_xml_tileset(source, fields, reader)?,
            Input::Sample(source) => self
                .build_sample(sample::read_file(source, reader)?)
                .map_err(|error| source.blame(error))?,
            Input::Recipe(_) => match fields.one_of(&["tileset", "sample"])? {
                ("tileset", inline) if inline.is_map() => {
                    self.build_tileset(inline, fields, reader)?
                }
                ("tileset", name) => self
                    .build_named_tileset(name, fields, reader)
                    .map_err(|error| name.blame(error))?,
                (_, node) => {
                    fields.at_most_one_of(&["sample", "subset"])?;
                    self.build_sample(sample::read(node, reader)?)
                        .map_err(|error| node.blame(error))?
                }
            },
        };
        tiles.scale = fields.read("scale", read_scale)?.or(tiles.scale);
        Ok(tiles)
    }

    fn build_named_tileset(
        &self,
        name: Node<'_>,
        fields: &Fields<'_>,
        reader: &Reader,
    ) -> Result<Tiles> {
        let (text, builtins) = (name.text()?, Builtin::of_kinds(&[BuiltinKind::Tileset]));
        let source = match name.source().sibling(text).or_builtin(text, "tileset", &builtins)? {
            source @ Source::Builtin(_) => source.sibling(builtins::TILES),
            source if xml_tileset::is_xml(&source) => {
                return self.build_xml_tileset(&source, fields, reader);
            }
            source if sample::is_sample_file(&source) => {
                return Err(Error::invalid(format!("`{text}` is no tileset"))
                    .with_help("use the key `sample` for it"));
            }
            source => source,
        };
        self.build_tileset(reader.document(&source)?.root(), fields, reader)
    }

    fn build_tileset(&self, node: Node<'_>, fields: &Fields<'_>, reader: &Reader) -> Result<Tiles> {
        self.with_subset(node.source(), fields, |subset| tileset::read(node, subset, reader))
    }

    fn build_xml_tileset(
        &self,
        source: &Source,
        fields: &Fields<'_>,
        reader: &Reader,
    ) -> Result<Tiles> {
        self.with_subset(source, fields, |subset| {
            Ok((xml_tileset::read(source, subset, reader)?, None))
        })
    }

    /// Reads a tileset with the chosen subset. Only an unknown subset comes back with no place.
    fn with_subset(
        &self,
        source: &Source,
        fields: &Fields<'_>,
        read: impl FnOnce(Option<&str>) -> Result<(Model, Option<usize>)>,
    ) -> Result<Tiles> {
        if self.pattern_size.is_some() || self.symmetry.is_some() {
            return Err(source.blame(Error::invalid(
                "a pattern size or symmetry is for a sample, but this is a tileset",
            )));
        }
        let in_recipe = fields.get("subset").filter(|_| self.subset.is_none());
        let subset = self.subset.as_deref().or(in_recipe.map(Node::text).transpose()?);
        let (model, scale) = read(subset).map_err(|error| match in_recipe {
            Some(name) if error.kind() == ErrorKind::UnknownName => name.blame(error),
            _ => error,
        })?;
        Ok(Tiles { model, default_size: TILESET_SIZE, scale })
    }

    fn build_sample(&self, sample: Sample<sample::Symbol>) -> Result<Tiles> {
        if self.subset.is_some() {
            return Err(Error::invalid("a subset is for a tileset, but this is a sample"));
        }
        let sample = self
            .pattern_size
            .into_iter()
            .fold(sample, |sample, size| sample.pattern_rect(size.width, size.height));
        let sample = self.symmetry.into_iter().fold(sample, Sample::symmetry);
        Ok(Tiles { model: sample.build()?, default_size: SAMPLE_SIZE, scale: None })
    }
}

pub(super) fn read_scale(node: Node<'_>) -> Result<usize> {
    node.parse().and_then(|scale| {
        if scale == 0 { Err(node.expected("a number from 1 up")) } else { Ok(scale) }
    })
}
