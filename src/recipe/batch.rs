//! The jobs of the original program's `samples.xml`.

use std::path::Path;

use super::{
    Job,
    job::SearchKeys,
    sample,
    source::{Reader, Source},
    xml_tileset,
};
use crate::{
    Model, Problem, Result, Topology,
    formats::gumin::{self, Entry, Rules},
};

/// One job of a `samples.xml` written for Gumin's original program.
#[derive(Debug, Clone)]
pub struct BatchEntry {
    entry: Entry,
    file: Source,
}

impl BatchEntry {
    /// The jobs of a file, in order. Their samples and tilesets are not read yet.
    pub fn read_all(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        let file = Source::Disk(path.as_ref().to_owned());
        let entries = gumin::read_samples(&Reader::default().text(&file)?, &file.to_string())?;
        Ok(entries.into_iter().map(|entry| Self { entry, file: file.clone() }).collect())
    }

    /// The name of its sample or tileset, which other jobs may share.
    pub fn name(&self) -> &str {
        &self.entry.name
    }

    /// The subset of its tileset, if it has one.
    pub fn subset(&self) -> Option<&str> {
        if let Rules::Tiled { subset } = &self.entry.rules { subset.as_deref() } else { None }
    }

    /// Reads its sample or tileset, and builds the problem.
    pub fn build(&self) -> Result<Job> {
        let (entry, reader) = (&self.entry, Reader::default());
        let [width, height] = entry.size;
        let problem = self.model(&reader).and_then(|model| {
            Problem::new(&model, Topology::square_wrapped(width, height, entry.wraps.into())?)
        });
        let problem = problem.map_err(|error| error.at(|| entry.location.clone()))?;
        let files = [self.file.path().to_owned()].into_iter().chain(reader.files.take()).collect();
        Ok(Job { problem, search: SearchKeys::of(entry.heuristic, entry.seed), scale: 1, files })
    }

    fn model(&self, reader: &Reader) -> Result<Model> {
        let name = self.name();
        match self.entry.rules {
            Rules::Overlapping { pattern_size, symmetry, sample_wraps, ground } => {
                let sample =
                    sample::read_file(&self.file.sibling(&format!("samples/{name}.png")), reader)?;
                sample
                    .pattern_size(pattern_size)
                    .symmetry(symmetry)
                    .wrap(sample_wraps)
                    .ground(ground)
                    .build()
            }
            Rules::Tiled { .. } => xml_tileset::read(
                &self.file.sibling(&format!("tilesets/{name}.xml")),
                self.subset(),
                reader,
            ),
        }
    }
}
