//! Which cell to decide next.

use super::ranking::Ranking;
use crate::{
    Cell, Heuristic,
    solver::{random::Random, vector::VectorUnit, wave::Wave, weights::Weights},
};

pub(super) enum Selection {
    /// Every cell before this one is decided.
    Scanline {
        next: usize,
    },
    Ranked(Box<Ranking>),
}

impl Selection {
    /// `Auto` starts as min-entropy.
    pub(super) fn new(
        heuristic: Heuristic,
        wave: &Wave,
        weights: &Weights,
        unit: VectorUnit,
    ) -> Self {
        match heuristic {
            Heuristic::Scanline => Self::Scanline { next: 0 },
            _ => Self::Ranked(Box::new(Ranking::new(heuristic, wave, weights, unit))),
        }
    }

    /// An undecided cell, if any is left.
    #[inline(always)]
    pub(super) fn pick<const W: usize>(
        &mut self,
        wave: &Wave,
        random: &mut Random,
    ) -> Option<Cell> {
        match self {
            Self::Scanline { next } => {
                let mut rest = *next..wave.cells().len();
                *next = rest.find(|&cell| wave.is_undecided::<W>(Cell::new(cell)))?;
                Some(Cell::new(*next))
            }
            Self::Ranked(ranking) => ranking.pick(random),
        }
    }

    /// Catches up with a settled wave, whose log has the cells that lost patterns.
    #[inline(always)]
    pub(super) fn after_removals<const W: usize>(&mut self, wave: &Wave, weights: &Weights) {
        if let Self::Ranked(ranking) = self {
            ranking.refresh::<W>(wave, weights);
        }
    }

    /// Takes note that the trail is about to be cut to `length` entries.
    pub(super) fn before_undo(&mut self, wave: &Wave, weights: &Weights, length: usize) {
        match self {
            Self::Scanline { next } => {
                *next = wave.trail().cells_since(length).map(Cell::index).fold(*next, usize::min)
            }
            Self::Ranked(ranking) => ranking.before_undo(wave, weights, length),
        }
    }
}
