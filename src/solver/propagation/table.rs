//! The supports of up to 128 patterns, by table look-up.

use super::SIDES;
use crate::{
    Side,
    model::Adjacency,
    solver::vector::{Aligned, Lanes},
};

/// The entries of a group, and a spare one. The empty and the full subset are by far the commonest,
/// and with a power of two those of all groups would crowd the same few sets of the cache.
const STRIDE: usize = 17;

/// For each group of four patterns and each of its 16 subsets, what the subset supports on every
/// side. A domain's supports are the union of one entry from each group. An entry has a quad
/// for each word, with one lane for each side.
pub(in crate::solver) struct Table(Vec<Aligned>);

impl Table {
    pub(super) fn new(adjacency: &Adjacency, words: usize) -> Self {
        let mut table =
            vec![Aligned::default(); adjacency.pattern_count().div_ceil(4) * STRIDE * words];
        for pattern in 0..adjacency.pattern_count() {
            for subset in (0..16).filter(|subset| subset >> (pattern % 4) & 1 == 1) {
                let entry = &mut table[(pattern / 4 * STRIDE + subset) * words..];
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
    pub(super) fn look_up<const W: usize>(
        &self,
        lanes: impl Lanes,
        domain: &[u64],
        supported: &mut [u64],
    ) {
        let groups: &[[[Aligned; W]; STRIDE]] = self.0.as_chunks().0.as_chunks().0;
        let mut union = [lanes.splat(0); W];
        for word in 0..W {
            let mut rest = domain[word];
            if W > 1 && rest == 0 {
                continue;
            }
            for group in &groups[16 * word..groups.len().min(16 * word + 16)] {
                for (union, more) in union.iter_mut().zip(&group[(rest & 15) as usize]) {
                    *union = lanes.or(*union, lanes.load(&more.0));
                }
                rest >>= 4;
            }
        }
        for word in 0..W {
            let by_side = lanes.unload(union[word]);
            for side in 0..SIDES {
                supported[side * W + word] = by_side[side];
            }
        }
    }
}
