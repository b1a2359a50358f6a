//! A priority queue of cells for small whole-number keys, with constant-time updates.

use std::ops::Range;

use crate::{Cell, solver::random::Random};

/// The key of a cell that is not in the queue.
pub(super) const ABSENT: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
struct Place {
    key: u32,
    index: u32,
}

pub(super) struct BucketQueue {
    buckets: Vec<Vec<Cell>>,
    places: Vec<Place>,
    /// One bit for each bucket that has cells.
    occupied: Vec<u64>,
}

impl BucketQueue {
    /// An empty queue for keys under `key_bound`.
    pub(super) fn new(cells: usize, key_bound: usize) -> Self {
        let places = Vec::with_capacity(cells);
        Self {
            buckets: vec![Vec::new(); key_bound],
            places,
            occupied: vec![0; crate::bits::words_for(key_bound)],
        }
    }

    /// Gives the next run of cells their first key.
    pub(super) fn append(&mut self, cells: Range<usize>, key: u32) {
        let first_index = self.buckets.get(key as usize).map_or(0, Vec::len) as u32;
        self.places.extend(
            (first_index..first_index + cells.len() as u32).map(|index| Place { key, index }),
        );
        if let Some(bucket) = self.buckets.get_mut(key as usize) {
            bucket.extend(cells.map(Cell::new));
            crate::bits::insert(&mut self.occupied, key as usize);
        }
    }

    /// Changes the key of `cell`.
    #[inline(always)]
    pub(super) fn set(&mut self, cell: Cell, key: u32) {
        let old = self.places[cell.index()];
        if old.key == key {
            return;
        }
        if let Some(bucket) = self.buckets.get_mut(old.key as usize) {
            if let Some(&last) = bucket.last() {
                self.places[last.index()].index = old.index;
            }
            bucket.swap_remove(old.index as usize);
            self.occupied[old.key as usize / 64] &=
                !(u64::from(bucket.is_empty()) << (old.key % 64));
        }
        self.places[cell.index()].key = key;
        if let Some(bucket) = self.buckets.get_mut(key as usize) {
            self.places[cell.index()].index = bucket.len() as u32;
            bucket.push(cell);
            crate::bits::insert(&mut self.occupied, key as usize);
        }
    }

    /// One of the cells with the lowest key, each as likely as the others.
    #[inline]
    pub(super) fn pick_lowest(&self, random: &mut Random) -> Option<Cell> {
        random.pick(&self.buckets[crate::bits::ones(&self.occupied).next()?])
    }
}
