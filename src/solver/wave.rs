//! The wave: for each cell its domain, the set of patterns that it may still hold.

use super::trail::{Cause, Trail};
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

/// The words in a domain of `patterns` patterns, rounded up to a specialised width if there is one.
pub(super) fn domain_words(patterns: usize) -> usize {
    let words = bits::words_for(patterns);
    if words <= 8 { words.next_power_of_two() } else { words }
}

/// A removal was refused because it would have left a domain empty.
#[derive(Debug, Clone, Copy)]
pub(super) struct WouldEmpty;

/// Domains are never empty, and change only through [`Wave::keep`] and [`Wave::undo_to`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Wave {
    words: usize,
    domains: Vec<u64>,
    trail: Trail,
}

impl Wave {
    /// Every cell starts with the domain `full`.
    pub(super) fn new(cells: usize, full: &[u64]) -> Self {
        Self {
            words: full.len(),
            domains: full.repeat(cells),
            trail: Trail::new(cells, full.len()),
        }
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
        let words = self.words::<W>();
        &self.domains[cell.index() * words..][..words]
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

    /// Removes every pattern but those in `kept` from `cell`.
    #[inline(always)]
    pub(super) fn keep<const W: usize>(
        &mut self,
        cell: Cell,
        kept: &[u64],
        cause: Cause,
    ) -> Result<(), WouldEmpty> {
        let words = self.words::<W>();
        let (domain, kept) = (&mut self.domains[cell.index() * words..][..words], &kept[..words]);
        if bits::is_subset(domain, kept) {
            return Ok(());
        }
        if !bits::intersects(domain, kept) {
            return Err(WouldEmpty);
        }
        self.trail.push(cell, domain.iter().zip(kept).map(|(held, kept)| held & !kept), cause);
        bits::retain(domain, kept);
        Ok(())
    }

    /// Gives back everything that was removed above `level`.
    pub(super) fn undo_to(&mut self, level: usize) {
        by_width!(self.words, W => {
            let words = self.words::<W>();
            self.trail.pop_to(level, words, |cell, removed| {
                bits::add(&mut self.domains[cell.index() * words..][..words], removed);
            });
        });
    }

    pub(super) fn forget_root(&mut self) {
        self.trail.forget_root();
    }

    /// Whether `cell` held none of `patterns` when the trail had `length` entries.
    pub(super) fn lacked(&self, cell: Cell, patterns: &[u64], length: usize) -> bool {
        let mut later = self.trail.history(cell).take_while(|&entry| entry >= length);
        !bits::intersects(self.domain::<ANY>(cell), patterns)
            && !later.any(|entry| bits::intersects(self.trail.removed(entry), patterns))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.domains[..]) + self.trail.bytes()
    }
}
