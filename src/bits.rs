//! Sets of patterns as slices of words. Two slices given together have the same length.

/// The number of words that hold `bits` bits.
pub(crate) fn words_for(bits: usize) -> usize {
    bits.div_ceil(64)
}

/// The set of `members`, in `words` words.
pub(crate) fn collect(words: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; words];
    members.into_iter().for_each(|bit| insert(&mut set, bit));
    set
}

#[inline]
pub(crate) fn insert(set: &mut [u64], bit: usize) {
    set[bit / 64] |= 1 << (bit % 64);
}

#[inline]
pub(crate) fn remove(set: &mut [u64], bit: usize) {
    set[bit / 64] &= !(1 << (bit % 64));
}

#[inline]
pub(crate) fn contains(set: &[u64], bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 == 1
}

#[inline(always)]
pub(crate) fn intersects(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |any, (a, b)| any | a & b) != 0
}

#[inline(always)]
pub(crate) fn is_subset(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |any, (a, b)| any | a & !b) == 0
}

#[inline(always)]
pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// Whether the set has two members or more. It needs no population count instruction.
#[inline(always)]
pub(crate) fn has_several(set: &[u64]) -> bool {
    let within_a_word = set.iter().fold(0, |any, word| any | word & word.wrapping_sub(1)) != 0;
    within_a_word || set.iter().filter(|&&word| word != 0).count() > 1
}

#[inline(always)]
pub(crate) fn add(set: &mut [u64], more: &[u64]) {
    set.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
}

#[inline(always)]
pub(crate) fn subtract(set: &mut [u64], less: &[u64]) {
    set.iter_mut().zip(less).for_each(|(word, less)| *word &= !less);
}

#[inline(always)]
pub(crate) fn retain(set: &mut [u64], kept: &[u64]) {
    set.iter_mut().zip(kept).for_each(|(word, kept)| *word &= kept);
}

/// The members, in rising order.
#[inline(always)]
pub(crate) fn ones(set: &[u64]) -> Ones<'_> {
    let (&word, rest) = set.split_first().unwrap_or((&0, &[]));
    Ones { word, base: 0, rest }
}

#[derive(Debug, Clone)]
pub(crate) struct Ones<'a> {
    word: u64,
    base: usize,
    rest: &'a [u64],
}

impl Iterator for Ones<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            (self.word, self.rest) = self.rest.split_first().map(|(&word, rest)| (word, rest))?;
            self.base += 64;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.base + bit)
    }
}
