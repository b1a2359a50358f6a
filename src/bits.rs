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

// These are plain loops, because iterator adaptors are not always inlined into vector kernels.

#[inline(always)]
pub(crate) fn intersects(a: &[u64], b: &[u64]) -> bool {
    let mut common = 0;
    for (a, b) in a.iter().zip(b) {
        common |= a & b;
    }
    common != 0
}

#[inline(always)]
pub(crate) fn is_subset(a: &[u64], b: &[u64]) -> bool {
    let mut outside = 0;
    for (a, b) in a.iter().zip(b) {
        outside |= a & !b;
    }
    outside == 0
}

#[inline(always)]
pub(crate) fn count(set: &[u64]) -> usize {
    let mut count = 0;
    for word in set {
        count += word.count_ones() as usize;
    }
    count
}

/// Whether the set has two members or more. It needs no population count instruction.
#[inline(always)]
pub(crate) fn has_several(set: &[u64]) -> bool {
    let (mut within_a_word, mut occupied_words) = (0, 0);
    for word in set {
        within_a_word |= word & word.wrapping_sub(1);
        occupied_words += u32::from(*word != 0);
    }
    (within_a_word != 0) | (occupied_words > 1)
}

#[inline(always)]
pub(crate) fn add(set: &mut [u64], more: &[u64]) {
    set.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
}

#[inline(always)]
pub(crate) fn subtract(set: &mut [u64], less: &[u64]) {
    set.iter_mut().zip(less).for_each(|(word, less)| *word &= !less);
}

/// The lowest member of a set that is not empty.
#[inline(always)]
pub(crate) fn first(set: &[u64]) -> usize {
    let mut lowest = 0;
    for (place, word) in set.iter().enumerate().rev() {
        lowest = if *word != 0 { place * 64 + word.trailing_zeros() as usize } else { lowest };
    }
    lowest
}

/// The members, in rising order.
#[inline(always)]
pub(crate) fn ones(set: &[u64]) -> Ones<'_> {
    let (&word, rest) = set.split_first().unwrap_or((&0, &[]));
    Ones { word, base: 0, rest }
}

/// The members of a single word, in rising order.
#[inline(always)]
pub(crate) fn word_ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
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
