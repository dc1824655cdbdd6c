//! Which path each path of a list comes from, in each frame of a block.

use crate::decoder::list::MAX_LIST_SIZE;

/// A path's number in each frame, as one `u64` for each of its bits, lowest first.
pub(super) type PathNumber = [u64; MAX_LIST_SIZE.ilog2() as usize];

pub(super) fn path_number(path: usize) -> PathNumber {
    std::array::from_fn(|bit| (path as u64 >> bit & 1).wrapping_neg())
}

/// Each path's ancestors among the paths of an earlier time.
#[derive(Clone)]
pub(super) struct PathPointers {
    size: usize,
    /// The frames in which a path comes from an ancestor, by path and then by ancestor.
    frames: Vec<u64>,
}

impl PathPointers {
    pub(super) fn unchanged(size: usize) -> Self {
        Self::of((0..size).map(path_number))
    }

    pub(super) fn of(ancestors: impl ExactSizeIterator<Item = PathNumber>) -> Self {
        let size = ancestors.len();
        let mut frames = vec![0; size * size];
        for (row, number) in frames.chunks_mut(size).zip(ancestors) {
            // Each bit of the number halves the frames that the bits below it left together.
            row[0] = u64::MAX;
            for (bit, set) in number.into_iter().enumerate() {
                for ancestor in 1 << bit..size.min(2 << bit) {
                    row[ancestor] = row[ancestor - (1 << bit)] & set;
                    row[ancestor - (1 << bit)] &= !set;
                }
            }
        }
        Self { size, frames }
    }

    /// Lists each ancestor that `path` has in some frame, with those frames.
    #[inline(always)]
    pub(super) fn ancestors(&self, path: usize) -> impl Iterator<Item = (usize, u64)> {
        let row = &self.frames[path * self.size..][..self.size];
        row.iter().copied().enumerate().filter(|ancestor| ancestor.1 != 0)
    }

    /// Continues these pointers back through `earlier` ones.
    #[inline(always)]
    pub(super) fn through(&self, earlier: &Self) -> Self {
        let mut frames = vec![0; self.frames.len()];
        for (path, row) in frames.chunks_mut(self.size).enumerate() {
            for (ancestor, own) in self.ancestors(path) {
                for (frames, before) in row.iter_mut().zip(&earlier.frames[ancestor * self.size..])
                {
                    *frames |= own & before;
                }
            }
        }
        Self { size: self.size, frames }
    }

    /// Gives each path its ancestors' bits. `rows` go by position, then by path.
    #[inline(always)]
    pub(super) fn inherit(&self, rows: &mut [u64]) {
        let mut before = [0; MAX_LIST_SIZE];
        for row in rows.chunks_mut(self.size) {
            before[..self.size].copy_from_slice(row);
            for (bits, frames) in row.iter_mut().zip(self.frames.chunks(self.size)) {
                *bits = 0;
                for (frames, before) in frames.iter().zip(&before) {
                    *bits |= frames & before;
                }
            }
        }
    }

    /// Gives the newest paths all of `rows`. Those were written in equal parts, each just after the
    /// change that `history` has for it.
    #[inline(always)]
    pub(super) fn trace_back(history: &[Self], rows: &mut [u64]) {
        let Some(last) = history.last() else { return };
        let mut since = last.clone();
        for (part, change) in rows.chunks_mut(rows.len() / history.len()).zip(history).rev().skip(1)
        {
            since.inherit(part);
            since = since.through(change);
        }
    }
}
