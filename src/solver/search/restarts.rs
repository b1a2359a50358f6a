//! When the learning search is stuck enough to throw work away, and how much of it.
//!
//! Both kinds of restart come ever more rarely, so the search stays complete.

use rustc_hash::FxHashMap;

use crate::{Cell, Topology};

/// Conflicts within this many steps of the first one count toward the same spot.
const SPOT_RADIUS: usize = 6;
const FIRST_PATIENCE: u64 = 30;
const FIRST_RADIUS: usize = 6;
/// The unit of the global schedule, in conflicts.
const GLOBAL_UNIT: u64 = 60;

pub(super) enum Restart {
    /// Undo and forget these cells.
    Local(Vec<Cell>),
    Global,
}

/// A neighbourhood that has had conflicts.
struct Spot {
    conflicts: u64,
    patience: u64,
    radius: usize,
}

#[derive(Default)]
pub(super) struct Restarts {
    spots: Vec<Spot>,
    spot_of: FxHashMap<Cell, usize>,
    global_restarts: u64,
    deepest_level: usize,
    conflicts_since_deepest: u64,
}

impl Restarts {
    /// Counts a conflict at `cell` on `level`, and says whether to restart.
    pub(super) fn after_conflict(
        &mut self,
        topology: &Topology,
        cell: Cell,
        level: usize,
    ) -> Option<Restart> {
        if level > self.deepest_level {
            (self.deepest_level, self.conflicts_since_deepest) = (level, 0);
        }
        self.conflicts_since_deepest += 1;
        // A global restart throws more away on a large map, so local ones get longer to succeed.
        let unit = GLOBAL_UNIT + self.deepest_level as u64 / 64;
        if self.conflicts_since_deepest > unit * luby(self.global_restarts + 1) {
            *self = Self { global_restarts: self.global_restarts + 1, ..Self::default() };
            return Some(Restart::Global);
        }

        let spot = self.spot_at(topology, cell);
        spot.conflicts += 1;
        if spot.conflicts < spot.patience {
            return None;
        }
        let region = ball(topology, cell, spot.radius);
        *spot = Spot {
            conflicts: 0,
            patience: spot.patience + spot.patience / 8,
            radius: spot.radius + 2,
        };
        Some(Restart::Local(region))
    }

    fn spot_at(&mut self, topology: &Topology, cell: Cell) -> &mut Spot {
        if !self.spot_of.contains_key(&cell) {
            for near in ball(topology, cell, SPOT_RADIUS) {
                self.spot_of.entry(near).or_insert(self.spots.len());
            }
            self.spots.push(Spot { conflicts: 0, patience: FIRST_PATIENCE, radius: FIRST_RADIUS });
        }
        &mut self.spots[self.spot_of[&cell]]
    }
}

/// The cells within `radius` steps of `centre`.
fn ball(topology: &Topology, centre: Cell, radius: usize) -> Vec<Cell> {
    let (mut cells, mut seen) = (vec![centre], rustc_hash::FxHashSet::from_iter([centre]));
    let mut ring = 0..1;
    for _ in 0..radius {
        for index in ring.clone() {
            let neighbours = topology.links(cells[index]).map(|link| link.cell());
            cells.extend(neighbours.filter(|&cell| seen.insert(cell)));
        }
        ring = ring.end..cells.len();
    }
    cells
}

/// The `n`th term, from 1, of 1, 1, 2, 1, 1, 2, 4, …
fn luby(mut n: u64) -> u64 {
    while !(n + 1).is_power_of_two() {
        n -= (1 << n.ilog2()) - 1;
    }
    n.div_ceil(2)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_luby_sequence_starts_as_published() {
        assert!((1..=15).map(super::luby).eq([1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]));
    }
}
