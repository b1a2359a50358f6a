//! Chooses at run time the instructions that hot loops are compiled for.
//!
//! The loops are plain safe code, inlined once into a baseline function and once into a function
//! with wider vectors, so every path computes the same bits. The baselines of x86-64 and AArch64
//! already have SSE2 and NEON.

/// An instruction set that this processor has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::solver) struct VectorUnit(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
}

impl VectorUnit {
    /// The best is last.
    pub(in crate::solver) fn available() -> impl Iterator<Item = Self> {
        let units = [
            Some(Kind::Baseline),
            #[cfg(target_arch = "x86_64")]
            has_avx2().then_some(Kind::Avx2),
        ];
        units.into_iter().flatten().map(Self)
    }

    pub(in crate::solver) fn best() -> Self {
        Self::available().last().unwrap_or(Self(Kind::Baseline))
    }

    /// Runs `hot_loop`, which must be `#[inline(always)]` throughout to gain anything.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(in crate::solver) fn run<R>(self, hot_loop: impl FnOnce() -> R) -> R {
        match self.0 {
            Kind::Baseline => hot_loop(),
            // SAFETY: only `available` makes `Kind::Avx2`, and only after `has_avx2` has detected
            // every feature that `with_avx2` enables.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { with_avx2(hot_loop) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<R>(hot_loop: impl FnOnce() -> R) -> R {
    hot_loop()
}
