//! The facts behind a removal or a conflict.

use super::{
    constraint::{Fact, Past, Why},
    engine::{Conflict, Engine},
    facts::FactList,
    trail::Cause,
    wave::ANY,
};
use crate::{Cell, bits, topology::Link};

/// A constraint gave a reason with a fact that was not true. Earlier decisions were blamed instead.
#[derive(Debug, Clone, Copy)]
pub(super) struct UntrueFact;

impl Engine {
    /// Adds facts that were true before `entry`, and that imply its removal of `patterns`.
    /// A decision has none.
    pub(super) fn explain_removal(
        &mut self,
        entry: usize,
        patterns: &[u64],
        facts: &mut FactList,
    ) -> Option<UntrueFact> {
        let cell = self.wave.trail().cell(entry);
        match self.wave.trail().cause(entry) {
            Cause::Decision | Cause::Model => {}
            Cause::Neighbour(from) => self.explain_lost_support(from, patterns, facts),
            Cause::Nogood(number) => {
                let others = self.nogoods.consult(number).filter(|fact| fact.0 != cell);
                others.for_each(|(cell, patterns)| facts.push(cell, patterns));
            }
            Cause::Deduction(number) => return self.explain_deduction(number, facts),
            Cause::EarlierDecisions => self.blame_decisions(entry, facts),
        }
        None
    }

    /// Adds facts that are true now, and that no valid map makes all true.
    pub(super) fn explain_conflict(
        &mut self,
        conflict: Conflict,
        facts: &mut FactList,
    ) -> Option<UntrueFact> {
        match conflict {
            Conflict::Emptied { cell, from } => {
                let domain = self.wave.domain::<ANY>(cell);
                let lost = facts.push_empty(cell);
                bits::add(lost, &self.compiled.full);
                bits::subtract(lost, domain);
                self.explain_lost_support(from, domain, facts);
            }
            Conflict::Nogood(number) => {
                self.nogoods.consult(number).for_each(|(cell, patterns)| facts.push(cell, patterns))
            }
            Conflict::Constraint { deduction, against } => {
                against.into_iter().for_each(|fact| self.translate(fact, facts));
                return self.explain_deduction(deduction, facts);
            }
            Conflict::Rejected { .. } => self.blame_decisions(self.wave.trail().len(), facts),
        }
        None
    }

    /// The neighbour had lost the supports of just these patterns.
    fn explain_lost_support(&self, from: Link, patterns: &[u64], facts: &mut FactList) {
        let (supports, adjacency) =
            (facts.push_empty(from.cell()), self.compiled.model.adjacency());
        for pattern in bits::ones(patterns) {
            for part in adjacency.row(pattern, from.side().opposite()) {
                supports[part.word as usize] |= part.bits;
            }
        }
    }

    fn explain_deduction(&mut self, number: u32, facts: &mut FactList) -> Option<UntrueFact> {
        let deduction = self.ledger.deductions.get(number);
        let past = Past {
            compiled: &self.compiled,
            wave: &self.wave,
            classes: &self.ledger.classes,
            time: deduction.time,
        };
        let asked_for;
        let stated = match &deduction.why {
            Why::Unstated => None,
            Why::Facts(range) => Some(self.ledger.deductions.facts(range.clone())),
            Why::Deferred(token) => {
                asked_for =
                    self.propagators[deduction.constraint].constraint.explain(&past, *token);
                asked_for.as_deref()
            }
        };
        // An untrue fact would send the analysis in circles, so it is worth looking.
        match stated {
            Some(stated) if stated.iter().all(|&fact| past.knew(fact)) => {
                stated.iter().for_each(|&fact| self.translate(fact, facts));
                None
            }
            _ => {
                self.blame_decisions(deduction.time, facts);
                stated.map(|_| UntrueFact)
            }
        }
    }

    fn translate(&self, fact: Fact, facts: &mut FactList) {
        if let Some((cell, view)) = self.compiled.embedding.locate(fact.cell) {
            facts.push(cell, self.ledger.classes.mask(fact.lacked, view));
        }
    }

    /// Adds the decisions among the first `length` entries.
    fn blame_decisions(&self, length: usize, facts: &mut FactList) {
        let trail = self.wave.trail();
        for entry in (1..=trail.level())
            .map(|level| trail.decision(level))
            .take_while(|&entry| entry < length)
        {
            facts.push(trail.cell(entry), trail.removed(entry));
        }
    }

    /// The solver cell at which a conflict showed, as nearly as can be said.
    pub(super) fn place_of(&self, conflict: Conflict) -> Cell {
        let trail = self.wave.trail();
        let exact = match conflict {
            Conflict::Emptied { cell, .. } => Some(cell),
            Conflict::Rejected { near, .. } => near,
            Conflict::Constraint { against: Some(fact), .. } => {
                self.compiled.embedding.locate(fact.cell).map(|spot| spot.0)
            }
            Conflict::Constraint { .. } | Conflict::Nogood(_) => None,
        };
        let last_decision =
            || (trail.level() > 0).then(|| trail.cell(trail.decision(trail.level())));
        exact.or_else(last_decision).unwrap_or(Cell::new(0))
    }

    /// The constraint that reported a conflict, if one did.
    pub(super) fn reporter_of(&self, conflict: Conflict) -> Option<usize> {
        match conflict {
            Conflict::Constraint { deduction, .. } => {
                Some(self.ledger.deductions.get(deduction).constraint)
            }
            Conflict::Rejected { constraint, .. } => constraint,
            Conflict::Emptied { .. } | Conflict::Nogood(_) => None,
        }
    }
}
