//! Times one program on one job, and finds its peak memory.

use std::{
    fmt,
    time::{Duration, Instant},
};

use wavetrail::{Problem, Settings, Topology};

use crate::{peer_hyperwfc, peer_wfc, rules::Rules};

/// A peer that has finished none of this many seeds is not tried on the rest.
const HOPELESS_AFTER: u64 = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Program {
    Wavetrail,
    Wfc,
    Hyperwfc,
}

/// The times of all seeds. A seed that did not finish counts with the time that it was given.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Timing {
    pub(crate) tried: u64,
    pub(crate) finished: u64,
    total: Duration,
    worst: Duration,
}

impl Timing {
    /// `attempt` returns a check, which is not timed, of whether it made a valid map.
    pub(crate) fn of<C: FnOnce() -> bool>(
        seeds: u64,
        may_stop_early: bool,
        mut attempt: impl FnMut(u64) -> C,
    ) -> Self {
        let mut timing = Self::default();
        while timing.tried < seeds
            && !(may_stop_early && timing.finished == 0 && timing.tried == HOPELESS_AFTER)
        {
            let started = Instant::now();
            let check = attempt(timing.tried);
            let time = started.elapsed();
            timing = Self {
                tried: timing.tried + 1,
                finished: timing.finished + u64::from(check()),
                total: timing.total + time,
                worst: timing.worst.max(time),
            };
        }
        timing
    }

    pub(crate) fn mean_ms(self) -> f64 {
        self.total.as_secs_f64() * 1e3 / self.tried as f64
    }

    pub(crate) fn is_complete(self) -> bool {
        self.finished == self.tried
    }
}

/// `mean (worst)` in milliseconds, and how many seeds finished unless all did.
impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let finished = format!("{} of {}", self.finished, self.tried);
        let times =
            format!("{} ({})", figure(self.mean_ms()), figure(self.worst.as_secs_f64() * 1e3));
        f.pad(&match self.finished {
            0 => finished,
            _ if self.is_complete() => times,
            _ => format!("{times}, {finished}"),
        })
    }
}

/// About three significant digits.
pub(crate) fn figure(value: f64) -> String {
    let decimals = if value < 10.0 { 2 } else { usize::from(value < 100.0) };
    format!("{value:.decimals$}")
}

impl Program {
    /// Times the way from rules and weights to a finished map. `None` if the program cannot run the job.
    pub(crate) fn time(self, problem: &Problem, seeds: u64, limit: Duration) -> Option<Timing> {
        let solve = match self {
            Self::Wavetrail => {
                return Some(Timing::of(seeds, false, |seed| run_wavetrail(problem, seed, limit)));
            }
            Self::Wfc => peer_wfc::solve,
            Self::Hyperwfc => peer_hyperwfc::solve,
        };
        let rules = &Rules::of(problem)
            .filter(|rules| self != Self::Hyperwfc || peer_hyperwfc::can_run(rules))?;
        Some(Timing::of(seeds, true, |seed| {
            let cells = solve(rules, seed, Instant::now() + limit);
            move || cells.is_some_and(|cells| rules.accept(&cells))
        }))
    }
}

/// Builds the grid and the solver's tables anew, as a peer must. The map is checked before it is returned.
fn run_wavetrail(problem: &Problem, seed: u64, limit: Duration) -> impl FnOnce() -> bool + use<> {
    let grid = problem.topology();
    let fresh = Topology::square_wrapped(grid.width(), grid.height(), grid.wrap())
        .and_then(|grid| problem.on(grid));
    let is_solved = fresh
        .is_ok_and(|problem| problem.solve(Settings::new().seed(seed).time_limit(limit)).is_ok());
    move || is_solved
}

/// The most memory that this process has had resident, where the system tells.
pub(crate) fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
