//! The two ways of not finding a map, and the counters of a search.

use std::fmt;

use thiserror::Error;

use crate::{Cell, topology::Position};

/// Why a search returned no map.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
pub enum Unsolved {
    /// It is proved that no map obeys the rules and constraints.
    #[error(transparent)]
    Unsatisfiable(Unsatisfiable),
    /// The policy or the budget ended the search. A map may exist.
    #[error(transparent)]
    GaveUp(GaveUp),
}

/// What is known about a problem that has no valid map.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
#[error("no map exists: {explanation}")]
pub struct Unsatisfiable {
    pub(super) explanation: String,
    pub(super) before_search: bool,
    pub(super) constraints: Vec<usize>,
    pub(super) cells: Vec<Cell>,
}

impl Unsatisfiable {
    /// Why there is no map, in the user's terms.
    pub fn explanation(&self) -> &str {
        &self.explanation
    }

    /// Whether propagation alone showed it, before any decision.
    pub fn before_search(&self) -> bool {
        self.before_search
    }

    /// Constraints that suffice for the proof, by their place in the problem.
    pub fn constraints(&self) -> &[usize] {
        &self.constraints
    }

    /// The cells at which the rules and constraints clash, if there are particular ones.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }
}

/// Why and where a search stopped short.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
pub struct GaveUp {
    pub(super) limit: Limit,
    pub(super) conflicts: u64,
    pub(super) stuck_at: Option<(Cell, Position)>,
}

impl GaveUp {
    /// What ended the search.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// The cell of the last conflict, if there was one.
    pub fn stuck_at(&self) -> Option<Cell> {
        self.stuck_at.map(|place| place.0)
    }
}

impl fmt::Display for GaveUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let why = match self.limit {
            Limit::Policy => "policy `none` stops at the first conflict",
            Limit::Conflicts => "the limit on conflicts was reached",
            Limit::Work => "the default budget was spent",
            Limit::Time => "the time limit was reached",
            Limit::Memory => "the memory limit was reached",
            Limit::Cancelled => "the search was cancelled",
        };
        write!(f, "gave up after {}: {why}", crate::error::counted(self.conflicts, "conflict"))?;
        self.stuck_at.map_or(Ok(()), |(_, position)| write!(f, "; it was stuck near {position}"))
    }
}

/// What can end a search short of an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Policy::None`](crate::Policy::None) met a conflict.
    Policy,
    /// The limit on conflicts, given or default.
    Conflicts,
    /// The default limit on work.
    Work,
    /// The time limit.
    Time,
    /// The memory limit.
    Memory,
    /// A [`CancelToken`](crate::CancelToken).
    Cancelled,
}

/// What a search has done so far. No counter depends on the machine.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Guesses made, those later undone included.
    pub decisions: u64,
    /// Dead ends met.
    pub conflicts: u64,
    /// Times that the whole map was started again.
    pub restarts: u64,
    /// Times that the cells around a trouble spot were started again.
    pub local_restarts: u64,
    /// Times that the search settled for less than a constraint prefers.
    pub dropped_preferences: u64,
    /// Times that a cell lost patterns, counted for each block of 64 patterns.
    pub removals: u64,
    /// Finished maps that a constraint's `check` refused. It stays 0 if every constraint propagates.
    pub rejected_maps: u64,
}
