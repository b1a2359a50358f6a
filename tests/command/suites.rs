//! Recipes over outside data.

use crate::Folder;

fn solve_and_verify(recipe: &str) {
    let suites = std::env::var("WAVETRAIL_SUITES")
        .expect("WAVETRAIL_SUITES should name the folder of the suites");
    let path = std::path::absolute(format!("{suites}/{recipe}.yaml")).unwrap();
    let (folder, path) = (Folder::new(), path.to_str().unwrap());
    let run =
        folder.run_with(["generate", path, "--seed", "0", "--count", "3", "-o", "{seed}.json"]);
    assert_eq!(run.code, 0, "{recipe}: {}", run.stderr);
    assert_eq!(folder.run_with(["verify", path, "2.json"]).code, 0, "{recipe}");
}

#[test]
#[ignore = "needs WAVETRAIL_SUITES"]
fn the_connected_suite_solves() {
    for name in ["pipes", "sparse", "cave", "dungeon", "rooms", "office"] {
        solve_and_verify(&format!("connected/{name}"));
    }
}
