//! One check of a layered decoder, on many frames at once.

use std::marker::PhantomData;

use crate::decoder::shared::ldpc::fast::{FloatNodes, Group};
use crate::quantize::{FixedTables, Phase, SIGN};
use crate::simd::{Bytes, Lanes, Table, WideLanes, Words};

pub(super) trait LayerKernel {
    type Posteriors: Copy;
    type C2v: Copy;

    /// Returns the check-to-variable message before the first iteration.
    fn no_message(&self) -> Self::C2v;
    /// Starts `iteration`, which counts from 0.
    fn begin(&mut self, iteration: usize);
    /// Replaces a check's `c2v`, and updates `posteriors`.
    fn update(
        &mut self,
        columns: &[u32],
        c2v: &mut [Self::C2v],
        posteriors: &mut [Self::Posteriors],
    );
    /// Takes one check-to-variable message out of a posterior, and puts another in.
    fn exchange(&self, posterior: &mut Self::Posteriors, old: &Self::C2v, new: &Self::C2v);
    fn decisions(&self, posteriors: &Self::Posteriors) -> u64;
}

/// One signed sum for each frame. Terms are signed bytes.
pub(super) trait Sums: Copy {
    fn splat<L: Lanes>(sum: i16) -> Self;
    fn plus<L: Lanes>(&self, terms: L) -> Self;
    /// Sets the top bit of each lane whose sum is below `limit`.
    fn is_below<L: Lanes>(&self, limit: i16) -> L;
    /// Narrows the sums to signed bytes, and saturates.
    fn clipped<L: Lanes>(&self) -> L;

    /// Adds `terms` to the sums that are not frozen.
    #[inline(always)]
    fn plus_unless_frozen<L: Lanes>(&self, terms: L, frozen_from: Option<i16>) -> Self {
        let Some(limit) = frozen_from else { return self.plus(terms) };
        let is_within = self.is_below::<L>(limit).xor(self.is_below(-limit));
        self.plus(is_within.select(terms, L::splat(0)))
    }
}

/// Bytes serve where no sum passes 127.
impl Sums for Bytes {
    #[inline(always)]
    fn splat<L: Lanes>(sum: i16) -> Self {
        L::splat(sum as u8).store()
    }

    #[inline(always)]
    fn plus<L: Lanes>(&self, terms: L) -> Self {
        L::load(self).add(terms).store()
    }

    #[inline(always)]
    fn is_below<L: Lanes>(&self, limit: i16) -> L {
        L::splat(limit as u8).greater(L::load(self))
    }

    #[inline(always)]
    fn clipped<L: Lanes>(&self) -> L {
        L::load(self)
    }
}

impl Sums for Words {
    #[inline(always)]
    fn splat<L: Lanes>(sum: i16) -> Self {
        L::Wide::splat(sum).store()
    }

    #[inline(always)]
    fn plus<L: Lanes>(&self, terms: L) -> Self {
        L::Wide::load(self).add(L::Wide::signed(terms)).store()
    }

    #[inline(always)]
    fn is_below<L: Lanes>(&self, limit: i16) -> L {
        L::Wide::load(self).sub(L::Wide::splat(limit)).clipped()
    }

    #[inline(always)]
    fn clipped<L: Lanes>(&self) -> L {
        L::Wide::load(self).clipped()
    }
}

/// Fixed tables, in the form that vectors evaluate fastest.
pub(super) struct Rules<'a> {
    tables: &'a FixedTables,
    channel_values: Table,
    /// The check message for each minimum up to `saturation`, by phase and class.
    values: Vec<Vec<Table>>,
    /// The class of each check degree.
    classes: Vec<usize>,
    saturation: u8,
    pub frozen_from: Option<i16>,
    phase: usize,
}

impl<'a> Rules<'a> {
    pub(super) fn new(
        tables: &'a FixedTables,
        frozen_from: Option<u16>,
        largest_degree: usize,
    ) -> Self {
        let saturation = tables.thresholds[tables.thresholds.len() - 1];
        let values = |phase: &Phase| {
            let magnitudes =
                || (0..=saturation).map(|size| usize::from(tables.magnitude(size.into())));
            let table =
                |values: &[u8]| Table::new(&magnitudes().map(|at| values[at]).collect::<Vec<_>>());
            phase.values.iter().map(|values| table(values)).collect()
        };
        Self {
            tables,
            channel_values: Table::new(&tables.channel_values_and_erasure()),
            values: tables.phases.iter().map(values).collect(),
            classes: (0..=largest_degree).map(|degree| tables.class(degree)).collect(),
            saturation,
            frozen_from: frozen_from.map(u16::cast_signed),
            phase: 0,
        }
    }

    #[inline(always)]
    pub(super) fn posteriors<L: Lanes, S: Sums>(&self, channel: &Bytes) -> S {
        let message = L::load(channel);
        let value = message.and(L::splat(!SIGN)).lookup(&self.channel_values);
        S::splat::<L>(0).plus(message.select(value.negated(), value))
    }
}

/// Evaluates `Rules` on the vector type `L`, with posteriors of the type `S`.
pub(super) struct QuantizedLayers<'a, 'b, L, S>(pub &'a mut Rules<'b>, pub PhantomData<(L, S)>);

impl<L: Lanes, S: Sums> LayerKernel for QuantizedLayers<'_, '_, L, S> {
    type Posteriors = S;
    /// A check message is kept as its signed value.
    type C2v = Bytes;

    fn no_message(&self) -> Bytes {
        Bytes([0; _])
    }

    fn begin(&mut self, iteration: usize) {
        self.0.phase = self.0.tables.phase(iteration);
    }

    /// The quantizer is monotonic, so only min1 and min2 need to pass through it.
    #[inline(always)]
    fn update(&mut self, columns: &[u32], c2v: &mut [Bytes], posteriors: &mut [S]) {
        let Rules { ref values, ref classes, saturation, frozen_from, phase, .. } = *self.0;
        let (mut min1, mut min2) = (L::splat(saturation), L::splat(saturation));
        let mut parity = L::splat(0);
        for (&column, own) in columns.iter().zip(&*c2v) {
            let posterior = &mut posteriors[column as usize];
            *posterior = posterior.plus_unless_frozen(L::load(own).negated(), frozen_from);
            let v2c: L = posterior.clipped();
            parity = parity.xor(v2c);
            min2 = min2.min(min1.max(v2c.abs()));
            min1 = min1.min(v2c.abs());
        }
        let values = &values[phase][classes[columns.len()]];
        let (for_others, for_min1) = (min1.lookup(values), min2.lookup(values));
        for (&column, own) in columns.iter().zip(c2v) {
            let posterior = &mut posteriors[column as usize];
            let v2c: L = posterior.clipped();
            let value = v2c.abs().equal(min1).select(for_min1, for_others);
            let new = parity.xor(v2c).select(value.negated(), value);
            *posterior = posterior.plus_unless_frozen(new, frozen_from);
            *own = new.store();
        }
    }

    #[inline(always)]
    fn exchange(&self, posterior: &mut S, old: &Bytes, new: &Bytes) {
        let v2c = posterior.plus_unless_frozen(L::load(old).negated(), self.0.frozen_from);
        *posterior = v2c.plus_unless_frozen(L::load(new), self.0.frozen_from);
    }

    #[inline(always)]
    fn decisions(&self, posteriors: &S) -> u64 {
        posteriors.clipped::<L>().top_bits()
    }
}

impl LayerKernel for FloatNodes {
    type Posteriors = Group;
    type C2v = Group;

    fn no_message(&self) -> Group {
        Group([self.domain.of_llr(0.0); _])
    }

    fn begin(&mut self, _: usize) {}

    #[inline(always)]
    fn update(&mut self, columns: &[u32], c2v: &mut [Group], posteriors: &mut [Group]) {
        let domain = self.domain;
        for (&column, own) in columns.iter().zip(c2v.iter_mut()) {
            let posterior = &mut posteriors[column as usize];
            *posterior = posterior.zip(*own, |sum, own| domain.subtract(sum, own));
            *own = posterior.zip(*own, |v2c, _| domain.to_check_domain(v2c));
        }
        self.update_check(c2v);
        for (&column, own) in columns.iter().zip(c2v) {
            let posterior = &mut posteriors[column as usize];
            *own = own.zip(*own, |own, _| domain.to_check_domain(own));
            *posterior = posterior.zip(*own, |v2c, own| domain.add(v2c, own));
        }
    }

    fn exchange(&self, _: &mut Group, _: &Group, _: &Group) {
        unreachable!("floating point has one check in each group, so no two share a bit")
    }

    #[inline(always)]
    fn decisions(&self, posteriors: &Group) -> u64 {
        posteriors.frames_where(|posterior| self.domain.is_one(posterior))
    }
}
