//! The wave: for each cell its domain, the set of patterns that it may still hold.

use super::{
    changes::Changes,
    trail::{Cause, Head, Trail},
    vector::{Lanes, Portable},
};
use crate::{Cell, bits};

/// Hot functions take the number of words in a domain as a constant `W`, so that their loops
/// unroll. `ANY` stands for a width that is known only at run time.
pub(super) const ANY: usize = 0;

/// Evaluates `$body` with the constant `$W` set for domains of `$words` words.
macro_rules! by_width {
    ($words:expr, $W:ident => $body:expr) => {
        match $words {
            1 => {
                const $W: usize = 1;
                $body
            }
            2 => {
                const $W: usize = 2;
                $body
            }
            4 => {
                const $W: usize = 4;
                $body
            }
            8 => {
                const $W: usize = 8;
                $body
            }
            _ => {
                const $W: usize = $crate::solver::wave::ANY;
                $body
            }
        }
    };
}
pub(super) use by_width;

/// The words in a domain of `patterns` patterns, rounded up to a specialised width or to whole vectors.
pub(super) fn domain_words(patterns: usize) -> usize {
    let words = bits::words_for(patterns);
    if words <= 8 { words.next_power_of_two() } else { words.next_multiple_of(4) }
}

/// Whether domains are revised from what they lost, rather than by table from what they have left.
#[inline(always)]
pub(super) const fn is_wide(words: usize) -> bool {
    words > 2
}

/// A removal was refused because it would have left a domain empty.
#[derive(Debug, Clone, Copy)]
pub(super) struct WouldEmpty;

/// Domains are never empty. They lose patterns through [`Wave::strike`] alone, and get them back
/// through [`Wave::rewind`].
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Wave {
    words: usize,
    domains: Vec<u64>,
    /// For wide domains, what each cell has lost since it was last revised. Otherwise empty.
    unrevised: Vec<u64>,
    trail: Trail,
    pub(super) changes: Changes,
}

impl Wave {
    /// Every cell starts with the domain `full`.
    pub(super) fn new(cells: usize, full: &[u64]) -> Self {
        let (words, domains) = (full.len(), full.repeat(cells));
        let unrevised = vec![0; if is_wide(words) { domains.len() } else { 0 }];
        Self { words, domains, unrevised, trail: Trail::new(words), changes: Changes::new(cells) }
    }

    #[inline(always)]
    pub(super) fn words<const W: usize>(&self) -> usize {
        if W == ANY { self.words } else { W }
    }

    pub(super) fn cells(&self) -> impl ExactSizeIterator<Item = Cell> + use<> {
        (0..self.domains.len() / self.words).map(Cell::new)
    }

    #[inline(always)]
    pub(super) fn trail(&self) -> &Trail {
        &self.trail
    }

    #[inline(always)]
    pub(super) fn domain<const W: usize>(&self, cell: Cell) -> &[u64] {
        let (words, start) = (self.words::<W>(), cell.index() * self.words::<W>());
        &self.domains[start..start + words]
    }

    #[inline(always)]
    pub(super) fn is_undecided<const W: usize>(&self, cell: Cell) -> bool {
        bits::has_several(self.domain::<W>(cell))
    }

    /// The cell's pattern, if it has only one left.
    #[inline(always)]
    pub(super) fn pattern<const W: usize>(&self, cell: Cell) -> Option<usize> {
        bits::ones(self.domain::<W>(cell)).next().filter(|_| !self.is_undecided::<W>(cell))
    }

    /// Whether `cell` holds none of `patterns`.
    #[inline]
    pub(super) fn lacks(&self, cell: Cell, patterns: &[u64]) -> bool {
        !bits::intersects(self.domain::<ANY>(cell), patterns)
    }

    /// Removes every pattern but those in `kept` from `cell`.
    #[inline(always)]
    pub(super) fn keep<const W: usize>(
        &mut self,
        cell: Cell,
        kept: &[u64],
        cause: Cause,
    ) -> Result<(), WouldEmpty> {
        self.keep_with::<W>(Portable, cell, kept, cause)
    }

    #[inline(always)]
    pub(super) fn keep_with<const W: usize>(
        &mut self,
        lanes: impl Lanes,
        cell: Cell,
        kept: &[u64],
        cause: Cause,
    ) -> Result<(), WouldEmpty> {
        let kept = &kept[..self.words::<W>()];
        if is_wide(kept.len()) {
            self.keep_wide::<W>(lanes, cell, kept, cause)
        } else {
            self.keep_narrow::<W>(cell, kept, cause)
        }
    }

    #[inline(always)]
    fn keep_narrow<const W: usize>(
        &mut self,
        cell: Cell,
        kept: &[u64],
        cause: Cause,
    ) -> Result<(), WouldEmpty> {
        if !bits::intersects(self.domain::<W>(cell), kept) {
            return Err(WouldEmpty);
        }
        let changes = !bits::is_subset(self.domain::<W>(cell), kept);
        // Between neighbours, asking whether anything changes costs more than going ahead.
        if matches!(cause, Cause::Neighbour(_)) || changes {
            let head = self.trail.begin::<W>(cell, cause);
            for (word, &kept) in kept.iter().enumerate() {
                self.strike::<W>(cell, head, word, !kept);
            }
            self.changes.enqueue_if(cell, changes);
        }
        Ok(())
    }

    /// Visits only the words that change.
    #[inline(always)]
    fn keep_wide<const W: usize>(
        &mut self,
        lanes: impl Lanes,
        cell: Cell,
        kept: &[u64],
        cause: Cause,
    ) -> Result<(), WouldEmpty> {
        let mut head = None;
        for block in 0..kept.len().div_ceil(64) {
            let words = block * 64..kept.len().min(block * 64 + 64);
            let (mut changing, mut quads) = (0, 0);
            for (held, kept) in self.domain::<W>(cell)[words.clone()]
                .as_chunks()
                .0
                .iter()
                .zip(kept[words].as_chunks().0)
            {
                changing |=
                    lanes.occupied(lanes.minus(lanes.load(held), lanes.load(kept))) << (4 * quads);
                quads += 1;
            }
            if changing == 0 {
                continue;
            }
            if head.is_none() && !bits::intersects(self.domain::<W>(cell), kept) {
                return Err(WouldEmpty);
            }
            let head = match head {
                Some(head) => head,
                None => *head.insert(self.trail.begin::<W>(cell, cause)),
            };
            for word in bits::word_ones(changing) {
                self.strike::<W>(cell, head, block * 64 + word, !kept[block * 64 + word]);
            }
            self.changes.enqueue_if(cell, true);
        }
        Ok(())
    }

    /// Removes `patterns` from one word of a domain, and puts that on the trail.
    #[inline(always)]
    fn strike<const W: usize>(&mut self, cell: Cell, head: Head, word: usize, patterns: u64) {
        let place = cell.index() * self.words::<W>() + word;
        let removed = self.domains[place] & patterns;
        self.domains[place] ^= removed;
        if is_wide(self.words::<W>()) {
            self.unrevised[place] |= removed;
        }
        self.trail.push(head, word, removed);
    }

    /// What a wide cell has lost since its last revision, for the next one to read and clear.
    #[inline(always)]
    pub(super) fn unrevised<const W: usize>(&mut self, cell: Cell) -> (&mut [u64], &[u64]) {
        let places = cell.index() * self.words::<W>()..(cell.index() + 1) * self.words::<W>();
        (&mut self.unrevised[places.clone()], &self.domains[places])
    }

    /// Gives back all but the first `length` entries of the trail, and drops pending changes.
    pub(super) fn rewind(&mut self, length: usize) {
        for entry in length..self.trail.len() {
            let removed = self.trail.removed(entry);
            self.domains[self.trail.cell(entry).index() * self.words + removed.word as usize] |=
                removed.bits;
        }
        self.trail.truncate(length);
        if is_wide(self.words) {
            for cell in self.changes.waiting() {
                self.unrevised[cell.index() * self.words..][..self.words].fill(0);
            }
        }
        self.changes.clear();
    }

    /// Frees the trail of a settled root, which is never undone.
    pub(super) fn forget_root(&mut self) {
        debug_assert_eq!(self.trail.level(), 0);
        self.trail.truncate(0);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.domains[..]) + size_of_val(&self.unrevised[..]) + self.trail.bytes()
    }
}
