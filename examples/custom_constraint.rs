//! A constraint written outside the crate, tested against brute force, and used from YAML.

use wavetrail::{
    Audit, Cell, Class, Constraint, Context, Contradiction, Fact, Map, Reason, Recipe, Setup,
    TileSet, Violation,
    petgraph::visit::IntoNeighbors,
    recipe::{Registry, Size},
};

/// Every cell that holds one of `tiles` has a neighbour that holds one of `near`.
#[derive(Clone)]
struct Beside {
    tiles: TileSet,
    near: TileSet,
    /// The same two sets, in the form that the solver tests fastest.
    classes: [Class; 2],
}

impl Constraint for Beside {
    fn name(&self) -> &str {
        "beside"
    }

    // This alone gives correct maps, if slowly.
    fn check(&self, map: &Map) -> Result<(), Violation> {
        let is_lonely = |&cell: &Cell| {
            !map.topology().neighbors(cell).any(|other| map.holds(other, &self.near))
        };
        match map.cells_with(&self.tiles).find(is_lonely) {
            Some(cell) => {
                let position = map.topology().position(cell);
                Err(Violation::new(format!("{position} lacks the neighbour that it needs"))
                    .at(cell))
            }
            None => Ok(()),
        }
    }

    fn attach(&mut self, setup: &mut Setup<'_>) {
        self.classes = [setup.class(&self.tiles), setup.class(&self.near)];
        setup.watch_all();
    }

    // Once no neighbour of a cell can be `near`, the cell loses `tiles`.
    fn propagate(
        &mut self,
        context: &mut Context<'_>,
        changed: &[Cell],
    ) -> Result<(), Contradiction> {
        let ([tiles, near], topology) = (self.classes, context.topology());
        for cell in changed.iter().flat_map(|&changed| topology.neighbors(changed).chain([changed]))
        {
            if topology.neighbors(cell).all(|other| !context.may_hold(other, near)) {
                let facts: Vec<Fact> =
                    topology.neighbors(cell).map(|other| Fact::lacks(other, near)).collect();
                context.remove(cell, tiles, Reason::Facts(&facts))?;
            }
        }
        Ok(())
    }
}

const RECIPE: &str = r"
tileset:
  tiles:
    - {name: grass, glyph: ., weight: 8}
    - {name: water, glyph: '~'}
    - {name: mill, glyph: M}
size: [40, 10]
constraints:
  - beside: {tiles: mill, near: water}
  - count: {tiles: mill, min: 3}
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let registry = Registry::new().with("beside", &["tiles", "near"], |arguments| {
        let (tiles, near) = (arguments.tiles("tiles")?, arguments.tiles("near")?);
        Ok(Beside { tiles, near, classes: Default::default() })
    });
    let recipe = Recipe::parse(RECIPE)?.registry(registry);

    // On a tiny map, every removal and reason can be held against every valid map.
    let audit = Audit::new(recipe.clone().size(Size::new(3, 3)).build()?.problem())?;
    for seed in 0..50 {
        audit.run(seed)?;
    }

    print!("{}", recipe.build()?.problem().solve(7)?);
    Ok(())
}
