//! Recipes over outside data.

use crate::Folder;

fn solve_and_verify(recipe: &str) {
    let path = crate::outside("WAVETRAIL_SUITES", &format!("{recipe}.yaml"));
    let (folder, path) = (Folder::new(), path.to_str().unwrap());
    let run =
        folder.run_with(["generate", path, "--seed", "0", "--count", "3", "-o", "{seed}.json"]);
    assert_eq!(run.code, 0, "{recipe}: {}", run.stderr);
    assert_eq!(folder.run_with(["verify", path, "2.json"]).code, 0, "{recipe}");
}

fn each_recipe(suite: &str) -> Vec<String> {
    let entries = std::fs::read_dir(crate::outside("WAVETRAIL_SUITES", suite)).unwrap();
    entries
        .map(|entry| format!("{suite}/{}", entry.unwrap().path().file_stem().unwrap().display()))
        .collect()
}

#[test]
#[ignore = "needs WAVETRAIL_SUITES"]
fn every_recipe_of_the_suites_solves() {
    let recipes: Vec<String> =
        ["connected", "large", "hard"].into_iter().flat_map(each_recipe).collect();
    assert!(recipes.len() >= 25);
    recipes.iter().for_each(|recipe| solve_and_verify(recipe));
}
