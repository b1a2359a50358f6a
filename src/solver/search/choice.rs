//! Which pattern to try in a cell.

use smallvec::SmallVec;

use super::Search;
use crate::{Advice, Cell, Chooser, bits, solver::wave::ANY};

impl Search {
    /// The cell's last pattern if that still fits, and otherwise a draw.
    #[inline(always)]
    pub(super) fn choose_pattern<const W: usize>(&mut self, cell: Cell) -> Option<usize> {
        if let Some(pattern) = self.memory.recall(cell, self.engine.wave.domain::<W>(cell)) {
            return Some(pattern);
        }
        let is_advised = !self.engine.propagators.is_empty() && self.take_advice(cell);
        let options = if is_advised {
            &self.kept[..self.engine.wave.words::<W>()]
        } else {
            self.engine.wave.domain::<W>(cell)
        };
        let (chooser, weights) = (self.settings.chooser, &self.engine.compiled.weights);
        self.suspects.filter(
            &mut self.random,
            #[inline(always)]
            |random| match chooser {
                Chooser::Weighted => weights.draw(options, random),
                Chooser::Uniform => {
                    bits::ones(options).nth(random.below(bits::count(options) as u64) as usize)
                }
            },
        )
    }

    /// Narrows the cell's domain into `kept` as constraints advise, and says whether any did.
    fn take_advice(&mut self, cell: Cell) -> bool {
        let corner = self.engine.compiled.embedding.corner(cell);
        let mut wishes: SmallVec<[Advice; 4]> = SmallVec::new();
        for index in 0..self.engine.propagators.len() {
            wishes.extend(
                self.engine
                    .advice(index, corner)
                    .filter(|advice| self.random.chance(advice.strength)),
            );
        }
        if wishes.is_empty() {
            return false;
        }
        wishes.sort_by(|a, b| b.strength.total_cmp(&a.strength));
        self.kept.copy_from_slice(self.engine.wave.domain::<ANY>(cell));
        for wish in wishes {
            let classes = &self.engine.ledger.classes;
            if bits::intersects(&self.kept, classes.mask(wish.class, 0)) {
                bits::subtract(&mut self.kept, classes.mask(!wish.class, 0));
            }
        }
        true
    }
}
