//! Cells, their sides and their neighbours.

mod cell;
mod graph;
mod grid;
mod side;

use std::{fmt, sync::Arc};

pub use cell::{Cell, CellSet, Position};
pub use graph::{Cells, Edge, Edges, Neighbours, Visited};
pub use grid::Wrap;
pub use side::Side;

use crate::{Error, ErrorKind, Result};

/// The cells of a map and which of them are neighbours. Cloning is cheap.
///
/// `&Topology` implements petgraph's visit traits as an undirected graph, so petgraph's algorithms
/// run on it without a copy:
///
/// ```
/// use wavetrail::{Topology, petgraph::algo};
///
/// let grid = Topology::square(5, 4)?;
/// let (start, goal) = (grid.cell(0, 0)?, grid.cell(-1, -1)?);
/// assert_eq!(algo::dijkstra(&grid, start, None, |_| 1)[&goal], 7);
/// assert_eq!(algo::connected_components(&grid), 1);
/// # Ok::<(), wavetrail::Error>(())
/// ```
#[derive(Clone)]
pub struct Topology(Arc<Tables>);

struct Tables {
    /// Cell `c` owns `links[starts[c]..starts[c + 1]]`.
    starts: Vec<u32>,
    links: Vec<Link>,
    grid: Option<grid::Grid>,
}

/// The way from a cell to one neighbour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Link(u32);

impl Link {
    pub(crate) const SIDE_BITS: u32 = 5;

    #[inline]
    pub(crate) fn new(cell: Cell, side: Side) -> Self {
        Self((cell.index() as u32) << Self::SIDE_BITS | side.index() as u32)
    }

    /// The neighbour.
    #[inline]
    pub fn cell(self) -> Cell {
        Cell::new((self.0 >> Self::SIDE_BITS) as usize)
    }

    /// The side on which the neighbour lies.
    #[inline]
    pub fn side(self) -> Side {
        Side::new((self.0 & ((1 << Self::SIDE_BITS) - 1)) as usize)
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {:?}", self.side(), self.cell())
    }
}

impl Topology {
    /// The most cells that one map can have.
    const MAX_CELLS: usize = 1 << 26;

    fn check_cell_count(cells: u128) -> Result<()> {
        if cells == 0 {
            return Err(Error::invalid("a map needs at least one cell"));
        }
        if cells > Self::MAX_CELLS as u128 {
            let message = format!("{cells} cells are more than the limit of {}", Self::MAX_CELLS);
            return Err(Error::new(ErrorKind::TooLarge, message).with_help("ask for a smaller map"));
        }
        Ok(())
    }

    /// The number of cells.
    #[inline]
    pub fn cell_count(&self) -> usize {
        self.0.starts.len() - 1
    }

    /// Every cell, in order.
    pub fn cells(&self) -> Cells {
        Cells(0..self.cell_count())
    }

    /// The sides that a cell can have.
    pub fn sides(&self) -> &[Side] {
        &Side::SQUARE
    }

    /// The links from `cell`, in the order of their sides. A cell of another topology has none.
    ///
    /// On a wrapped grid one or two cells wide, two links lead to the same cell.
    #[inline]
    pub fn links(&self, cell: Cell) -> &[Link] {
        match self.0.starts.get(cell.index()..cell.index() + 2) {
            Some(&[start, end]) => &self.0.links[start as usize..end as usize],
            _ => &[],
        }
    }

    /// The first neighbour of `cell` on `side`.
    pub fn neighbour(&self, cell: Cell, side: Side) -> Option<Cell> {
        self.links(cell).iter().find(|link| link.side() == side).map(|link| link.cell())
    }

    /// The cells that have no neighbour on `side`. A wrapped side has none.
    pub fn edge(&self, side: Side) -> CellSet {
        self.cells().filter(|&cell| self.neighbour(cell, side).is_none()).collect()
    }

    /// Whether every one of `cells` belongs to this topology.
    pub fn contains_all(&self, cells: &CellSet) -> bool {
        cells.iter().next_back().is_none_or(|last| last.index() < self.cell_count())
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.0.starts[..]) + size_of_val(&self.0.links[..])
    }
}

impl fmt::Debug for Topology {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Topology");
        fields.field("cells", &self.cell_count()).field("grid", &self.0.grid).finish()
    }
}

impl PartialEq for Topology {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        Arc::ptr_eq(a, b) || (a.grid, &a.starts, &a.links) == (b.grid, &b.starts, &b.links)
    }
}

impl Eq for Topology {}
