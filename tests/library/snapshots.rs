//! One run for each heuristic and policy. These also pin the maps across platforms.

use wavetrail::{Heuristic, Policy, Settings, Solver};

use crate::{PIPES, problem};

#[test]
fn each_heuristic_and_policy() {
    let constraints = "[surround: {tiles: rock}, connected: {tiles: pipe, min_size: 50%}]";
    let problem =
        problem(&format!("{{tileset: {PIPES}, size: [24, 8], constraints: {constraints}}}"));
    for (&heuristic, &policy) in
        Heuristic::ALL.iter().flat_map(|h| Policy::ALL.iter().map(move |p| (h, p)))
    {
        let mut solver = Solver::new(
            &problem,
            Settings::new().seed(7).heuristic(heuristic).policy(policy).max_conflicts(500),
        );
        let outcome =
            solver.solve().map_or_else(|unsolved| format!("{unsolved}\n"), |map| map.to_string());
        insta::assert_snapshot!(
            format!("{heuristic}-{policy}"),
            format!("{outcome}{:#?}", solver.stats())
        );
    }
}
