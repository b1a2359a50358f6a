//! Conflict analysis: from a conflict to a nogood, or to the constraints behind it.
//!
//! The analysis keeps for each cell the patterns whose absence the conflict *needs*. It goes back
//! along the trail, replacing the newest needed removal by the facts that caused it. Once a single
//! cell has needed removals on the newest level, the needs are a nogood that will remove something
//! as soon as that level is undone.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{
    engine::{Conflict, Engine},
    facts::FactList,
    trail::{Cause, Trail},
};
use crate::{Cell, bits};

/// What a conflict teaches.
pub(super) struct Lesson {
    /// Newest first. Only the first became true on `level`.
    pub(super) nogood: FactList,
    pub(super) level: usize,
    /// The level by which all the other facts were true.
    pub(super) jump_level: usize,
}

pub(super) struct Analysis {
    needs: FactList,
    /// For each cell in `needs`, its place there and its newest needed entry.
    cells: FxHashMap<Cell, (usize, Option<usize>)>,
    /// The newest needed entry of each cell.
    frontier: BTreeSet<usize>,
    /// Entries before this one are taken as given.
    floor: usize,
    /// Removals for one reason lie together, and that reason needs adding only once.
    last_deduction: Option<Cause>,
    reason: FactList,
    patterns: Vec<u64>,
    /// How many facts have been handled, over all conflicts.
    pub(super) work: u64,
}

impl Analysis {
    pub(super) fn new(words: usize) -> Self {
        Self {
            needs: FactList::new(words),
            cells: FxHashMap::default(),
            frontier: BTreeSet::new(),
            floor: 0,
            last_deduction: None,
            reason: FactList::new(words),
            patterns: vec![0; words],
            work: 0,
        }
    }

    /// `None` means that the conflict needs no decision: there is no valid map.
    pub(super) fn learn_from(&mut self, engine: &mut Engine, conflict: Conflict) -> Option<Lesson> {
        self.begin(engine, conflict, engine.wave.trail().end_of(0));
        loop {
            let trail = engine.wave.trail();
            let mut levels = self.frontier.iter().rev().map(|&entry| trail.level_of(entry));
            let (level, jump_level) = (levels.next()?, levels.next().unwrap_or(0));
            if jump_level < level {
                let mut nogood = FactList::new(self.patterns.len());
                for cell in self.frontier.iter().rev().map(|&entry| trail.cell(entry)) {
                    nogood.push(cell, self.needs.get(self.cells[&cell].0).1);
                }
                return Some(Lesson { nogood, level, jump_level });
            }
            self.replace_newest(engine);
        }
    }

    /// The constraints that a conflict at the root rests on, in order.
    pub(super) fn culprits(&mut self, engine: &mut Engine, conflict: Conflict) -> Vec<usize> {
        self.begin(engine, conflict, 0);
        let mut culprits = BTreeSet::from_iter(engine.reporter_of(conflict));
        while let Some(cause) = self.replace_newest(engine) {
            if let Cause::Deduction(number) = cause {
                culprits.insert(engine.ledger.deductions.get(number).constraint);
            }
        }
        culprits.into_iter().collect()
    }

    fn begin(&mut self, engine: &mut Engine, conflict: Conflict, floor: usize) {
        self.needs.clear();
        self.cells.clear();
        self.frontier.clear();
        (self.floor, self.last_deduction) = (floor, None);
        engine.explain_conflict(conflict, &mut self.reason);
        self.need_reason(engine.wave.trail());
    }

    /// Replaces the newest needed removal by its reason, and returns its cause.
    fn replace_newest(&mut self, engine: &mut Engine) -> Option<Cause> {
        let entry = *self.frontier.last()?;
        let trail = engine.wave.trail();
        let (cell, cause) = (trail.cell(entry), trail.cause(entry));
        let needed = self.needs.patterns_mut(self.cells[&cell].0);
        self.patterns.copy_from_slice(needed);
        bits::retain(&mut self.patterns, trail.removed(entry));
        bits::subtract(needed, &self.patterns);
        self.update_frontier(trail, cell);

        let is_deduction = matches!(cause, Cause::Deduction(_));
        if !is_deduction || self.last_deduction.replace(cause) != Some(cause) {
            engine.explain_removal(entry, &self.patterns, &mut self.reason);
            self.need_reason(engine.wave.trail());
        }
        Some(cause)
    }

    /// Moves the facts in `reason` to the needs.
    fn need_reason(&mut self, trail: &Trail) {
        self.work += self.reason.len() as u64;
        for index in 0..self.reason.len() {
            let (cell, patterns) = self.reason.get(index);
            let &mut (place, _) = self.cells.entry(cell).or_insert_with(|| {
                self.needs.push_empty(cell);
                (self.needs.len() - 1, None)
            });
            if !bits::is_subset(patterns, self.needs.get(place).1) {
                bits::add(self.needs.patterns_mut(place), patterns);
                self.update_frontier(trail, cell);
            }
        }
        self.reason.clear();
    }

    fn update_frontier(&mut self, trail: &Trail, cell: Cell) {
        let Some((place, newest)) = self.cells.get_mut(&cell) else { return };
        let needed = self.needs.get(*place).1;
        let mut history = trail.history(cell).take_while(|&entry| entry >= self.floor);
        let found = history.find(|&entry| bits::intersects(trail.removed(entry), needed));
        if let Some(outdated) = std::mem::replace(newest, found) {
            self.frontier.remove(&outdated);
        }
        self.frontier.extend(found);
    }
}
