//! Works out from sockets and rules which variants may touch.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Rule, Socket, variants::Variants};
use crate::{Result, Side, Symmetry, Tile};

/// For each variant and side, the variants that may lie there.
pub(super) struct Touching {
    rows: Vec<FixedBitSet>,
}

impl Touching {
    pub(super) fn derive(
        variants: &Variants,
        mates: &[[String; 2]],
        rules: &[Rule],
    ) -> Result<Self> {
        let count = variants.list.len();
        let mut touching =
            Self { rows: vec![FixedBitSet::with_capacity(count); count * Side::SQUARE.len()] };
        let has_sockets =
            variants.list.iter().any(|variant| variant.looks.sockets.iter().any(Option::is_some));
        if has_sockets {
            touching.join_sockets(variants, mates);
        } else if !rules.iter().any(|rule| rule.allows) {
            touching.rows.iter_mut().for_each(|row| row.insert_range(..));
        }
        let (allows, forbids): (Vec<_>, Vec<_>) = rules.iter().partition(|rule| rule.allows);
        allows.into_iter().chain(forbids).try_for_each(|rule| touching.apply(rule, variants))?;
        Ok(touching)
    }

    /// The rows of `variant`, one for each side.
    pub(super) fn rows(&self, variant: usize) -> &[FixedBitSet] {
        &self.rows[variant * Side::SQUARE.len()..][..Side::SQUARE.len()]
    }

    fn row_mut(&mut self, variant: usize, side: Side) -> &mut FixedBitSet {
        &mut self.rows[variant * Side::SQUARE.len() + side.index()]
    }

    fn set(&mut self, variant: usize, side: Side, other: usize, allowed: bool) {
        self.row_mut(variant, side).set(other, allowed);
        self.row_mut(other, side.opposite()).set(variant, allowed);
    }

    fn join_sockets(&mut self, variants: &Variants, mates: &[[String; 2]]) {
        let owners = |side: Side| {
            let mut owners = FxHashMap::<&Socket, FixedBitSet>::default();
            for (number, variant) in variants.list.iter().enumerate() {
                if let Some(socket) = &variant.looks.sockets[side.index()] {
                    owners.entry(socket).or_default().grow_and_insert(number);
                }
            }
            owners
        };
        for side in Side::SQUARE {
            let facing = owners(side.opposite());
            for (socket, holders) in owners(side) {
                for (_, partners) in facing.iter().filter(|(other, _)| fits(socket, other, mates)) {
                    holders
                        .ones()
                        .for_each(|variant| self.row_mut(variant, side).union_with(partners));
                }
            }
        }
    }

    fn apply(&mut self, rule: &Rule, variants: &Variants) -> Result<()> {
        let tiles = variants.catalog.select(&rule.tiles)?;
        for (side, neighbours) in &rule.neighbours {
            let neighbours = variants.catalog.select(neighbours)?;
            let Some(side) = *side else {
                for (a, b) in tiles.iter().flat_map(|a| neighbours.iter().map(move |b| (a, b))) {
                    Side::SQUARE
                        .into_iter()
                        .for_each(|side| self.set(Tile::index(a), side, b.index(), rule.allows));
                }
                continue;
            };
            let neighbours = variants.as_drawn(&neighbours);
            for a in variants.as_drawn(&tiles) {
                neighbours
                    .iter()
                    .for_each(|&b| self.set_turning(variants, (a, side, b), rule.allows));
            }
        }
        Ok(())
    }

    /// Sets a pair, and its copies under every movement that either tile makes.
    fn set_turning(
        &mut self,
        variants: &Variants,
        (a, side, b): (usize, Side, usize),
        allowed: bool,
    ) {
        let movements = Symmetry::All.orientations();
        for movement in
            movements.filter(|&movement| variants.makes(a, movement) || variants.makes(b, movement))
        {
            if let (Some(a), Some(b)) = (variants.moved(a, movement), variants.moved(b, movement)) {
                self.set(a, movement.move_side(side), b, allowed);
            }
        }
    }
}

/// Facing sides are read in opposite directions, so one socket is compared with the other's reverse.
fn fits(socket: &Socket, other: &Socket, mates: &[[String; 2]]) -> bool {
    let part_fits = |(a, b): (&String, &String)| {
        let mut own_pairs = mates.iter().filter(|pair| pair.contains(a)).peekable();
        if own_pairs.peek().is_none() {
            return a == b;
        }
        own_pairs.any(|[x, y]| (x, y) == (a, b) || (y, x) == (a, b))
    };
    socket.0.len() == other.0.len() && socket.0.iter().zip(other.0.iter().rev()).all(part_fits)
}
