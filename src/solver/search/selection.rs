//! Which cell to decide next.

use super::buckets::BucketQueue;
use crate::{
    Cell, Heuristic, bits,
    solver::{
        random::Random,
        wave::{ANY, Wave, by_width},
        weights::Weights,
    },
};

pub(super) enum Selection {
    /// Every cell before this one is decided.
    Scanline {
        next: usize,
    },
    Ranked(Ranking),
}

/// The undecided cells by a key that depends on their domain alone.
pub(super) struct Ranking {
    by_entropy: bool,
    queue: BucketQueue,
    /// The trail entries before this one are reflected in the queue.
    cursor: usize,
    /// Cells that got patterns back since the last pick.
    restored: Vec<Cell>,
}

impl Selection {
    /// `Auto` starts as min-entropy.
    pub(super) fn new(heuristic: Heuristic, wave: &Wave, weights: &Weights) -> Self {
        let (by_entropy, key_bound) = match heuristic {
            Heuristic::Scanline => return Self::Scanline { next: 0 },
            Heuristic::MinRemaining => (false, wave.words::<ANY>() * 64 + 1),
            Heuristic::Auto | Heuristic::MinEntropy => (true, weights.entropy_bound()),
        };
        let queue = BucketQueue::new(wave.cells().len(), key_bound);
        let mut ranking =
            Ranking { by_entropy, queue, cursor: wave.trail().len(), restored: Vec::new() };
        // Most cells start alike, so a key is worked out once for each run of equal domains.
        let mut previous: (&[u64], Option<usize>) = (&[], None);
        for cell in wave.cells() {
            let domain = wave.domain::<ANY>(cell);
            if !domain.iter().eq(previous.0) {
                previous = (domain, ranking.key(domain, weights));
            }
            ranking.queue.set(cell, previous.1);
        }
        Self::Ranked(ranking)
    }

    /// An undecided cell, if any is left.
    #[inline]
    pub(super) fn pick(
        &mut self,
        wave: &Wave,
        weights: &Weights,
        random: &mut Random,
    ) -> Option<Cell> {
        by_width!(wave.words::<ANY>(), W => match self {
            Self::Scanline { next } => {
                *next = (*next..wave.cells().len()).find(|&cell| wave.is_undecided::<W>(Cell::new(cell)))?;
                Some(Cell::new(*next))
            }
            Self::Ranked(ranking) => {
                ranking.refresh::<W>(wave, weights);
                ranking.queue.pick_lowest(random)
            }
        })
    }

    /// Takes note that the trail is about to be cut to `length` entries.
    pub(super) fn before_undo(&mut self, wave: &Wave, length: usize) {
        let restored = wave.trail().changed_since(length);
        match self {
            Self::Scanline { next } => *next = restored.map(Cell::index).fold(*next, usize::min),
            Self::Ranked(ranking) => {
                ranking.restored.extend(restored);
                ranking.cursor = ranking.cursor.min(length);
            }
        }
    }
}

impl Ranking {
    #[inline(always)]
    fn key(&self, domain: &[u64], weights: &Weights) -> Option<usize> {
        bits::has_several(domain)
            .then(|| if self.by_entropy { weights.entropy(domain) } else { bits::count(domain) })
    }

    fn refresh<const W: usize>(&mut self, wave: &Wave, weights: &Weights) {
        while let Some(cell) = self.restored.pop() {
            self.queue.set(cell, self.key(wave.domain::<W>(cell), weights));
        }
        for cell in wave.trail().changed_since(self.cursor) {
            self.queue.set(cell, self.key(wave.domain::<W>(cell), weights));
        }
        self.cursor = wave.trail().len();
    }
}
