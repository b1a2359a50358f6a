//! The `hyperwfc` crate, which starts again after a contradiction.

use std::time::Instant;

use hyperwfc::{Direction, ShannonEntropy, Tileset};
use rand_09::{SeedableRng, rngs::SmallRng};

use crate::rules::Rules;

pub(crate) fn can_run(rules: &Rules) -> bool {
    !rules.wraps && rules.weights.len() < 256
}

/// It gets the narrowest bitset that fits.
pub(crate) fn solve(rules: &Rules, seed: u64, deadline: Instant) -> Option<Vec<u32>> {
    match rules.weights.len() {
        ..64 => run::<1>(rules, seed, deadline),
        64..128 => run::<2>(rules, seed, deadline),
        _ => run::<4>(rules, seed, deadline),
    }
}

/// North, east, south and west, so that it spends nothing on a third axis.
struct Flat(usize);

impl Direction for Flat {
    const ALL: &[Self] = &[Self(0), Self(1), Self(2), Self(3)];

    fn as_index(&self) -> usize {
        self.0
    }

    fn apply(
        &self,
        x: u32,
        y: u32,
        z: u32,
        width: u32,
        height: u32,
        _: u32,
    ) -> Option<(u32, u32, u32)> {
        let (dx, dy) = [(0, -1), (1, 0), (0, 1), (-1, 0)][self.0];
        let (x, y) = (x.checked_add_signed(dx)?, y.checked_add_signed(dy)?);
        (x < width && y < height).then_some((x, y, z))
    }

    fn opposite(&self) -> Self {
        Self(self.0 ^ 2)
    }
}

fn run<const WORDS: usize>(rules: &Rules, seed: u64, deadline: Instant) -> Option<Vec<u32>> {
    let mut tileset = Tileset::<Flat, WORDS>::default();
    for &weight in &rules.weights {
        tileset.add(weight as f32);
    }
    for (pattern, partners) in rules.partners.iter().enumerate() {
        for side in [1, 2] {
            partners[side]
                .iter()
                .for_each(|&other| tileset.connect(pattern, other as usize, &[Flat(side)]));
        }
    }
    let size = (rules.width as u32, rules.height as u32, 1);
    let mut wfc = if rules.bans.is_empty() {
        tileset.into_wfc::<ShannonEntropy>(size)
    } else {
        let mut start = vec![tileset.initial_wave(); rules.width * rules.height];
        rules.bans.iter().for_each(|&(cell, pattern)| {
            start[cell][pattern as usize / 64] &= !(1 << (pattern % 64))
        });
        tileset.into_wfc_with_initial_state(size, &start)
    };
    let mut rng = SmallRng::seed_from_u64(seed);
    while let Some((cell, pattern)) = wfc.select_from_lowest_entropy(&mut rng) {
        let is_contradiction = wfc.collapse(cell, pattern);
        if is_contradiction && Instant::now() > deadline {
            return None;
        } else if is_contradiction {
            wfc.reset();
        }
    }
    Some(wfc.values().into_iter().map(u32::from).collect())
}
