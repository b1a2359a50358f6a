//! Revision for many patterns, mostly from what a cell has lost.
//!
//! A wide domain shrinks by a few patterns at a time, and only what those supported is at risk.
//! Patterns at risk fall into groups with the very same supporters, and a sample's pattern supports
//! just one group on each side. So each lost pattern has a short list of checks to run.

use super::{SIDES, limit_neighbour};
use crate::{
    Side, Topology, bits,
    model::{Adjacency, RowId, RowPart},
    solver::{engine::Conflict, vector::Lanes, wave::Wave},
};

/// A pattern with more checks than this gets none, which bounds their memory.
const MOST_CHECKS: usize = 64;

/// "If none of these supporters is left, these dependants go." It has a fixed size, so that it runs
/// without a branch; unused parts are empty.
#[derive(Clone, Copy)]
struct Check {
    /// Here a part's word counts on through the sides.
    dependants: [RowPart; 2],
    supporters: [RowPart; 2],
    /// All the supporters, if they did not fit.
    overflow: Option<RowId>,
}

pub(in crate::solver) struct Checks {
    rows: Adjacency,
    /// Pattern `p` has `checks[starts[p]..starts[p + 1]]`.
    starts: Vec<u32>,
    checks: Vec<Check>,
    /// The patterns that would have had too many.
    hubs: Vec<u64>,
}

impl Checks {
    pub(super) fn new(rows: &Adjacency, words: usize) -> Self {
        let patterns = rows.pattern_count();
        let (mut lists, mut hubs) = (vec![Vec::new(); patterns], vec![0; words]);
        for side in Side::SQUARE {
            let mut by_supporters: Vec<_> = (0..patterns)
                .map(|pattern| (rows.row_id(pattern, side.opposite()), pattern))
                .collect();
            by_supporters.sort_unstable();
            for group in by_supporters.chunk_by(|a, b| a.0 == b.0) {
                let mut dependants = RowPart::gather(group.iter().map(|member| member.1));
                dependants.iter_mut().for_each(|part| part.word += (side.index() * words) as u32);
                let row = group[0].0;
                for supporter in rows.parts_of(row).iter().flat_map(|part| part.patterns()) {
                    if lists[supporter].len() + dependants.len().div_ceil(2) > MOST_CHECKS {
                        bits::insert(&mut hubs, supporter);
                    } else {
                        lists[supporter].extend(
                            dependants.chunks(2).map(|pair| Check::new(rows, row, supporter, pair)),
                        );
                    }
                }
            }
        }
        let ends = lists.iter().scan(0, |end, list| {
            *end += list.len() as u32;
            Some(*end)
        });
        Self {
            rows: rows.clone(),
            starts: [0].into_iter().chain(ends).collect(),
            checks: lists.concat(),
            hubs,
        }
    }

    #[inline(always)]
    pub(super) fn revise<const W: usize>(
        &self,
        lanes: impl Lanes,
        wave: &mut Wave,
        topology: &Topology,
        revisions: usize,
        scratch: &mut [u64],
    ) -> Result<(), Conflict> {
        let words = wave.words::<W>();
        let supported = &mut scratch[..words * SIDES];
        for _ in 0..revisions {
            let Some(cell) = wave.changes.dequeue() else { break };
            let (lost, domain) = wave.unrevised::<W>(cell);
            if bits::count(lost) < bits::count(domain)
                && !bits::intersects(lost, &self.hubs[..words])
            {
                self.run_checks(lanes, lost, domain, supported);
            } else {
                self.unite_rows(domain, supported);
            }
            lost.fill(0);
            for link in topology.links(cell) {
                limit_neighbour::<W>(
                    lanes,
                    wave,
                    cell,
                    link,
                    &supported[link.side().index() * words..],
                )?;
            }
        }
        Ok(())
    }

    /// Marks as unsupported what only the `lost` patterns supported.
    #[inline(always)]
    fn run_checks(&self, lanes: impl Lanes, lost: &[u64], domain: &[u64], supported: &mut [u64]) {
        let held = |part: &RowPart| domain[part.word as usize] & part.bits;
        supported.fill(u64::MAX);
        for (block, lost) in lost.chunks(64).enumerate() {
            let mut occupied = 0;
            for (place, quad) in lost.as_chunks().0.iter().enumerate() {
                occupied |= lanes.occupied(lanes.load(quad)) << (4 * place);
            }
            for word in bits::word_ones(occupied) {
                for pattern in bits::word_ones(lost[word]).map(|bit| (block * 64 + word) * 64 + bit)
                {
                    for check in &self.checks
                        [self.starts[pattern] as usize..self.starts[pattern + 1] as usize]
                    {
                        let mut supporters =
                            held(&check.supporters[0]) | held(&check.supporters[1]);
                        if let Some(row) = check.overflow {
                            supporters = self
                                .rows
                                .parts_of(row)
                                .iter()
                                .fold(0, |any, part| any | held(part));
                        }
                        let all_or_none = u64::from(supporters == 0).wrapping_neg();
                        for part in check.dependants {
                            supported[part.word as usize] &= !(part.bits & all_or_none);
                        }
                    }
                }
            }
        }
    }

    /// Computes what `domain` supports on every side.
    #[inline(always)]
    fn unite_rows(&self, domain: &[u64], supported: &mut [u64]) {
        supported.fill(0);
        for pattern in bits::ones(domain) {
            for side in Side::SQUARE {
                for part in self.rows.row(pattern, side) {
                    supported[side.index() * domain.len() + part.word as usize] |= part.bits;
                }
            }
        }
    }
}

impl Check {
    /// The check to run when `lost`, one of the `row` of supporters, is removed.
    fn new(rows: &Adjacency, row: RowId, lost: usize, dependants: &[RowPart]) -> Self {
        let is_just_lost =
            |part: &&RowPart| (part.word as usize, part.bits) == (lost / 64, 1 << (lost % 64));
        let mut others = rows.parts_of(row).iter().filter(|part| !is_just_lost(part)).copied();
        let supporters = [(); 2].map(|()| others.next().unwrap_or_default());
        let spare = RowPart { bits: 0, ..dependants[0] };
        Self {
            dependants: [dependants[0], *dependants.get(1).unwrap_or(&spare)],
            supporters,
            overflow: others.next().map(|_| row),
        }
    }
}
