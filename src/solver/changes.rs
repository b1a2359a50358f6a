//! Which cells have changed: those still to revise, and those to tell everything else about.

use super::tape::Tape;
use crate::Cell;

const QUEUED: u8 = 1;
const LOGGED: u8 = 2;

/// A changed cell waits in a first-in, first-out queue. On leaving it, it goes into a log.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Changes {
    marks: Vec<u8>,
    queue: Tape<Cell>,
    /// The cells of `queue` before this one have left it.
    front: usize,
    log: Tape<Cell>,
    /// The cells of `log` before this one may be logged again.
    sealed: usize,
}

impl Changes {
    pub(super) fn new(cells: usize) -> Self {
        Self { marks: vec![0; cells], queue: Tape::new(), front: 0, log: Tape::new(), sealed: 0 }
    }

    #[inline(always)]
    pub(super) fn enqueue(&mut self, cell: Cell) {
        let mark = &mut self.marks[cell.index()];
        self.queue.push_if(cell, *mark & QUEUED == 0);
        *mark |= QUEUED;
    }

    #[inline(always)]
    pub(super) fn dequeue(&mut self) -> Option<Cell> {
        let cell = *self.queue.get(self.front)?;
        self.front += 1;
        let mark = std::mem::replace(&mut self.marks[cell.index()], LOGGED);
        self.log.push_if(cell, mark & LOGGED == 0);
        Some(cell)
    }

    #[inline(always)]
    pub(super) fn waiting(&self) -> &[Cell] {
        &self.queue[self.front..]
    }

    /// Every cell that has left the queue since the log was cleared, once between two seals.
    #[inline(always)]
    pub(super) fn log(&self) -> &[Cell] {
        &self.log
    }

    /// Lets the cells logged so far be logged again, for the sake of those who have read them.
    #[inline(always)]
    pub(super) fn seal(&mut self) {
        self.log[self.sealed..].iter().for_each(|cell| self.marks[cell.index()] &= !LOGGED);
        self.sealed = self.log.len();
        self.compact();
    }

    /// Frees the part of the queue that has been worked through.
    #[inline(always)]
    pub(super) fn compact(&mut self) {
        if self.front == self.queue.len() {
            self.queue.truncate(0);
            self.front = 0;
        } else if self.front > self.waiting().len() {
            self.queue.drop_front(std::mem::take(&mut self.front));
        }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        let marked = self.queue[self.front..].iter().chain(&self.log[self.sealed..]);
        marked.for_each(|cell| self.marks[cell.index()] = 0);
        self.queue.truncate(0);
        self.log.truncate(0);
        (self.front, self.sealed) = (0, 0);
    }
}
