//! Propagation of adjacency: a pattern stays only while every neighbour has a pattern that fits it.
//!
//! The trail is the queue. *Revising* a changed cell removes from its neighbours whatever it no
//! longer supports. A cell is revised at its latest entry only, so a burst of changes costs one
//! revision.

mod narrow;
mod vector;
mod wide;

pub(super) use vector::VectorUnit;

use super::{
    engine::Conflict,
    trail::Cause,
    wave::{ANY, Wave, domain_words},
};
use crate::{Cell, Side, Topology, bits, model::Adjacency, topology::Link};

const SIDES: usize = Side::SQUARE.len();

/// The rules in the form that revises fastest for their number of patterns.
pub(super) enum Supports {
    Narrow(narrow::Table),
    Wide(Adjacency),
}

impl Supports {
    pub(super) fn new(adjacency: &Adjacency) -> Self {
        match domain_words(adjacency.pattern_count()) {
            words @ ..=narrow::MAX_WORDS => Self::Narrow(narrow::Table::new(adjacency, words)),
            _ => Self::Wide(adjacency.clone()),
        }
    }
}

/// One search's place in the queue.
pub(super) struct Reviser {
    /// The trail entries before this one have had their effect.
    pub(super) cursor: usize,
    unit: VectorUnit,
    scratch: wide::Scratch,
}

impl Reviser {
    pub(super) fn new(unit: VectorUnit) -> Self {
        Self { cursor: 0, unit, scratch: wide::Scratch::default() }
    }

    /// Works through the trail until it ends or `cursor` reaches `stop`.
    #[inline]
    pub(super) fn run(
        &mut self,
        wave: &mut Wave,
        topology: &Topology,
        supports: &Supports,
        stop: usize,
    ) -> Result<(), Conflict> {
        let (cursor, scratch) = (&mut self.cursor, &mut self.scratch);
        self.unit.run(
            #[inline(always)]
            || match (supports, wave.words::<ANY>()) {
                (Supports::Narrow(table), 1) => table.revise::<1>(wave, topology, cursor, stop),
                (Supports::Narrow(table), 2) => table.revise::<2>(wave, topology, cursor, stop),
                (Supports::Narrow(table), _) => table.revise::<4>(wave, topology, cursor, stop),
                (Supports::Wide(rows), 8) => {
                    scratch.revise::<8>(rows, wave, topology, cursor, stop)
                }
                (Supports::Wide(rows), _) => {
                    scratch.revise::<ANY>(rows, wave, topology, cursor, stop)
                }
            },
        )
    }
}

/// Limits the neighbour along `link` to the patterns that `cell` supports.
#[inline(always)]
fn limit_neighbour<const W: usize>(
    wave: &mut Wave,
    cell: Cell,
    link: Link,
    supported: &[u64],
) -> Result<(), Conflict> {
    let from = Link::new(cell, link.side());
    wave.keep::<W>(link.cell(), supported, Cause::Neighbour(from))
        .map_err(|_| Conflict::Emptied { cell: link.cell(), from })
}

/// Removes the patterns that even a neighbour with a full domain would not support. This stands in
/// for a first revision of every cell.
pub(super) fn remove_unsupported(
    wave: &mut Wave,
    topology: &Topology,
    adjacency: &Adjacency,
) -> Result<(), Conflict> {
    let patterns = adjacency.pattern_count();
    let supported = Side::SQUARE.map(|side| {
        let has_partner = |&pattern: &usize| !adjacency.row(pattern, side.opposite()).is_empty();
        bits::collect(wave.words::<ANY>(), (0..patterns).filter(has_partner))
    });
    if supported.iter().all(|set| bits::count(set) == patterns) {
        return Ok(());
    }
    for cell in topology.cells() {
        for &link in topology.links(cell) {
            limit_neighbour::<ANY>(wave, cell, link, &supported[link.side().index()])?;
        }
    }
    Ok(())
}
