//! Revision for many patterns, from sparse rows.

use super::{SIDES, limit_neighbour};
use crate::{
    Cell, Side, Topology, bits,
    model::Adjacency,
    solver::{engine::Conflict, wave::Wave},
    topology::Link,
};

/// Working from what was removed pays when what remains is this many times as much.
const FEW_REMOVED: usize = 4;

#[derive(Default)]
pub(super) struct Scratch {
    removed: Vec<u64>,
    supported: Vec<u64>,
    /// For each cell, its oldest entry that was passed over. A conflict can leave this too low,
    /// which costs some checks and nothing else.
    passed_over: Vec<u32>,
}

impl Scratch {
    #[inline(always)]
    pub(super) fn revise<const W: usize>(
        &mut self,
        rows: &Adjacency,
        wave: &mut Wave,
        topology: &Topology,
        cursor: &mut usize,
        stop: usize,
    ) -> Result<(), Conflict> {
        let words = wave.words::<W>();
        self.removed.resize(words, 0);
        self.supported.resize(words * SIDES, 0);
        self.passed_over.resize(topology.cell_count(), u32::MAX);
        while *cursor < wave.trail().len().min(stop) {
            let entry = *cursor;
            *cursor += 1;
            let cell = wave.trail().cell(entry);
            let oldest = &mut self.passed_over[cell.index()];
            *oldest = (entry as u32).min(*oldest);
            if !wave.trail().is_latest(entry) {
                continue;
            }
            let oldest = std::mem::replace(oldest, u32::MAX) as usize;
            let removed = &mut self.removed[..words];
            removed.fill(0);
            for entry in wave.trail().history(cell).take_while(|&entry| entry >= oldest) {
                bits::add(removed, wave.trail().removed(entry));
            }
            if bits::count(removed) * FEW_REMOVED < bits::count(wave.domain::<W>(cell)) {
                for &link in topology.links(cell) {
                    self.recheck_dependants::<W>(rows, wave, cell, link)?;
                }
            } else {
                self.unite_rows::<W>(rows, wave.domain::<W>(cell));
                for &link in topology.links(cell) {
                    limit_neighbour::<W>(
                        wave,
                        cell,
                        link,
                        &self.supported[link.side().index() * words..],
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Computes what `domain` supports on every side.
    #[inline(always)]
    fn unite_rows<const W: usize>(&mut self, rows: &Adjacency, domain: &[u64]) {
        let supported = &mut self.supported[..domain.len() * SIDES];
        supported.fill(0);
        for pattern in bits::ones(domain) {
            for side in Side::SQUARE {
                for part in rows.row(pattern, side) {
                    supported[side.index() * domain.len() + part.word as usize] |= part.bits;
                }
            }
        }
    }

    /// Only patterns that a removed one supported can have lost their support.
    #[inline(always)]
    fn recheck_dependants<const W: usize>(
        &mut self,
        rows: &Adjacency,
        wave: &mut Wave,
        cell: Cell,
        link: Link,
    ) -> Result<(), Conflict> {
        let words = wave.words::<W>();
        let (dependants, kept) = self.supported[..2 * words].split_at_mut(words);
        dependants.fill(0);
        for pattern in bits::ones(&self.removed[..words]) {
            for part in rows.row(pattern, link.side()) {
                dependants[part.word as usize] |= part.bits;
            }
        }
        bits::retain(dependants, wave.domain::<W>(link.cell()));
        kept.fill(u64::MAX);
        let domain = wave.domain::<W>(cell);
        for pattern in bits::ones(dependants) {
            let row = rows.row(pattern, link.side().opposite());
            let is_lost = row.iter().all(|part| domain[part.word as usize] & part.bits == 0);
            kept[pattern / 64] &= !(u64::from(is_lost) << (pattern % 64));
        }
        limit_neighbour::<W>(wave, cell, link, kept)
    }
}
