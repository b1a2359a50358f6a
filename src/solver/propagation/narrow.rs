//! Revision for up to 256 patterns, by table look-up.

use super::{SIDES, limit_neighbour};
use crate::{
    Side, Topology, bits,
    model::Adjacency,
    solver::{engine::Conflict, wave::Wave},
};

pub(super) const MAX_WORDS: usize = 4;

/// For each group of four patterns and each of its 16 subsets, what the subset supports on every
/// side. A domain's supports are the union of one entry from each group.
pub(in crate::solver) struct Table(Vec<u64>);

impl Table {
    pub(super) fn new(adjacency: &Adjacency, words: usize) -> Self {
        let entry_words = SIDES * words;
        let mut table = vec![0; adjacency.pattern_count().div_ceil(4) * 16 * entry_words];
        for pattern in 0..adjacency.pattern_count() {
            for subset in (0..16).filter(|subset| subset >> (pattern % 4) & 1 == 1) {
                let entry = &mut table[(pattern / 4 * 16 + subset) * entry_words..];
                for side in Side::SQUARE {
                    for part in adjacency.row(pattern, side) {
                        entry[side.index() * words + part.word as usize] |= part.bits;
                    }
                }
            }
        }
        Self(table)
    }

    #[inline(always)]
    pub(super) fn revise<const W: usize>(
        &self,
        wave: &mut Wave,
        topology: &Topology,
        cursor: &mut usize,
        stop: usize,
    ) -> Result<(), Conflict> {
        let groups: &[[[[u64; W]; SIDES]; 16]] = self.0.as_chunks().0.as_chunks().0.as_chunks().0;
        while *cursor < wave.trail().len().min(stop) {
            let entry = *cursor;
            *cursor += 1;
            if !wave.trail().is_latest(entry) {
                continue;
            }
            let cell = wave.trail().cell(entry);
            let mut supported = [[0; W]; SIDES];
            for (&word, groups) in wave.domain::<W>(cell).iter().zip(groups.chunks(16)) {
                if W > 1 && word == 0 {
                    continue;
                }
                let mut rest = word;
                for group in groups {
                    bits::add(
                        supported.as_flattened_mut(),
                        group[(rest & 15) as usize].as_flattened(),
                    );
                    rest >>= 4;
                }
            }
            for &link in topology.links(cell) {
                limit_neighbour::<W>(wave, cell, link, &supported[link.side().index() % SIDES])?;
            }
        }
        Ok(())
    }
}
