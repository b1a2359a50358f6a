//! A list that hot loops can append to without branching.

use std::ops::Deref;

/// How far ahead of need the items are initialised. Growing by little keeps untouched memory free.
const GROWTH: usize = 1024;

/// Whether a removal changes anything is a coin toss to the processor, and a wrong guess costs more
/// than the work itself. So an item is always written past the end, and only the length depends on it.
#[derive(Debug, Clone)]
pub(super) struct Tape<T> {
    items: Vec<T>,
    len: usize,
}

impl<T: Copy> Tape<T> {
    pub(super) fn new() -> Self {
        Self { items: Vec::new(), len: 0 }
    }

    /// Sets address space aside, so that growing copies nothing.
    pub(super) fn reserve(&mut self, capacity: usize) {
        self.items.reserve(capacity);
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn push_if(&mut self, item: T, is_wanted: bool) {
        match self.items.get_mut(self.len) {
            Some(slot) => *slot = item,
            None => self.grow_with(item),
        }
        self.len += usize::from(is_wanted);
    }

    #[cold]
    fn grow_with(&mut self, item: T) {
        self.items.resize(self.len + GROWTH.min(self.len + 64), item);
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Drops the first `count` items.
    pub(super) fn drop_front(&mut self, count: usize) {
        self.items.copy_within(count..self.len, 0);
        self.len -= count;
    }
}

impl<T> Deref for Tape<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

impl<T: PartialEq> PartialEq for Tape<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}
