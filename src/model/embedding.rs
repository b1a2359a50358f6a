//! How the cells of a map relate to the cells that the solver works on.
//!
//! With a sample, a solver cell holds the pattern whose north-west corner lies there. Along an axis
//! that does not wrap, the last rows or columns of the map have no pattern of their own and are
//! read from the last one that fits. So a map cell is a solver cell plus a *view*: a place in its
//! pattern. With a tileset the two kinds of cell coincide and the only view is 0.

use std::ops::Range;

use super::{Model, sample::Windows};
use crate::{Cell, Error, Result, Topology};

#[derive(Debug)]
pub(crate) struct Embedding {
    /// The solver's cells.
    pub(crate) topology: Topology,
    /// Patterns that some runs of solver cells are limited to from the start.
    pub(crate) limits: Vec<(Range<usize>, Vec<usize>)>,
    overhang: Option<Overhang>,
}

/// Present when the map has more cells than the solver.
#[derive(Debug)]
struct Overhang {
    /// For each map cell, its solver cell and view.
    spots: Vec<(Cell, u32)>,
    /// Solver cell `c` shows in `shown[starts[c]..starts[c + 1]]`.
    starts: Vec<u32>,
    shown: Vec<Cell>,
    views: usize,
}

impl Embedding {
    pub(crate) fn new(model: &Model, map: &Topology) -> Result<Self> {
        let Some(windows) = &model.0.windows else {
            return Ok(Self { topology: map.clone(), limits: Vec::new(), overhang: None });
        };
        let [columns, rows] = Self::pattern_places(windows, map)?;
        let limits = windows.ground_limits(columns, rows, map.height());
        if columns * rows == map.cell_count() {
            return Ok(Self { topology: map.clone(), limits, overhang: None });
        }

        let spot = |cell| {
            let at = map.position(cell);
            let (x, y) = (at.x.min(columns - 1), at.y.min(rows - 1));
            (Cell::new(y * columns + x), ((at.y - y) * windows.size[0] + at.x - x) as u32)
        };
        let spots: Vec<(Cell, u32)> = map.cells().map(spot).collect();
        let mut shown: Vec<Cell> = map.cells().collect();
        shown.sort_by_key(|cell| spots[cell.index()].0);
        let mut starts = vec![0; columns * rows + 1];
        for (place, cell) in shown.iter().enumerate() {
            starts[spots[cell.index()].0.index() + 1] = place as u32 + 1;
        }
        let overhang = Overhang { spots, starts, shown, views: windows.size[0] * windows.size[1] };
        let topology = Topology::square_wrapped(columns, rows, map.wrap())?;
        Ok(Self { topology, limits, overhang: Some(overhang) })
    }

    /// How many patterns fit across and down the map.
    fn pattern_places(windows: &Windows, map: &Topology) -> Result<[usize; 2]> {
        let [width, height] = windows.size;
        if !map.is_grid() && windows.size != [1, 1] {
            return Err(Error::invalid("patterns of several cells need a grid")
                .with_help("use pattern size 1"));
        }
        let places = |extent: usize, pattern: usize, wraps| {
            if wraps {
                Some(extent)
            } else {
                extent.checked_sub(pattern - 1).filter(|&places| places > 0)
            }
        };
        match (
            places(map.width(), width, map.wrap().x()),
            places(map.height(), height, map.wrap().y()),
        ) {
            (Some(columns), Some(rows)) => Ok([columns, rows]),
            _ => Err(Error::invalid(format!(
                "a {}x{} map is smaller than one {width}x{height} pattern",
                map.width(),
                map.height()
            ))
            .with_help("ask for a larger map or a smaller pattern size")),
        }
    }

    pub(crate) fn view_count(&self) -> usize {
        self.overhang.as_ref().map_or(1, |overhang| overhang.views)
    }

    /// The solver cell and view of a map cell, if the map has that cell.
    #[inline]
    pub(crate) fn locate(&self, map_cell: Cell) -> Option<(Cell, usize)> {
        match &self.overhang {
            None => (map_cell.index() < self.topology.cell_count()).then_some((map_cell, 0)),
            Some(overhang) => {
                overhang.spots.get(map_cell.index()).map(|&(cell, view)| (cell, view as usize))
            }
        }
    }

    /// The map cells that are read from a solver cell. The first has view 0.
    #[inline]
    pub(crate) fn shown_in<'a>(&'a self, cell: &'a Cell) -> &'a [Cell] {
        match &self.overhang {
            None => std::slice::from_ref(cell),
            Some(Overhang { starts, shown, .. }) => {
                &shown[starts[cell.index()] as usize..starts[cell.index() + 1] as usize]
            }
        }
    }

    /// The map cell at the north-west corner of a solver cell's pattern.
    pub(crate) fn corner(&self, cell: Cell) -> Cell {
        self.shown_in(&cell)[0]
    }
}
