//! The first decisions of a search: those that constraints asked for with `Setup::scatter`.

use crate::{
    Cell, bits,
    solver::{constraint::Opening, engine::Engine, random::Random, wave::ANY},
};

/// How many cells to try for one placement before leaving it to the search.
const DRAWS: usize = 32;

struct Placement {
    request: usize,
    /// The map cell that it took last time, which is tried first.
    cell: Option<Cell>,
    /// The level that it was made or passed over on.
    level: usize,
}

pub(super) struct Openings {
    requests: Vec<Opening>,
    placements: Vec<Placement>,
    done: usize,
}

impl Openings {
    pub(super) fn new(requests: Vec<Opening>) -> Self {
        let each = |(request, opening): (usize, &Opening)| {
            (0..opening.count).map(move |_| Placement { request, cell: None, level: 0 })
        };
        Self { placements: requests.iter().enumerate().flat_map(each).collect(), requests, done: 0 }
    }

    /// The next opening decision: a solver cell and the patterns that it keeps.
    #[inline]
    pub(super) fn next<'a>(
        &mut self,
        engine: &'a Engine,
        random: &mut Random,
    ) -> Option<(Cell, &'a [u64])> {
        while let Some(placement) = self.placements.get_mut(self.done) {
            self.done += 1;
            placement.level = engine.wave.trail().level();
            let request = &self.requests[placement.request];
            let drawn =
                std::iter::repeat_with(|| random.pick(&request.cells)).take(DRAWS).flatten();
            for map_cell in placement.cell.into_iter().chain(drawn) {
                let Some((cell, view)) = engine.compiled.embedding.locate(map_cell) else {
                    continue;
                };
                let (domain, kept) = (
                    engine.wave.domain::<ANY>(cell),
                    engine.ledger.classes.mask(request.class, view),
                );
                if bits::intersects(domain, kept) && !bits::is_subset(domain, kept) {
                    placement.cell = Some(map_cell);
                    placement.level += 1;
                    return Some((cell, kept));
                }
            }
        }
        None
    }

    /// The number of levels that openings take up.
    pub(super) fn levels(&self) -> usize {
        self.placements[..self.done].last().map_or(0, |placement| placement.level)
    }

    pub(super) fn undo_to(&mut self, level: usize) {
        self.done =
            self.placements[..self.done].partition_point(|placement| placement.level <= level);
    }

    /// Draws new cells from now on.
    pub(super) fn forget(&mut self) {
        self.placements.iter_mut().for_each(|placement| placement.cell = None);
    }
}
