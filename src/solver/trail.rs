//! The trail: every removal in order, with its cause, so that it can be undone and explained.

use crate::{Cell, Side, topology::Link};

/// Why patterns were removed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// A guess. It is the first entry of its level.
    Decision,
    /// Nothing left in a neighbour supports them. The link holds that neighbour, and the side of
    /// the neighbour on which the cell lies.
    Neighbour(Link),
    /// The nogood with this number.
    Nogood(u32),
    /// The deduction with this number, made by a constraint.
    Deduction(u32),
    /// It follows from all earlier decisions together.
    EarlierDecisions,
    /// The model never allows them in this cell.
    Model,
}

/// A [`Cause`] in one word: a link as it is, the others under side numbers that no cell has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct PackedCause(Link);

impl PackedCause {
    const MODEL: usize = 27;
    const DECISION: usize = 28;
    const NOGOOD: usize = 29;
    const DEDUCTION: usize = 30;
    const EARLIER_DECISIONS: usize = 31;

    #[inline(always)]
    fn new(cause: Cause) -> Self {
        let tagged = |tag, number: u32| Link::new(Cell::new(number as usize), Side::new(tag));
        Self(match cause {
            Cause::Neighbour(link) => link,
            Cause::Model => tagged(Self::MODEL, 0),
            Cause::Decision => tagged(Self::DECISION, 0),
            Cause::Nogood(number) => tagged(Self::NOGOOD, number),
            Cause::Deduction(number) => tagged(Self::DEDUCTION, number),
            Cause::EarlierDecisions => tagged(Self::EARLIER_DECISIONS, 0),
        })
    }

    #[inline]
    fn unpack(self) -> Cause {
        let number = self.0.cell().index() as u32;
        match self.0.side().index() {
            Self::MODEL => Cause::Model,
            Self::DECISION => Cause::Decision,
            Self::NOGOOD => Cause::Nogood(number),
            Self::DEDUCTION => Cause::Deduction(number),
            Self::EARLIER_DECISIONS => Cause::EarlierDecisions,
            _ => Cause::Neighbour(self.0),
        }
    }
}

/// How many nogoods or deductions a cause can tell apart.
pub(super) const MAX_CAUSE_NUMBERS: usize = 1 << (u32::BITS - Link::SIDE_BITS);

const NO_ENTRY: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Entry {
    cell: Cell,
    cause: PackedCause,
    /// The cell's entry before this one.
    previous: u32,
}

/// Entries are named by their place on the trail. Level 0 is the root, and each decision opens one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Trail {
    words: usize,
    entries: Vec<Entry>,
    /// The removed set of each entry.
    removed: Vec<u64>,
    /// Each cell's last entry.
    latest: Vec<u32>,
    /// The entry of the decision that opens level `i + 1`.
    decisions: Vec<u32>,
}

impl Trail {
    pub(super) fn new(cells: usize, words: usize) -> Self {
        Self {
            words,
            entries: Vec::new(),
            removed: Vec::new(),
            latest: vec![NO_ENTRY; cells],
            decisions: Vec::new(),
        }
    }

    pub(super) fn bytes_per_entry(words: usize) -> usize {
        size_of::<Entry>() + words * size_of::<u64>()
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, cell: Cell, removed: impl Iterator<Item = u64>, cause: Cause) {
        let previous = std::mem::replace(&mut self.latest[cell.index()], self.entries.len() as u32);
        if cause == Cause::Decision {
            self.decisions.push(self.entries.len() as u32);
        }
        self.entries.push(Entry { cell, cause: PackedCause::new(cause), previous });
        self.removed.extend(removed);
    }

    /// Drops the levels above `level`, after showing each of their entries to `restore`.
    #[inline(always)]
    pub(super) fn pop_to(
        &mut self,
        level: usize,
        words: usize,
        mut restore: impl FnMut(Cell, &[u64]),
    ) {
        let kept = self.end_of(level);
        let removed = self.removed[kept * words..].chunks_exact(words);
        for (entry, removed) in self.entries[kept..].iter().zip(removed).rev() {
            self.latest[entry.cell.index()] = entry.previous;
            restore(entry.cell, removed);
        }
        self.entries.truncate(kept);
        self.removed.truncate(kept * words);
        self.decisions.truncate(level);
    }

    /// Forgets the root's entries, which are never undone.
    pub(super) fn forget_root(&mut self) {
        debug_assert_eq!(self.level(), 0);
        self.entries.drain(..).for_each(|entry| self.latest[entry.cell.index()] = NO_ENTRY);
        self.removed.clear();
    }

    #[inline(always)]
    pub(super) fn cell(&self, entry: usize) -> Cell {
        self.entries[entry].cell
    }

    #[inline]
    pub(super) fn cause(&self, entry: usize) -> Cause {
        self.entries[entry].cause.unpack()
    }

    #[inline(always)]
    pub(super) fn removed(&self, entry: usize) -> &[u64] {
        &self.removed[entry * self.words..][..self.words]
    }

    #[inline(always)]
    pub(super) fn is_latest(&self, entry: usize) -> bool {
        self.latest[self.cell(entry).index()] as usize == entry
    }

    /// The entries of `cell`, newest first.
    #[inline]
    pub(super) fn history(&self, cell: Cell) -> impl Iterator<Item = usize> {
        let link = |entry: u32| (entry != NO_ENTRY).then_some(entry as usize);
        std::iter::successors(link(self.latest[cell.index()]), move |&entry| {
            link(self.entries[entry].previous)
        })
    }

    /// The cells with an entry at `start` or later, each once.
    #[inline(always)]
    pub(super) fn changed_since(&self, start: usize) -> impl Iterator<Item = Cell> {
        let entries = self.entries[start..].iter().zip(start as u32..);
        entries
            .filter(|&(entry, place)| self.latest[entry.cell.index()] == place)
            .map(|(entry, _)| entry.cell)
    }

    /// The current level: the number of decisions in force.
    #[inline]
    pub(super) fn level(&self) -> usize {
        self.decisions.len()
    }

    pub(super) fn level_of(&self, entry: usize) -> usize {
        self.decisions.partition_point(|&decision| decision as usize <= entry)
    }

    /// The entry of the decision that opened `level`, which is at least 1.
    pub(super) fn decision(&self, level: usize) -> usize {
        self.decisions[level - 1] as usize
    }

    /// The number of entries up to and including `level`.
    #[inline]
    pub(super) fn end_of(&self, level: usize) -> usize {
        self.decisions.get(level).map_or(self.len(), |&decision| decision as usize)
    }

    pub(super) fn bytes(&self) -> usize {
        self.len() * Self::bytes_per_entry(self.words)
            + (self.latest.len() + self.level()) * size_of::<u32>()
    }
}
