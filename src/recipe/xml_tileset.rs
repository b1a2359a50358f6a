//! Finds the files of a tileset in the original program's XML.

use super::source::{Reader, Source};
use crate::{Model, Result, formats};

pub(super) fn is_xml(source: &Source) -> bool {
    formats::extension(source.path()) == "xml"
}

/// The pictures of `NAME.xml` lie in the folder `NAME` beside it.
pub(super) fn read(source: &Source, subset: Option<&str>, reader: &Reader) -> Result<Model> {
    let folder = source.path().file_stem().unwrap_or_default().to_string_lossy();
    let picture = |name: &str| reader.picture(&source.sibling(&format!("{folder}/{name}.png")));
    formats::gumin::read_tileset(&reader.text(source)?, &source.to_string(), subset, picture)
}
