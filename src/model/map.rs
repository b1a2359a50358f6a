//! A finished map.

use std::fmt::{self, Write};

use super::{Model, Tile, TileInfo, TileSet};
use crate::{Cell, Error, Result, Topology};

/// One tile in every cell. It displays as text, one line for each row of glyphs.
#[derive(Clone)]
pub struct Map {
    model: Model,
    topology: Topology,
    tiles: Vec<Tile>,
    seed: Option<u64>,
}

impl Map {
    /// A map from one tile for each cell. [`Problem::verify`](crate::Problem::verify) says whether
    /// it obeys the rules.
    pub fn new(model: &Model, topology: &Topology, tiles: Vec<Tile>) -> Result<Self> {
        if tiles.len() != topology.cell_count() {
            let (tiles, cells) = (tiles.len(), topology.cell_count());
            return Err(Error::invalid(format!("{tiles} tiles were given for {cells} cells")));
        }
        if let Some(stranger) = tiles.iter().find(|tile| tile.index() >= model.tile_count()) {
            return Err(Error::invalid(format!(
                "the model has no tile number {}",
                stranger.index()
            )));
        }
        Ok(Self::trusted(model, topology, tiles, None))
    }

    pub(crate) fn trusted(
        model: &Model,
        topology: &Topology,
        tiles: Vec<Tile>,
        seed: Option<u64>,
    ) -> Self {
        Self { model: model.clone(), topology: topology.clone(), tiles, seed }
    }

    /// The model that the tiles belong to.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The cells and their neighbours, which is also a petgraph graph.
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// The seed that made the map, if it is known.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// The tile of each cell, in the order of the cells.
    pub fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    /// The tile in `cell`, if the map has that cell.
    #[inline]
    pub fn tile(&self, cell: Cell) -> Option<Tile> {
        self.tiles.get(cell.index()).copied()
    }

    /// Whether `cell` holds one of `tiles`.
    #[inline]
    pub fn holds(&self, cell: Cell, tiles: &TileSet) -> bool {
        self.tile(cell).is_some_and(|tile| tiles.contains(tile))
    }

    /// The cells that hold one of `tiles`.
    pub fn cells_with<'a>(&'a self, tiles: &'a TileSet) -> impl Iterator<Item = Cell> + 'a {
        self.topology.cells().filter(|&cell| self.holds(cell, tiles))
    }

    /// The name, orientation and looks of the tile in `cell`.
    pub fn info(&self, cell: Cell) -> Option<&TileInfo> {
        self.model.info(self.tile(cell)?)
    }

    /// The name, orientation and looks of the tile at `x`, `y`.
    pub fn at(&self, x: usize, y: usize) -> Option<&TileInfo> {
        let (width, height) = (self.topology.width(), self.topology.height());
        (x < width && y < height).then(|| &self.model.infos()[self.tiles[y * width + x].index()])
    }

    /// The rows of tiles, from the north.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Tile]> {
        self.tiles.chunks(self.topology.width())
    }
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in self.rows() {
            row.iter().try_for_each(|tile| f.write_char(self.model.infos()[tile.index()].glyph))?;
            f.write_char('\n')?;
        }
        Ok(())
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Map {}x{}\n{self}", self.topology.width(), self.topology.height())
    }
}
