//! Keeps every cell that may still be a member in one component of the links that may still be open.
//!
//! When links close, [`Floods`] looks for regions that they have sealed off. A sealed region either
//! is the one that the map will have, or can have no member at all. The reason is its *cut*: the
//! closed links around it.

mod floods;
mod network;

use floods::Floods;
use network::Network;
use petgraph::visit::{Bfs, EdgeFiltered};

use super::{Amount, Exits, misplaced, validate_tiles};
use crate::{
    Cell, CellSet, Constraint, Context, Contradiction, Fact, Map, Model, Past, Reason, Result,
    Setup, TileSet, Topology, Violation, topology::Edge,
};

/// The cells that hold some tiles form one region, joined through their [`Exits`].
///
/// One sealed room in solid rock is connected too, and so is a map with no such cell. So without a
/// [`min_size`](Self::min_size) the search prefers a region of a fifth of the map, and settles for
/// less only when it finds none.
#[derive(Debug, Clone)]
#[must_use]
pub struct Connected {
    tiles: TileSet,
    exits: Exits,
    min_size: Option<Amount>,
    /// The size enforced in this search, given or preferred.
    least: usize,
    network: Network,
    floods: Floods,
    /// The cells beside links that have just closed.
    ends: Vec<Cell>,
    is_first_call: bool,
}

impl Connected {
    /// Joins all cells that hold one of `tiles`.
    pub fn new(tiles: TileSet) -> Self {
        let (exits, network, floods) = Default::default();
        Self {
            tiles,
            exits,
            min_size: None,
            least: 0,
            network,
            floods,
            ends: Vec::new(),
            is_first_call: true,
        }
    }

    /// Uses these exits in place of the tiles' own.
    pub fn exits(mut self, exits: Exits) -> Self {
        self.exits = exits;
        self
    }

    /// The region has at least this many cells.
    pub fn min_size(mut self, size: impl Into<Amount>) -> Self {
        self.min_size = Some(size.into());
        self
    }

    /// Floods from `ends` and acts on each sealed region. Unless `to_the_end`, the last region
    /// left is not explored: it is the rest of the map.
    fn search(&mut self, context: &mut Context<'_>, to_the_end: bool) -> Result<(), Contradiction> {
        self.floods.start(&self.ends);
        while let Some(region) = self.floods.next_sealed(&self.network, context, to_the_end) {
            if self.judge(context, &region)? == Verdict::TheOne {
                break;
            }
        }
        Ok(())
    }

    /// `region` is the one that `floods` returned last.
    fn judge(&self, context: &mut Context<'_>, region: &[Cell]) -> Result<Verdict, Contradiction> {
        let network = &self.network;
        let is_inside = |cell| self.floods.is_in_last_sealed(cell);
        let inside = network.oldest_required_among(context, region);
        let is_too_small = region.len() < self.least;
        let outside =
            network.required(context).find(|&cell| !is_inside(cell)).filter(|_| !is_too_small);
        let is_everything = region.len() == network.possible_count(context);
        if !is_too_small && outside.is_none() && (inside.is_none() || is_everything) {
            return Ok(Verdict::Open);
        }

        let mut facts = network.cut(context, region, is_inside);
        facts.extend(
            [inside, outside].into_iter().flatten().map(|cell| Fact::holds(cell, network.member)),
        );
        if inside.is_none() {
            network.exclude(context, region, &facts).map(|()| Verdict::Excluded)
        } else if is_too_small || outside.is_some() {
            Err(context.fail(Reason::Facts(&facts)))
        } else {
            let rest: Vec<Cell> =
                network.possible(context).filter(|&cell| !is_inside(cell)).collect();
            network.exclude(context, &rest, &facts).map(|()| Verdict::TheOne)
        }
    }

    /// All possible members lie in one component, so their number bounds the region's size.
    fn enforce_size(&self, context: &mut Context<'_>) -> Result<(), Contradiction> {
        let possible = self.network.possible_count(context);
        if possible < self.least {
            return Err(context.fail(Reason::Deferred(0)));
        }
        if possible == self.least && self.network.required(context).len() < possible {
            let cells: Vec<Cell> = self.network.possible(context).collect();
            context.remove_each(cells, !self.network.member, Reason::Deferred(0))?;
        }
        Ok(())
    }
}

/// What became of a sealed region.
#[derive(PartialEq, Eq)]
enum Verdict {
    /// Nothing follows yet.
    Open,
    /// It can have no member.
    Excluded,
    /// Nothing outside it can be a member.
    TheOne,
}

impl Constraint for Connected {
    fn name(&self) -> &str {
        "connected"
    }

    fn check(&self, map: &Map) -> Result<(), Violation> {
        let (model, topology) = (map.model(), map.topology());
        let leaving: Vec<TileSet> = topology
            .sides()
            .iter()
            .map(|&side| self.exits.leaving(model, &self.tiles, side))
            .collect();
        let linked = EdgeFiltered::from_fn(topology, |edge: Edge| {
            map.holds(edge.from, &leaving[edge.side.index()])
                && map.holds(edge.to, &leaving[edge.side.opposite().index()])
        });
        let mut region = CellSet::new();
        if let Some(first) = map.cells_with(&self.tiles).next() {
            let mut search = Bfs::new(&linked, first);
            region.extend(std::iter::from_fn(|| search.next(&linked)));
            if let Some(cell) = map.cells_with(&self.tiles).find(|&cell| !region.contains(cell)) {
                return Err(misplaced(
                    map,
                    cell,
                    &format!("cannot be reached from {}", topology.position(first)),
                ));
            }
        }
        let (size, least) =
            (region.len(), self.min_size.map_or(0, |size| size.at_least(topology.cell_count())));
        if size < least {
            return Err(Violation::new(format!(
                "the region's size is {size}, but should be at least {least}"
            )));
        }
        Ok(())
    }

    fn validate(&self, model: &Model, _: &Topology) -> Result<()> {
        validate_tiles(model, &self.tiles).and(self.exits.validate(model))
    }

    fn attach(&mut self, setup: &mut Setup<'_>) {
        let cells = setup.topology().cell_count();
        self.least = match self.min_size {
            Some(size) => size.at_least(cells),
            None => setup.prefer([cells.div_ceil(5), cells.div_ceil(20), 1]).unwrap_or(0),
        };
        self.network = Network::new(setup, &self.tiles, &self.exits);
        self.floods = Floods::new(cells);
        setup.watch_all();
    }

    fn propagate(
        &mut self,
        context: &mut Context<'_>,
        changed: &[Cell],
    ) -> Result<(), Contradiction> {
        let had_required = self.network.required(context).len() > 0;
        self.ends.clear();
        self.network.update(context, changed, &mut self.ends);
        let first_required = self.network.required(context).next().filter(|_| !had_required);

        // Until some cell is required there may be several components, and only small ones go.
        if let Some(cell) = first_required {
            self.ends = vec![cell];
            self.search(context, true)?;
        } else if self.is_first_call && self.least > 1 {
            self.ends = self.network.possible(context).collect();
            self.search(context, true)?;
        } else if had_required || self.least > 1 {
            self.search(context, false)?;
        }
        self.is_first_call = false;
        self.enforce_size(context)
    }

    fn explain(&mut self, past: &Past<'_>, _: u64) -> Option<Vec<Fact>> {
        let excluded = past.topology().cells().map(|cell| Fact::lacks(cell, self.network.member));
        Some(excluded.filter(|&fact| past.knew(fact)).collect())
    }
}
