//! The leaves that update path metrics, on a block of frames at once.

use super::kernel::ListKernel;
use super::pointers::PathPointers;
use super::{Paths, inherited, level, rows};
use crate::decoder::shared::polar::{Leaf, LeafKind, weakest_first};
use crate::simd::Table;

impl<K: ListKernel> Paths<'_, K> {
    #[inline(always)]
    pub(super) fn update_metrics(&mut self, leaf: &Leaf, increments: &[Table; 2]) {
        let since = match leaf.kind {
            LeafKind::Rate0WithMetrics => {
                let costs = self.costs_of_zeros_and_ones(leaf, increments);
                return self.metrics.add(costs.iter().map(|costs| &costs[0]));
            }
            LeafKind::Repetition => self.repetition(leaf, increments),
            LeafKind::Rate1WithSplits => self.split_in_order(leaf, increments),
            _ => self.split_at_weakest(leaf, increments),
        };
        for pointers in &mut self.pointers[level(leaf.span())..] {
            *pointers = since.through(pointers);
        }
    }

    /// Returns the leaf's messages, by position and then by path.
    #[inline(always)]
    fn messages(&self, leaf: &Leaf) -> &[K::Messages] {
        &self.memory[leaf.length * self.size..2 * leaf.length * self.size]
    }

    #[inline(always)]
    fn costs_of_zeros_and_ones(
        &self,
        leaf: &Leaf,
        increments: &[Table; 2],
    ) -> Vec<[K::Messages; 2]> {
        let mut costs = vec![[K::ZERO; 2]; self.size];
        for row in self.messages(leaf).chunks(self.size) {
            for ([zeros, ones], messages) in costs.iter_mut().zip(row) {
                let [agree, disagree] = self.kernel.costs(increments, messages);
                let signs = self.kernel.decide(messages);
                *zeros = K::add(zeros, &K::choose(signs, &disagree, &agree));
                *ones = K::add(ones, &K::choose(signs, &agree, &disagree));
            }
        }
        costs
    }

    /// Splits each path once. Like those below, it returns where the survivors come from.
    #[inline(always)]
    fn repetition(&mut self, leaf: &Leaf, increments: &[Table; 2]) -> PathPointers {
        let (change, ones) = self.metrics.split(&self.costs_of_zeros_and_ones(leaf, increments));
        for row in self.codewords[rows(leaf.span(), self.size)].chunks_mut(self.size) {
            row.copy_from_slice(&ones);
        }
        change
    }

    #[inline(always)]
    fn split_in_order(&mut self, leaf: &Leaf, increments: &[Table; 2]) -> PathPointers {
        let size = self.size;
        let (mut since, mut history) = (PathPointers::unchanged(size), Vec::new());
        let (mut costs, mut signs) = (vec![[K::ZERO; 2]; size], vec![0; size]);
        for (i, position) in leaf.span().range().enumerate() {
            let row = &self.messages(leaf)[i * size..];
            for path in 0..size {
                let messages = if i == 0 { row[path] } else { inherited::<K>(row, &since, path) };
                costs[path] = self.kernel.costs(increments, &messages);
                signs[path] = self.kernel.decide(&messages);
            }
            let (change, flipped) = self.metrics.split(&costs);
            change.inherit(&mut signs);
            for path in 0..size {
                self.codewords[position * size + path] = signs[path] ^ flipped[path];
            }
            since = change.through(&since);
            history.push(change);
        }
        PathPointers::trace_back(&history, &mut self.codewords[rows(leaf.span(), size)]);
        since
    }

    #[inline(always)]
    fn split_at_weakest(&mut self, leaf: &Leaf, increments: &[Table; 2]) -> PathPointers {
        let (size, is_spc) = (self.size, leaf.kind == LeafKind::FastSpc);
        self.decide(leaf.span());
        let weakest = self.weakest(leaf, increments);
        // A row for each of the weakest bits has the frames in which each path flips it.
        let mut flips = vec![0; weakest.len() * size];
        if is_spc {
            for row in self.codewords[rows(leaf.span(), size)].chunks(size) {
                flips.iter_mut().zip(row).for_each(|(parity, bits)| *parity ^= bits);
            }
            let mut costs = vec![K::ZERO; size];
            for path in 0..size {
                costs[path] = K::choose(flips[path], &weakest[0].costs[path], &K::ZERO);
            }
            self.metrics.add(costs.iter());
        }
        let (mut since, mut costs) = (PathPointers::unchanged(size), vec![[K::ZERO; 2]; size]);
        for (rank, bit) in weakest.iter().enumerate().skip(is_spc.into()) {
            for (path, [_, cost]) in costs.iter_mut().enumerate() {
                *cost = inherited::<K>(&bit.costs, &since, path);
                if is_spc {
                    let parity = inherited::<K>(&weakest[0].costs, &since, path);
                    *cost =
                        K::choose(flips[path], &K::subtract(cost, &parity), &K::add(cost, &parity));
                }
            }
            let (change, flipped) = self.metrics.split(&costs);
            change.inherit(&mut flips[..rank * size]);
            for path in 0..size {
                flips[rank * size + path] = flipped[path];
                flips[path] ^= if is_spc { flipped[path] } else { 0 };
            }
            since = change.through(&since);
        }
        let codewords = &mut self.codewords[rows(leaf.span(), size)];
        since.inherit(codewords);
        for (mut bit, flips) in weakest.into_iter().zip(flips.chunks(size)) {
            since.inherit(&mut bit.places);
            for (row, places) in codewords.chunks_mut(size).zip(bit.places.chunks(size)) {
                (0..size).for_each(|path| row[path] ^= places[path] & flips[path]);
            }
        }
        since
    }

    /// Finds the least reliable bits of each path, the weakest first.
    #[inline(always)]
    fn weakest(&self, leaf: &Leaf, increments: &[Table; 2]) -> Vec<WeakBit<K::Messages>> {
        let (size, mut found) = (self.size, Vec::new());
        let mut magnitudes = self.messages(leaf).to_vec();
        for magnitude in &mut magnitudes {
            *magnitude = K::magnitude(magnitude);
        }
        let order: Vec<usize> = weakest_first(leaf.length).collect();
        for _ in 0..leaf.weakest_bits() {
            let mut bit = WeakBit { costs: vec![K::ZERO; size], places: vec![0; magnitudes.len()] };
            for path in 0..size {
                let mut least = K::WORST;
                for at in order.iter().map(|i| i * size + path) {
                    bit.places[at] = K::less(&magnitudes[at], &least);
                    least = K::choose(bit.places[at], &magnitudes[at], &least);
                }
                // The last position that lowered the minimum holds it.
                let mut later = 0;
                for at in order.iter().rev().map(|i| i * size + path) {
                    (bit.places[at], later) = (bit.places[at] & !later, later | bit.places[at]);
                    magnitudes[at] = K::choose(bit.places[at], &K::WORST, &magnitudes[at]);
                }
                bit.costs[path] = self.kernel.costs(increments, &least)[1];
            }
            found.push(bit);
        }
        found
    }
}

/// One of the least reliable bits of a leaf.
struct WeakBit<M> {
    /// What flipping it costs each path.
    costs: Vec<M>,
    /// The frames in which it is at each position, by position and then by path.
    places: Vec<u64>,
}
