//! The `wfc` crate, which starts again after a contradiction.

use std::{num::NonZeroU32, time::Instant};

use direction::{CardinalDirection, CardinalDirectionTable};
use rand_08::{Rng, SeedableRng, rngs::SmallRng};
use wfc::{
    Context, Coord, ForbidInterface, ForbidPattern, GlobalStats, Observe, Orientation,
    PatternDescription, RunBorrow, Size, Wave,
    overlapping::OverlappingPatterns,
    wrap::{Wrap, WrapNone, WrapXY},
};

use crate::rules::Rules;

/// Its weights are whole numbers, so others are scaled until the heaviest is this.
const HEAVIEST: f64 = 100_000.0;

pub(crate) fn solve(rules: &Rules, seed: u64, deadline: Instant) -> Option<Vec<u32>> {
    let heaviest = rules.weights.iter().copied().fold(0.0, f64::max);
    let scale = if rules.weights.iter().all(|weight| weight.fract() == 0.0) {
        1.0
    } else {
        HEAVIEST / heaviest
    };
    let describe = |(weight, partners): (&f64, &[Vec<u32>; 4])| {
        let mut table = CardinalDirectionTable::default();
        let directions = [
            CardinalDirection::North,
            CardinalDirection::East,
            CardinalDirection::South,
            CardinalDirection::West,
        ];
        directions
            .into_iter()
            .zip(partners)
            .for_each(|(direction, patterns)| table[direction] = patterns.clone());
        PatternDescription::new(NonZeroU32::new((weight * scale).round().max(1.0) as u32), table)
    };
    let stats = GlobalStats::new(rules.weights.iter().zip(&rules.partners).map(describe).collect());
    let (size, bans) = (Size::new(rules.width as u32, rules.height as u32), Bans(&rules.bans));
    if rules.wraps {
        run(&stats, size, WrapXY, bans, seed, deadline)
    } else {
        run(&stats, size, WrapNone, bans, seed, deadline)
    }
}

/// Cuts its own mirrored patterns from a sample, and fills a wrapped square with them.
pub(crate) fn solve_from_sample(
    sample: &wavetrail::Picture,
    pattern_size: u32,
    side: u32,
    seed: u64,
    deadline: Instant,
) -> Option<Vec<u32>> {
    let size = Size::new(sample.width() as u32, sample.height() as u32);
    let grid = grid_2d::Grid::new_iterator(size, sample.pixels().iter().copied());
    let mirrored = [Orientation::Original, Orientation::DiagonallyFlippedClockwise90];
    let stats =
        OverlappingPatterns::new(grid, NonZeroU32::new(pattern_size)?, &mirrored).global_stats();
    run(&stats, Size::new(side, side), WrapXY, Bans(&[]), seed, deadline)
}

fn run(
    stats: &GlobalStats,
    size: Size,
    wrap: impl Wrap,
    bans: Bans<'_>,
    seed: u64,
    deadline: Instant,
) -> Option<Vec<u32>> {
    let (mut context, mut wave, mut rng) =
        (Context::new(), Wave::new(size), SmallRng::seed_from_u64(seed));
    let mut run = RunBorrow::new_wrap_forbid(&mut context, &mut wave, stats, wrap, bans, &mut rng);
    // A step that meets a contradiction resets the wave by itself.
    for steps in 0u64.. {
        match run.step(&mut rng) {
            Ok(Observe::Complete) => break,
            outcome if (outcome.is_err() || steps % 256 == 0) && Instant::now() > deadline => {
                return None;
            }
            _ => {}
        }
    }
    Some(wave.grid().iter().map(|cell| cell.chosen_pattern_id().unwrap_or(u32::MAX)).collect())
}

struct Bans<'a>(&'a [(usize, u32)]);

impl ForbidPattern for Bans<'_> {
    fn forbid<W: Wrap, R: Rng>(&mut self, wave: &mut ForbidInterface<'_, '_, W>, rng: &mut R) {
        let width = wave.wave_size().width() as usize;
        for &(cell, pattern) in self.0 {
            let coord = Coord::new((cell % width) as i32, (cell / width) as i32);
            wave.forbid_pattern(coord, pattern, rng).expect("the bans should leave a solution");
        }
    }
}
