//! Revision for up to 128 patterns, by table look-up.

use super::{SIDES, limit_neighbour};
use crate::{
    Side, Topology,
    model::Adjacency,
    solver::{engine::Conflict, vector::Lanes, wave::Wave},
};

/// For each group of four patterns and each of its 16 subsets, what the subset supports on every
/// side. A domain's supports are the union of one entry from each group.
pub(in crate::solver) struct Table(Vec<Quad>);

/// One word for each side. Aligned, so that loading it touches one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Quad([u64; SIDES]);

impl Table {
    pub(super) fn new(adjacency: &Adjacency, words: usize) -> Self {
        let mut table = vec![Quad::default(); adjacency.pattern_count().div_ceil(4) * 16 * words];
        for pattern in 0..adjacency.pattern_count() {
            for subset in (0..16).filter(|subset| subset >> (pattern % 4) & 1 == 1) {
                let entry = &mut table[(pattern / 4 * 16 + subset) * words..];
                for side in Side::SQUARE {
                    for part in adjacency.row(pattern, side) {
                        entry[part.word as usize].0[side.index()] |= part.bits;
                    }
                }
            }
        }
        Self(table)
    }

    #[inline(always)]
    pub(super) fn revise<const W: usize>(
        &self,
        lanes: impl Lanes,
        wave: &mut Wave,
        topology: &Topology,
        revisions: usize,
    ) -> Result<(), Conflict> {
        let groups: &[[[Quad; W]; 16]] = self.0.as_chunks().0.as_chunks().0;
        for _ in 0..revisions {
            let Some(cell) = wave.changes.dequeue() else { break };
            let mut union = [lanes.load(&[0; SIDES]); W];
            for word in 0..W {
                let mut rest = wave.domain::<W>(cell)[word];
                for group in &groups[16 * word..groups.len().min(16 * word + 16)] {
                    for (union, more) in union.iter_mut().zip(&group[(rest & 15) as usize]) {
                        *union = lanes.or(*union, lanes.load(&more.0));
                    }
                    rest >>= 4;
                }
            }
            let mut by_side = [[0; SIDES]; W];
            for word in 0..W {
                by_side[word] = lanes.unload(union[word]);
            }
            for link in topology.links(cell) {
                let supported: [u64; W] =
                    std::array::from_fn(|word| by_side[word][link.side().index() % SIDES]);
                limit_neighbour::<W>(lanes, wave, cell, link, &supported)?;
            }
        }
        Ok(())
    }
}
