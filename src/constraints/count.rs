use std::str::FromStr;

use super::{Amount, validate_cells, validate_tiles};
use crate::{
    Cell, CellSet, Class, Constraint, Context, Contradiction, Error, Fact, Map, Model, Past,
    Reason, Result, Setup, TileSet, Topology, Trailed, TrailedArray, Truth, Violation,
};

/// A minimum of at most one cell in this many is scattered over the area before the search proper.
const RARE: usize = 32;

/// The number of cells that hold some tiles lies in a range.
#[derive(Debug, Clone)]
#[must_use]
pub struct Count {
    tiles: TileSet,
    min: Amount,
    max: Option<Amount>,
    area: Option<CellSet>,
    per: Option<Per>,
    class: Class,
    groups: Vec<Group>,
    /// For each cell, 1 once its group has counted it as in or out.
    counted: TrailedArray,
    touched: Vec<usize>,
}

/// The lines along which a [`Count`] counts separately.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Per {
    /// Each row.
    Row,
    /// Each column.
    Column,
}

impl FromStr for Per {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        crate::error::look_up("kind of line", word, &[("row", Self::Row), ("column", Self::Column)])
    }
}

/// Cells that are counted together.
#[derive(Debug, Clone)]
struct Group {
    cells: Vec<Cell>,
    min: usize,
    max: usize,
    certain: Trailed,
    possible: Trailed,
}

/// The bound behind a deferred reason, which is the lowest bit of its token.
#[derive(Clone, Copy)]
enum Bound {
    Min = 0,
    Max = 1,
}

impl Count {
    /// Counts `tiles` over the whole map, with no bounds yet.
    pub fn new(tiles: TileSet) -> Self {
        let (class, counted) = Default::default();
        Self {
            tiles,
            min: 0.into(),
            max: None,
            area: None,
            per: None,
            class,
            groups: Vec::new(),
            counted,
            touched: Vec::new(),
        }
    }

    /// At least this many.
    pub fn min(mut self, min: impl Into<Amount>) -> Self {
        self.min = min.into();
        self
    }

    /// At most this many.
    pub fn max(mut self, max: impl Into<Amount>) -> Self {
        self.max = Some(max.into());
        self
    }

    /// Both bounds at once.
    pub fn exactly(self, amount: impl Into<Amount>) -> Self {
        let amount = amount.into();
        self.min(amount).max(amount)
    }

    /// Counts in these cells only. Shares are of this area.
    pub fn within(mut self, area: impl Into<CellSet>) -> Self {
        self.area = Some(area.into());
        self
    }

    /// Applies the bounds to each row or column of the area by itself.
    pub fn per(mut self, per: Per) -> Self {
        self.per = Some(per);
        self
    }

    fn group_of(&self, topology: &Topology, cell: Cell) -> usize {
        match self.per {
            None => 0,
            Some(Per::Row) => topology.position(cell).y,
            Some(Per::Column) => topology.position(cell).x,
        }
    }

    /// The cells of each group, with its bounds. A line that misses the area has none to meet.
    fn split(
        &self,
        topology: &Topology,
    ) -> impl Iterator<Item = (Vec<Cell>, usize, usize)> + use<> {
        let mut groups =
            vec![Vec::new(); self.group_of(topology, Cell::new(topology.cell_count() - 1)) + 1];
        for cell in topology
            .cells()
            .filter(|&cell| self.area.as_ref().is_none_or(|area| area.contains(cell)))
        {
            groups[self.group_of(topology, cell)].push(cell);
        }
        let (min, max, by_line) = (self.min, self.max, self.per.is_some());
        groups.into_iter().map(move |cells| {
            let area = cells.len();
            let min = if by_line && area == 0 { 0 } else { min.at_least(area) };
            (cells, min, max.map_or(usize::MAX, |max| max.at_most(area)))
        })
    }

    fn enforce(&self, context: &mut Context<'_>, number: usize) -> Result<(), Contradiction> {
        let group = &self.groups[number];
        let (certain, possible) =
            (context.get(group.certain) as usize, context.get(group.possible) as usize);
        let because = |bound: Bound| Reason::Deferred((number as u64) << 1 | bound as u64);
        let (removed, bound) = if group.min > group.max.min(group.cells.len()) {
            return Err(context.fail(Reason::Facts(&[])));
        } else if certain > group.max {
            return Err(context.fail(because(Bound::Max)));
        } else if possible < group.min {
            return Err(context.fail(because(Bound::Min)));
        } else if certain < possible && certain == group.max {
            (self.class, Bound::Max)
        } else if certain < possible && possible == group.min {
            (!self.class, Bound::Min)
        } else {
            return Ok(());
        };
        let is_open = |cell: &Cell| context.get(self.counted.at(cell.index())) == 0;
        let open: Vec<Cell> = group.cells.iter().copied().filter(is_open).collect();
        context.remove_each(open, removed, because(bound))
    }
}

impl Constraint for Count {
    fn name(&self) -> &str {
        "count"
    }

    fn check(&self, map: &Map) -> Result<(), Violation> {
        for (line, (cells, min, max)) in self.split(map.topology()).enumerate() {
            let found = cells.iter().filter(|&&cell| map.holds(cell, &self.tiles)).count();
            if !(min..=max).contains(&found) {
                let place = match self.per {
                    None => String::new(),
                    Some(Per::Row) => format!(" in row {line}"),
                    Some(Per::Column) => format!(" in column {line}"),
                };
                let bound =
                    if found < min { format!("at least {min}") } else { format!("at most {max}") };
                let tiles = map.model().describe(&self.tiles);
                return Err(Violation::new(format!(
                    "the number of {tiles}{place} is {found}, but should be {bound}"
                )));
            }
        }
        Ok(())
    }

    fn validate(&self, model: &Model, topology: &Topology) -> Result<()> {
        if let Some(max) = self.max.filter(|&max| self.min > max) {
            return Err(Error::invalid(format!(
                "the minimum {} is above the maximum {max}",
                self.min
            )));
        }
        if self.per.is_some() && !topology.is_grid() {
            return Err(Error::invalid("counting by row or column needs a grid"));
        }
        self.area.iter().try_for_each(|area| validate_cells(topology, area))?;
        validate_tiles(model, &self.tiles)
    }

    fn attach(&mut self, setup: &mut Setup<'_>) {
        self.class = setup.class(&self.tiles);
        self.counted = setup.trailed_array(setup.topology().cell_count(), 0);
        for (cells, min, max) in self.split(setup.topology()) {
            setup.watch(cells.iter().copied());
            if self.per.is_none() && (1..=cells.len() / RARE).contains(&min) {
                setup.scatter(self.class, cells.iter().copied(), min);
            }
            let (certain, possible) = (setup.trailed(0), setup.trailed(cells.len() as u32));
            self.groups.push(Group { cells, min, max, certain, possible });
        }
        // The first call looks at every group, since bounds can be tight from the start.
        self.touched = (0..self.groups.len()).collect();
    }

    fn propagate(
        &mut self,
        context: &mut Context<'_>,
        changed: &[Cell],
    ) -> Result<(), Contradiction> {
        for &cell in changed {
            let counted = self.counted.at(cell.index());
            let truth =
                if context.get(counted) == 0 { context.truth(cell, self.class) } else { continue };
            if truth != Truth::Maybe {
                let number = self.group_of(context.topology(), cell);
                let Group { certain, possible, .. } = self.groups[number];
                match truth {
                    Truth::Yes => context.set(certain, context.get(certain) + 1),
                    _ => context.set(possible, context.get(possible) - 1),
                }
                context.set(counted, 1);
                self.touched.push(number);
            }
        }
        self.touched.sort_unstable();
        self.touched.dedup();
        let outcome = self.touched.iter().try_for_each(|&number| self.enforce(context, number));
        self.touched.clear();
        outcome
    }

    fn explain(&mut self, past: &Past<'_>, token: u64) -> Option<Vec<Fact>> {
        let fact = if token & 1 == Bound::Max as u64 { Fact::holds } else { Fact::lacks };
        let facts =
            self.groups[(token >> 1) as usize].cells.iter().map(|&cell| fact(cell, self.class));
        Some(facts.filter(|&fact| past.knew(fact)).collect())
    }
}
