//! The cells that may be members and the links that may be open, as of the last update.

use crate::{
    Cell, Class, Context, Contradiction, Fact, Reason, Setup, Side, TileSet, Trailed, TrailedArray,
    Truth, constraints::Exits,
};

/// A cell's state has one bit for each side on which it may have an exit, and these two.
const POSSIBLE: u32 = 1 << 30;
const REQUIRED: u32 = 1 << 31;

#[derive(Debug, Clone, Default)]
pub(super) struct Network {
    pub(super) member: Class,
    /// For each side, the members with an exit there.
    leaving: Vec<Class>,
    states: TrailedArray,
    possible_count: Trailed,
    /// The first `required_count` of `required` are the cells that must be members, oldest first.
    required_count: Trailed,
    required: Vec<Cell>,
    /// For a required cell, its place in `required`.
    ranks: Vec<u32>,
}

fn bit(side: Side) -> u32 {
    1 << side.index()
}

impl Network {
    pub(super) fn new(setup: &mut Setup<'_>, tiles: &TileSet, exits: &Exits) -> Self {
        let (model, topology) = (setup.model(), setup.topology());
        let (cells, sides) = (topology.cell_count(), topology.sides());
        Self {
            member: setup.class(tiles),
            leaving: sides
                .iter()
                .map(|&side| setup.class(&exits.leaving(model, tiles, side)))
                .collect(),
            states: setup.trailed_array(
                cells,
                sides.iter().fold(POSSIBLE, |state, &side| state | bit(side)),
            ),
            possible_count: setup.trailed(cells as u32),
            required_count: setup.trailed(0),
            required: Vec::new(),
            ranks: vec![0; cells],
        }
    }

    #[inline]
    fn state(&self, context: &Context<'_>, cell: Cell) -> u32 {
        context.get(self.states.at(cell.index()))
    }

    /// Reads the changed cells, and adds to `ends` the possible members beside links that closed.
    pub(super) fn update(
        &mut self,
        context: &mut Context<'_>,
        changed: &[Cell],
        ends: &mut Vec<Cell>,
    ) {
        self.required.truncate(context.get(self.required_count) as usize);
        for &cell in changed {
            let old = self.state(context, cell);
            let new = if old == 0 { continue } else { self.read(context, cell, old) };
            if new == old {
                continue;
            }
            for link in
                context.topology().links(cell).filter(|link| old & !new & bit(link.side()) != 0)
            {
                if self.state(context, link.cell()) & bit(link.side().opposite()) != 0 {
                    ends.extend([cell, link.cell()]);
                }
            }
            context.set(self.states.at(cell.index()), new);
            if new == 0 {
                context.set(self.possible_count, context.get(self.possible_count) - 1);
            } else if new & !old & REQUIRED != 0 {
                self.ranks[cell.index()] = self.required.len() as u32;
                self.required.push(cell);
            }
        }
        context.set(self.required_count, self.required.len() as u32);
        ends.retain(|&cell| self.state(context, cell) != 0);
    }

    fn read(&self, context: &Context<'_>, cell: Cell, old: u32) -> u32 {
        let mut state = match context.truth(cell, self.member) {
            Truth::No => return 0,
            Truth::Maybe => old,
            Truth::Yes => old | REQUIRED,
        };
        for (side, &leaving) in self.leaving.iter().enumerate() {
            if leaving != self.member && state >> side & 1 == 1 && !context.may_hold(cell, leaving)
            {
                state &= !(1 << side);
            }
        }
        state
    }

    /// The neighbours that `cell` may be linked to.
    #[inline]
    pub(super) fn linked<'a>(
        &'a self,
        context: &'a Context<'_>,
        cell: Cell,
    ) -> impl Iterator<Item = Cell> + 'a {
        let state = self.state(context, cell);
        let links = context.topology().links(cell);
        links
            .filter(move |link| {
                state & bit(link.side()) != 0
                    && self.state(context, link.cell()) & bit(link.side().opposite()) != 0
            })
            .map(|link| link.cell())
    }

    pub(super) fn possible_count(&self, context: &Context<'_>) -> usize {
        context.get(self.possible_count) as usize
    }

    pub(super) fn possible<'a>(
        &'a self,
        context: &'a Context<'_>,
    ) -> impl Iterator<Item = Cell> + 'a {
        context.topology().cells().filter(|&cell| self.state(context, cell) != 0)
    }

    /// The cells that must be members, oldest first.
    pub(super) fn required(
        &self,
        context: &Context<'_>,
    ) -> impl ExactSizeIterator<Item = Cell> + use<'_> {
        self.required[..context.get(self.required_count) as usize].iter().copied()
    }

    pub(super) fn oldest_required_among(
        &self,
        context: &Context<'_>,
        cells: &[Cell],
    ) -> Option<Cell> {
        let required =
            cells.iter().copied().filter(|&cell| self.state(context, cell) & REQUIRED != 0);
        required.min_by_key(|cell| self.ranks[cell.index()])
    }

    /// One fact for each link out of a sealed region, which says that it is closed.
    pub(super) fn cut(
        &self,
        context: &Context<'_>,
        region: &[Cell],
        is_inside: impl Fn(Cell) -> bool,
    ) -> Vec<Fact> {
        let mut facts = Vec::new();
        for &cell in region {
            for link in context.topology().links(cell).filter(|link| !is_inside(link.cell())) {
                let is_closed_here = self.state(context, cell) & bit(link.side()) == 0;
                let (cell, side) = if is_closed_here {
                    (cell, link.side())
                } else {
                    (link.cell(), link.side().opposite())
                };
                facts.push(Fact::lacks(cell, self.leaving[side.index()]));
            }
        }
        facts
    }

    /// Removes the members from whole components, whose links then need no search as they close.
    pub(super) fn exclude(
        &self,
        context: &mut Context<'_>,
        cells: &[Cell],
        facts: &[Fact],
    ) -> Result<(), Contradiction> {
        context.remove_each(cells.iter().copied(), self.member, Reason::Facts(facts))?;
        cells.iter().for_each(|cell| context.set(self.states.at(cell.index()), 0));
        context.set(self.possible_count, context.get(self.possible_count) - cells.len() as u32);
        Ok(())
    }
}
