//! Pattern weights: the entropy of a domain, and a weighted draw from it.
//!
//! Draws use integers. Entropy uses only correctly rounded operations and `libm`, and is computed
//! afresh from the domain. So every platform gives the same map, and undo leaves no drift.

use super::random::Random;
use crate::bits;

/// The weight of the heaviest pattern.
const SCALE: f64 = (1u64 << 40) as f64;

/// Entropies that differ by less than one step count as equal.
const ENTROPY_STEPS_PER_NAT: f64 = 128.0;

pub(super) struct Weights {
    /// At least 1, so that a pattern of weight 0 can be drawn where nothing else is left.
    scaled: Vec<u64>,
    /// For each pattern, `w` and `w ln w`.
    terms: Vec<[f64; 2]>,
}

impl Weights {
    pub(super) fn new(weights: &[f64]) -> Self {
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        let scaled: Vec<u64> =
            weights.iter().map(|weight| ((weight / heaviest * SCALE) as u64).max(1)).collect();
        let terms = scaled
            .iter()
            .map(|&weight| weight as f64 / SCALE)
            .map(|w| [w, w * libm::log(w)])
            .collect();
        Self { scaled, terms }
    }

    /// One more than the highest value of [`Self::entropy`].
    pub(super) fn entropy_bound(&self) -> usize {
        (libm::log(self.scaled.len() as f64) * ENTROPY_STEPS_PER_NAT) as usize + 2
    }

    /// The Shannon entropy of a draw from `domain`, in steps.
    #[inline(always)]
    pub(super) fn entropy(&self, domain: &[u64]) -> usize {
        let [total, weighted_logs] = bits::ones(domain).fold([0.0; 2], |sums, pattern| {
            let terms = self.terms[pattern];
            [sums[0] + terms[0], sums[1] + terms[1]]
        });
        ((libm::log(total) - weighted_logs / total) * ENTROPY_STEPS_PER_NAT) as usize
    }

    /// Draws a pattern of `domain` in proportion to its weight.
    #[inline(always)]
    pub(super) fn draw(&self, domain: &[u64], random: &mut Random) -> Option<usize> {
        let mut rest = random.below(bits::ones(domain).map(|pattern| self.scaled[pattern]).sum());
        bits::ones(domain).find(|&pattern| {
            let is_hit = rest < self.scaled[pattern];
            rest = rest.wrapping_sub(self.scaled[pattern]);
            is_hit
        })
    }
}
