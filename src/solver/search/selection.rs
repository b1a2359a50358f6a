//! Which cell to decide next.

use super::buckets::BucketQueue;
use crate::{
    Cell, Heuristic, bits,
    solver::{
        random::Random,
        tape::Tape,
        vector::{Kernel, Lanes, VectorUnit},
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
    /// Cells whose keys may be out of date, each once.
    stale: Tape<Cell>,
    is_stale: Vec<bool>,
    keys: Vec<Option<u32>>,
    unit: VectorUnit,
}

impl Selection {
    /// `Auto` starts as min-entropy.
    pub(super) fn new(
        heuristic: Heuristic,
        wave: &Wave,
        weights: &Weights,
        unit: VectorUnit,
    ) -> Self {
        let (by_entropy, key_bound) = match heuristic {
            Heuristic::Scanline => return Self::Scanline { next: 0 },
            Heuristic::MinRemaining => (false, wave.words::<ANY>() * 64 + 1),
            Heuristic::Auto | Heuristic::MinEntropy => (true, weights.entropy_bound()),
        };
        let queue = BucketQueue::new(wave.cells().len(), key_bound);
        let mut ranking = Ranking {
            by_entropy,
            queue,
            stale: Tape::new(Cell::new(0)),
            is_stale: vec![false; wave.cells().len()],
            keys: Vec::new(),
            unit,
        };
        // Most cells start alike, so a key is worked out once for each run of equal domains.
        let mut previous: (&[u64], Option<u32>) = (&[], None);
        for cell in wave.cells() {
            let domain = wave.domain::<ANY>(cell);
            if !domain.iter().eq(previous.0) {
                previous = (domain, key(by_entropy, domain, weights));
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
                ranking.unit.run(Refresh::<W> { wave, weights }, ranking);
                ranking.queue.pick_lowest(random)
            }
        })
    }

    /// Takes note of cells that lost patterns.
    #[inline]
    pub(super) fn after_removals(&mut self, cells: &[Cell]) {
        if let Self::Ranked(ranking) = self {
            cells.iter().for_each(|&cell| ranking.mark_stale(cell));
        }
    }

    /// Takes note that the trail is about to be cut to `length` entries.
    pub(super) fn before_undo(&mut self, wave: &Wave, length: usize) {
        let restored = wave.trail().cells_since(length);
        match self {
            Self::Scanline { next } => *next = restored.map(Cell::index).fold(*next, usize::min),
            Self::Ranked(ranking) => restored.for_each(|cell| ranking.mark_stale(cell)),
        }
    }
}

#[inline(always)]
fn key(by_entropy: bool, domain: &[u64], weights: &Weights) -> Option<u32> {
    let key = if by_entropy {
        Weights::entropy(weights.terms(domain))
    } else {
        bits::count(domain) as u32
    };
    bits::has_several(domain).then_some(key)
}

impl Ranking {
    #[inline(always)]
    fn mark_stale(&mut self, cell: Cell) {
        self.stale.push_if(cell, !std::mem::replace(&mut self.is_stale[cell.index()], true));
    }
}

/// Brings the queue up to date.
struct Refresh<'a, const W: usize> {
    wave: &'a Wave,
    weights: &'a Weights,
}

impl<const W: usize> Kernel<Ranking> for Refresh<'_, W> {
    type Output = ();

    /// All keys are worked out first, in a loop with no branch, so that their latencies overlap.
    #[inline(always)]
    fn run(self, _: impl Lanes, ranking: &mut Ranking) {
        if ranking.keys.len() < ranking.stale.len() {
            ranking.keys.resize(ranking.stale.len(), None);
        }
        for (&cell, slot) in ranking.stale.iter().zip(&mut ranking.keys) {
            *slot = key(ranking.by_entropy, self.wave.domain::<W>(cell), self.weights);
        }
        for (&cell, &key) in ranking.stale.iter().zip(&ranking.keys) {
            ranking.queue.set(cell, key);
            ranking.is_stale[cell.index()] = false;
        }
        ranking.stale.truncate(0);
    }
}
