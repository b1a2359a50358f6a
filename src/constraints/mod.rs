//! The built-in constraints. They use nothing but the public [`Constraint`](crate::Constraint) API,
//! so each is also an example of it.

mod amount;
mod ban;
mod border;
mod connected;
mod count;
mod exits;
mod fixed;
mod surround;
mod tally;

pub use amount::Amount;
pub use ban::Ban;
pub use border::Border;
pub use connected::Connected;
pub use count::{Count, Per};
pub use exits::Exits;
pub use fixed::Fixed;
pub use surround::Surround;

use crate::{Cell, CellSet, Error, Map, Model, Result, TileSet, Topology, Violation};

fn validate_tiles(model: &Model, tiles: &TileSet) -> Result<()> {
    model
        .contains_all(tiles)
        .then_some(())
        .ok_or_else(|| Error::invalid("the constraint names tiles of another model"))
}

fn validate_cells(topology: &Topology, cells: &CellSet) -> Result<()> {
    topology
        .contains_all(cells)
        .then_some(())
        .ok_or_else(|| Error::invalid("the constraint names cells outside the map"))
}

/// Says what `cell` holds, followed by `complaint`.
fn misplaced(map: &Map, cell: Cell, complaint: &str) -> Violation {
    let tile = map.info(cell).map_or_else(String::new, ToString::to_string);
    Violation::new(format!("`{tile}` at {} {complaint}", map.topology().position(cell))).at(cell)
}
