//! Propagation of adjacency: a pattern stays only while every neighbour has a pattern that fits it.
//!
//! *Revising* a changed cell removes from its neighbours whatever it no longer supports.

mod narrow;
mod wide;

use super::{
    engine::Conflict,
    trail::Cause,
    vector::{Kernel, Lanes, Portable, VectorUnit},
    wave::{ANY, Wave, by_width, domain_words, is_wide},
};
use crate::{Cell, Side, Topology, bits, model::Adjacency, topology::Link};

const SIDES: usize = Side::SQUARE.len();

/// The rules in the form that revises fastest for their number of patterns.
pub(super) enum Supports {
    Narrow(narrow::Table),
    Wide(wide::Checks),
}

impl Supports {
    pub(super) fn new(adjacency: &Adjacency) -> Self {
        match domain_words(adjacency.pattern_count()) {
            words if is_wide(words) => Self::Wide(wide::Checks::new(adjacency, words)),
            words => Self::Narrow(narrow::Table::new(adjacency, words)),
        }
    }
}

/// Revises the cells in one search's queue.
pub(super) struct Reviser {
    unit: VectorUnit,
    scratch: Vec<u64>,
}

impl Reviser {
    pub(super) fn new(unit: VectorUnit, words: usize) -> Self {
        Self { unit, scratch: vec![0; words * SIDES] }
    }

    /// Works until the queue is empty or `revisions` have been made.
    #[inline]
    pub(super) fn run(
        &mut self,
        wave: &mut Wave,
        topology: &Topology,
        supports: &Supports,
        revisions: usize,
    ) -> Result<(), Conflict> {
        let scratch = &mut self.scratch[..];
        by_width!(wave.words::<ANY>(), W => self.unit.run(Revise::<W> { topology, supports, revisions, scratch }, wave))
    }
}

struct Revise<'a, const W: usize> {
    topology: &'a Topology,
    supports: &'a Supports,
    revisions: usize,
    scratch: &'a mut [u64],
}

impl<const W: usize> Kernel<Wave> for Revise<'_, W> {
    type Output = Result<(), Conflict>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes, wave: &mut Wave) -> Self::Output {
        let Self { topology, supports, revisions, scratch } = self;
        match supports {
            Supports::Narrow(table) if W != ANY && !is_wide(W) => {
                table.revise::<W>(lanes, wave, topology, revisions)
            }
            Supports::Wide(checks) if W == ANY || is_wide(W) => {
                checks.revise::<W>(lanes, wave, topology, revisions, scratch)
            }
            _ => unreachable!("the supports were made for the wave's width"),
        }
    }
}

/// Limits the neighbour along `link` to the patterns that `cell` supports.
#[inline(always)]
fn limit_neighbour<const W: usize>(
    lanes: impl Lanes,
    wave: &mut Wave,
    cell: Cell,
    link: Link,
    supported: &[u64],
) -> Result<(), Conflict> {
    let emptied = |_| Conflict::Emptied { cell: link.cell(), from: Link::new(cell, link.side()) };
    wave.keep_with::<W>(lanes, link.cell(), supported, Cause::Neighbour(link.side()))
        .map_err(emptied)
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
        for link in topology.links(cell) {
            limit_neighbour::<ANY>(Portable, wave, cell, link, &supported[link.side().index()])?;
        }
    }
    Ok(())
}
