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
    /// Replaces a check's `c2v`, and updates `posteriors`. Given a `snapshot`, it reads that
    /// instead.
    fn update(
        &mut self,
        columns: &[u32],
        c2v: &mut [Self::C2v],
        posteriors: &mut [Self::Posteriors],
        snapshot: Option<&[Self::Posteriors]>,
    );
    fn decisions(&self, posteriors: &Self::Posteriors) -> u64;
}

/// One signed sum for each frame. Terms are signed bytes.
pub(super) trait Sums: Copy {
    const ZERO: Self;

    fn plus<L: Lanes>(&self, terms: L) -> Self;
    /// Narrows the sums to signed bytes, and saturates.
    fn clipped<L: Lanes>(&self) -> L;
}

/// Bytes serve where no sum passes 127.
impl Sums for Bytes {
    const ZERO: Self = Bytes([0; _]);

    #[inline(always)]
    fn plus<L: Lanes>(&self, terms: L) -> Self {
        L::load(self).add(terms).store()
    }

    #[inline(always)]
    fn clipped<L: Lanes>(&self) -> L {
        L::load(self)
    }
}

impl Sums for Words {
    const ZERO: Self = Words::ZERO;

    #[inline(always)]
    fn plus<L: Lanes>(&self, terms: L) -> Self {
        L::Wide::load(self).add(L::Wide::signed(terms)).store()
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
    /// Whether the difference of any two check messages fits a signed byte.
    is_change_a_byte: bool,
    phase: usize,
    variable_to_check: Vec<Bytes>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(tables: &'a FixedTables, largest_degree: usize) -> Self {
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
            channel_values: Table::new(&tables.channel_values),
            values: tables.phases.iter().map(values).collect(),
            classes: (0..=largest_degree).map(|degree| tables.class(degree)).collect(),
            saturation,
            is_change_a_byte: tables.entries().all(|entry| entry < 64),
            phase: 0,
            variable_to_check: vec![Bytes::ZERO; largest_degree],
        }
    }

    #[inline(always)]
    pub(super) fn posteriors<L: Lanes, S: Sums>(&self, channel: &Bytes) -> S {
        let message = L::load(channel);
        let value = message.and(L::splat(!SIGN)).lookup(&self.channel_values);
        S::ZERO.plus(message.select(value.negated(), value))
    }
}

/// Evaluates `Rules` on the vector type `L`, with posteriors of the type `S`.
pub(super) struct QuantizedLayers<'a, 'b, L, S>(pub &'a mut Rules<'b>, pub PhantomData<(L, S)>);

impl<L: Lanes, S: Sums> LayerKernel for QuantizedLayers<'_, '_, L, S> {
    type Posteriors = S;
    /// A check message is kept as its signed value.
    type C2v = Bytes;

    fn no_message(&self) -> Bytes {
        Bytes::ZERO
    }

    fn begin(&mut self, iteration: usize) {
        self.0.phase = self.0.tables.phase(iteration);
    }

    /// The quantizer is monotonic, so only min1 and min2 need to pass through it.
    #[inline(always)]
    fn update(
        &mut self,
        columns: &[u32],
        c2v: &mut [Bytes],
        posteriors: &mut [S],
        snapshot: Option<&[S]>,
    ) {
        let Rules {
            values, classes, saturation, is_change_a_byte, phase, variable_to_check, ..
        } = self.0;
        let is_change_a_byte = *is_change_a_byte;
        let (mut min1, mut min2) = (L::splat(*saturation), L::splat(*saturation));
        let mut parity = L::splat(0);
        let read = snapshot.unwrap_or(posteriors);
        for ((&column, own), kept) in columns.iter().zip(&*c2v).zip(variable_to_check.iter_mut()) {
            let v2c: L = read[column as usize].plus(L::load(own).negated()).clipped();
            *kept = v2c.store();
            parity = parity.xor(v2c);
            min2 = min2.min(min1.max(v2c.abs()));
            min1 = min1.min(v2c.abs());
        }
        let values = &values[*phase][classes[columns.len()]];
        let (for_others, for_min1) = (min1.lookup(values), min2.lookup(values));
        for ((&column, own), v2c) in columns.iter().zip(c2v).zip(variable_to_check.iter()) {
            let (v2c, posterior) = (L::load(v2c), &mut posteriors[column as usize]);
            let value = v2c.abs().equal(min1).select(for_min1, for_others);
            let new = parity.xor(v2c).select(value.negated(), value);
            *posterior = if is_change_a_byte {
                posterior.plus(new.sub(L::load(own)))
            } else {
                posterior.plus(L::load(own).negated()).plus(new)
            };
            *own = new.store();
        }
    }

    #[inline(always)]
    fn decisions(&self, posteriors: &S) -> u64 {
        posteriors.clipped::<L>().top_bits()
    }
}

/// Floating point updates its rows one by one, so it never gets a snapshot.
impl LayerKernel for FloatNodes {
    type Posteriors = Group;
    type C2v = Group;

    fn no_message(&self) -> Group {
        Group([self.domain.of_llr(0.0); _])
    }

    fn begin(&mut self, _: usize) {}

    #[inline(always)]
    fn update(
        &mut self,
        columns: &[u32],
        c2v: &mut [Group],
        posteriors: &mut [Group],
        _: Option<&[Group]>,
    ) {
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

    #[inline(always)]
    fn decisions(&self, posteriors: &Group) -> u64 {
        posteriors.frames_where(|posterior| self.domain.is_one(posterior))
    }
}
