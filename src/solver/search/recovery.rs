//! What each policy does about a conflict.

use super::{Ending, Search, Selection, restarts::Restart};
use crate::{
    Cell, Event, Heuristic, Policy, Stats,
    solver::{engine::Conflict, observer::Reporter, trail::Cause, wave::ANY},
};

/// A backjump over more levels than this would cost more to redo than it saves.
const LONGEST_JUMP: usize = 100;

/// The search goes on, perhaps with another conflict, or it ends.
type Recovery = Result<Result<(), Conflict>, Ending>;

impl Search {
    pub(super) fn recover(
        &mut self,
        conflict: Conflict,
        stats: &mut Stats,
        reporter: &mut Reporter,
    ) -> Recovery {
        let place = self.engine.place_of(conflict);
        self.last_trouble = Some(place);
        stats.conflicts += 1;
        reporter.conflict(&self.engine, place, self.engine.reporter_of(conflict));
        if self.engine.wave.trail().level() == 0 {
            return Err(Ending::Refuted(conflict));
        }
        match self.settings.policy {
            Policy::None => Err(Ending::Abandoned),
            Policy::Restart => {
                self.restart_globally(stats, reporter);
                Ok(Ok(()))
            }
            Policy::Backtrack => Ok(self.forbid_last_decision(reporter)),
            Policy::Learn => self.learn(conflict, stats, reporter),
        }
    }

    fn forbid_last_decision(&mut self, reporter: &mut Reporter) -> Result<(), Conflict> {
        let trail = self.engine.wave.trail();
        let decision = trail.decision(trail.level());
        let cell = trail.cell(decision);
        self.kept.copy_from_slice(trail.removed(decision));
        self.undo_to(trail.level() - 1, reporter);
        let outcome = self.engine.wave.keep::<ANY>(cell, &self.kept, Cause::EarlierDecisions);
        outcome.map_err(|_| Conflict::Rejected { near: Some(cell), constraint: None })
    }

    fn learn(
        &mut self,
        conflict: Conflict,
        stats: &mut Stats,
        reporter: &mut Reporter,
    ) -> Recovery {
        let lesson = self
            .analysis
            .learn_from(&mut self.engine, conflict)
            .ok_or(Ending::Refuted(conflict))?;
        reporter.nogood(&lesson.nogood);
        let (cell, depth) = (lesson.nogood.get(0).0, self.engine.wave.trail().level());
        let is_far = lesson.level - lesson.jump_level > LONGEST_JUMP;
        self.undo_to(if is_far { lesson.level - 1 } else { lesson.jump_level }, reporter);
        let outcome = self.engine.nogoods.learn(lesson.nogood, &mut self.engine.wave);
        reporter.removals(&self.engine, stats);

        match self.restarts.after_conflict(&self.engine.compiled.embedding.topology, cell, depth) {
            Some(Restart::Local(region)) => self.restart_locally(&region, stats, reporter),
            Some(Restart::Global) => self.restart_globally(stats, reporter),
            None => {}
        }
        Ok(outcome)
    }

    /// Undoes every decision in `region`. What that undoes elsewhere is remembered and comes back.
    fn restart_locally(&mut self, region: &[Cell], stats: &mut Stats, reporter: &mut Reporter) {
        let trail = self.engine.wave.trail();
        let floor = trail.end_of(self.openings.levels());
        let entries = region.iter().flat_map(|&cell| trail.history(cell));
        let first_decision =
            entries.filter(|&entry| entry >= floor && trail.cause(entry) == Cause::Decision).min();
        if let Some(entry) = first_decision {
            self.undo_to(trail.level_of(entry) - 1, reporter);
        }
        self.memory.forget(region);
        stats.local_restarts += 1;
        reporter.send(|| Event::Restart {
            around: Some(self.engine.compiled.embedding.corner(region[0])),
        });
    }

    fn restart_globally(&mut self, stats: &mut Stats, reporter: &mut Reporter) {
        self.undo_to(0, reporter);
        self.memory.forget_all();
        self.openings.forget();
        if self.settings.heuristic == Heuristic::Auto {
            let was_scanline = matches!(self.selection, Selection::Scanline { .. });
            self.select_by(if was_scanline { Heuristic::MinEntropy } else { Heuristic::Scanline });
        }
        stats.restarts += 1;
        reporter.send(|| Event::Restart { around: None });
    }

    fn undo_to(&mut self, level: usize, reporter: &mut Reporter) {
        let wave = &self.engine.wave;
        if level >= wave.trail().level() {
            return;
        }
        let length = wave.trail().end_of(level);
        if self.settings.policy == Policy::Learn {
            self.memory.before_undo(wave, length);
        }
        self.selection.before_undo(wave, length);
        self.openings.undo_to(level);
        self.engine.undo_to(level);
        reporter.rewind(length);
        reporter.send(|| Event::Undo { level });
    }
}
