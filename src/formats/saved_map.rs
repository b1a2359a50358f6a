//! Reading a map back, and verifying it.

use std::{hash::Hash, path::Path};

use rustc_hash::FxHashMap;

use super::{MapFormat, decode_png, decode_text, json, read_file};
use crate::{
    Cell, Class, Constraint, Context, Contradiction, Error, GaveUp, Location, Map, Model, Picture,
    Problem, Reason, Result, Settings, Setup, Tile, TileSet, Unsolved, Violation, render,
};

/// A map read from a file.
///
/// JSON names every tile. Text and pictures show only how tiles look, so a cell may stand for any
/// of several tiles that look alike.
#[derive(Debug, Clone)]
pub struct SavedMap {
    width: usize,
    /// The tiles behind each symbol of the file.
    symbols: Vec<TileSet>,
    /// The symbol in each cell.
    cells: Vec<usize>,
}

/// What [`SavedMap::verify`] found.
#[derive(Debug, Clone)]
pub enum Verdict {
    /// This map, which looks like the saved one, obeys every rule and constraint.
    Valid(Map),
    /// Every map that looks like the saved one breaks something.
    Invalid(Vec<Violation>),
    /// The search among tiles that look alike gave up.
    Undecided(GaveUp),
}

impl SavedMap {
    /// Reads a map of `model`'s tiles, in the format of the extension. A picture was drawn at `scale`.
    pub fn read(path: impl AsRef<Path>, model: &Model, scale: usize) -> Result<Self> {
        let path = path.as_ref();
        let (format, bytes, name) =
            (MapFormat::of(path)?, read_file(path)?, path.display().to_string());
        let map = match format {
            MapFormat::Json => {
                decode_text(&bytes, &name).and_then(|text| json::decode(&text, &name, model))
            }
            MapFormat::Text => {
                decode_text(&bytes, &name).and_then(|text| Self::from_text(&text, &name, model))
            }
            MapFormat::Png => {
                decode_png(&bytes).and_then(|picture| Self::from_picture(&picture, model, scale))
            }
        };
        map.map_err(|error| error.at(|| Location::of_file(&name)))
    }

    pub(super) fn new(width: usize, symbols: Vec<TileSet>, cells: Vec<usize>) -> Result<Self> {
        if cells.is_empty() {
            Err(Error::invalid("the map is empty"))
        } else {
            Ok(Self { width, symbols, cells })
        }
    }

    fn from_text(text: &str, name: &str, model: &Model) -> Result<Self> {
        let (symbols, numbers) =
            group_by_looks(model.tiles().map(|(tile, info)| (tile, info.glyph())));
        let mut widths = text.lines().map(|line| line.chars().count());
        let width =
            if numbers.contains_key(&' ') { widths.max() } else { widths.next() }.unwrap_or(0);
        let mut cells = Vec::new();
        for (line, row) in (1..).zip(text.trim_end_matches(['\n', '\r']).lines()) {
            let refuse = |column, message| {
                Error::invalid(message).at(|| Location::in_text(name, text, line, column))
            };
            for (column, glyph) in (1..).zip(row.chars()) {
                cells.push(
                    *numbers.get(&glyph).ok_or_else(|| {
                        refuse(column, format!("no tile has the glyph `{glyph}`"))
                    })?,
                );
            }
            // Editors strip the spaces at the end of a line.
            if let Some(&space) = numbers.get(&' ') {
                cells.resize(cells.len().max(line * width), space);
            }
            if cells.len() != line * width {
                return Err(refuse(
                    1,
                    format!("this row is {} long, but the first is {width}", row.chars().count()),
                ));
            }
        }
        Self::new(width, symbols, cells)
    }

    fn from_picture(picture: &Picture, model: &Model, scale: usize) -> Result<Self> {
        let sprites = render::Sprites::new(model, scale)?;
        let [cell_width, cell_height] = sprites.size;
        if !picture.width().is_multiple_of(cell_width)
            || !picture.height().is_multiple_of(cell_height)
        {
            let message = format!(
                "the picture does not divide into cells of {cell_width}x{cell_height} pixels"
            );
            return Err(Error::invalid(message).with_help("give the scale that it was drawn at"));
        }
        let (symbols, numbers) =
            group_by_looks(model.tiles().map(|(tile, _)| (tile, sprites.pixels(tile))));
        let (width, height) = (picture.width() / cell_width, picture.height() / cell_height);
        let read_cell = |(x, y): (usize, usize)| {
            let row = |row| {
                &picture.pixels()[(y * cell_height + row) * picture.width() + x * cell_width..]
                    [..cell_width]
            };
            let pixels: Vec<_> = (0..cell_height).flat_map(row).copied().collect();
            numbers.get(&pixels).copied().ok_or_else(|| {
                Error::invalid(format!("the cell at [{x}, {y}] looks like no tile"))
                    .with_help("give the scale that it was drawn at")
            })
        };
        let cells = (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).map(read_cell);
        Self::new(width, symbols, cells.collect::<Result<_>>()?)
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    /// Checks the map against a problem of the same size and model. Where tiles look alike, it
    /// searches with `settings` for a choice among them that is valid.
    pub fn verify(&self, problem: &Problem, settings: impl Into<Settings>) -> Result<Verdict> {
        let only_tile = |&symbol: &usize| {
            self.symbols[symbol].iter().next().filter(|_| self.symbols[symbol].len() == 1)
        };
        let looks = Looks { saved: self.clone(), classes: Vec::new() };
        let with_looks = problem.clone().with_origin(looks, "the saved map")?;
        if let Some(tiles) = self.cells.iter().map(only_tile).collect() {
            let map = Map::new(problem.model(), problem.topology(), tiles)?;
            return Ok(problem
                .verify(&map)
                .map_or_else(Verdict::Invalid, |()| Verdict::Valid(map)));
        }
        Ok(match with_looks.solve(settings) {
            Ok(map) => Verdict::Valid(map),
            Err(Unsolved::GaveUp(gave_up)) => Verdict::Undecided(gave_up),
            Err(Unsolved::Unsatisfiable(proof)) => {
                let violation = Violation::new(format!(
                    "whichever tiles the cells stand for, {}",
                    proof.explanation()
                ));
                Verdict::Invalid(vec![
                    proof.cells().iter().fold(violation, |violation, &cell| violation.at(cell)),
                ])
            }
        })
    }
}

/// The tiles of each look, and each look's place among those.
fn group_by_looks<L: Eq + Hash>(
    looks: impl Iterator<Item = (Tile, L)>,
) -> (Vec<TileSet>, FxHashMap<L, usize>) {
    let (mut groups, mut numbers) = (Vec::new(), FxHashMap::default());
    for (tile, look) in looks {
        let number = *numbers.entry(look).or_insert(groups.len());
        groups.resize(numbers.len(), TileSet::new());
        groups[number].insert(tile);
    }
    (groups, numbers)
}

/// Holds when a map looks like a saved one.
#[derive(Clone)]
struct Looks {
    saved: SavedMap,
    classes: Vec<Class>,
}

impl Constraint for Looks {
    fn name(&self) -> &str {
        "looks"
    }

    fn check(&self, map: &Map) -> Result<(), Violation> {
        let mut cells = map.topology().cells().zip(&self.saved.cells);
        let differing =
            cells.find(|&(cell, &symbol)| !map.holds(cell, &self.saved.symbols[symbol]));
        differing.map_or(Ok(()), |(cell, _)| {
            Err(Violation::new("the map differs from the saved one").at(cell))
        })
    }

    fn validate(&self, _: &Model, topology: &crate::Topology) -> Result<()> {
        let is_same_size =
            (topology.width(), topology.height()) == (self.saved.width(), self.saved.height());
        is_same_size
            .then_some(())
            .ok_or_else(|| Error::invalid("the saved map has another size than the problem"))
    }

    fn attach(&mut self, setup: &mut Setup<'_>) {
        self.classes = self.saved.symbols.iter().map(|tiles| setup.class(tiles)).collect();
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[Cell]) -> Result<(), Contradiction> {
        let mut cells = context.topology().cells().zip(&self.saved.cells);
        cells.try_for_each(|(cell, &symbol)| {
            context.restrict(cell, self.classes[symbol], Reason::Facts(&[]))
        })
    }
}
