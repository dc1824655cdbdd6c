//! Polar codes: x = u·F^⊗n in natural order, with frozen bits 0.
//!
//! A sliding-window code (Bioglio, Condo and Land) encodes each window of u on its own, and sends
//! in each window the sum of its codeword and of all later ones.

pub(crate) mod construction;
pub(crate) mod order_file;
mod spec;
mod tree;

use serde::{Deserialize, Serialize};

use super::{Bit, Crc, Family, FrameFormat};
use crate::channel::DESIGN_EBN0_DB;
use crate::support::Result;
use construction::Layout;
pub(crate) use spec::{
    Construction, MAX_5G_LENGTH, MAX_POLAR_LENGTH, Mask, Order, OrderFile, PolarShape, PolarSpec,
};
pub(crate) use tree::{Site, Span, Subtree, Tree};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PolarCode {
    pub n: usize,
    /// The number of message bits, without the CRC.
    pub k: usize,
    /// The window length of a sliding-window code. It is less than `n`, and divides it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub window: Option<usize>,
    pub crc: Option<Crc>,
    pub systematic: bool,
    pub construction: Construction,
    /// The positions of the message and then of its CRC, in rising order.
    pub information_set: Vec<usize>,
}

impl Family for PolarCode {
    type Spec = PolarSpec;
    type Shape = PolarShape;

    fn construct(spec: &PolarSpec, admit: impl Fn(PolarShape) -> Result<()>) -> Result<Self> {
        admit(spec.shape())?;
        let PolarSpec { n, k, window, systematic, construction, .. } = *spec;
        let crc = spec.crc_polynomial.map(|polynomial| Crc { polynomial });
        let size = k + crc.map_or(0, Crc::bits);
        let mut information_set = match &spec.file {
            Some(file) => order_file::read(file, n, size)?,
            None => construction::most_reliable(construction, Layout::new(n, window), k, size),
        };
        information_set.sort_unstable();
        Ok(Self { n, k, window, crc, systematic, construction, information_set })
    }

    fn shape(&self) -> PolarShape {
        PolarShape { format: self.format(), window: self.window }
    }

    fn format_of(shape: PolarShape) -> FrameFormat {
        shape.format
    }
}

impl PolarCode {
    /// Constructs a plain code by the Gaussian approximation.
    pub(crate) fn gaussian(n: usize, k: usize, design_ebn0_db: f64) -> Self {
        let construction = Construction::Ga { design_ebn0_db };
        let mut information_set =
            construction::most_reliable(construction, Layout::new(n, None), k, k);
        information_set.sort_unstable();
        Self { n, k, window: None, crc: None, systematic: false, construction, information_set }
    }

    pub(crate) fn format(&self) -> FrameFormat {
        FrameFormat { n: self.n, k: self.k }
    }

    /// Returns whether a stored code is within all limits, and its information set is a valid one.
    pub(crate) fn is_valid(&self) -> bool {
        let is_snr = |ebn0_db| DESIGN_EBN0_DB.contains(&ebn0_db);
        let construction = match self.construction {
            Construction::Ib { design_ebn0_db, levels }
            | Construction::TalVardy { design_ebn0_db, levels } => {
                is_snr(design_ebn0_db) && Construction::LEVELS.contains(&levels)
            }
            Construction::Ga { design_ebn0_db } => is_snr(design_ebn0_db),
            Construction::Bec { erasure_probability } => {
                erasure_probability > 0.0 && erasure_probability < 1.0
            }
            Construction::Nr | Construction::File => true,
        };
        let set = &self.information_set;
        construction
            && self.window.unwrap_or(self.n).is_power_of_two()
            && self.window.is_none_or(|window| {
                (2..self.n).contains(&window)
                    && self.n.is_multiple_of(window)
                    && !self.systematic
                    && set.last() == Some(&(self.n - 1))
            })
            && self.n <= MAX_POLAR_LENGTH
            && (1..=self.n).contains(&self.k)
            && self
                .crc
                .is_none_or(|crc| crc.polynomial % 2 == 1 && (3..1 << 33).contains(&crc.polynomial))
            && set.len() == self.k + self.crc.map_or(0, |crc| crc.bits())
            && set.is_sorted_by(|a, b| a < b)
            && set.iter().all(|&position| position < self.n)
    }

    pub(crate) fn tree(&self) -> Tree {
        Tree::new(self.n, self.layout().length, &self.information_set)
    }

    pub(crate) fn layout(&self) -> Layout {
        Layout::new(self.n, self.window)
    }

    /// Returns the codeword of `k` message bits.
    pub(crate) fn encode<B: Bit>(&self, message: &[B]) -> Vec<B> {
        let crc = self.crc.map(|crc| crc.of(message)).unwrap_or_default();
        let mut word = vec![B::default(); self.n];
        for (&position, &bit) in self.information_set.iter().zip(message.iter().chain(&crc)) {
            word[position] = bit;
        }
        if self.systematic {
            complete(&mut word, 0, &self.information_set);
        } else {
            let length = self.layout().length;
            word.chunks_mut(length).for_each(transform);
            for position in (length..self.n).rev() {
                let later = word[position];
                word[position - length] ^= later;
            }
        }
        word
    }

    /// Extracts the message and then its CRC from each window's own codeword.
    pub(crate) fn payload<B: Bit>(&self, mut codeword: Vec<B>) -> Vec<B> {
        if !self.systematic {
            codeword.chunks_mut(self.layout().length).for_each(transform);
        }
        self.information_set.iter().map(|&position| codeword[position]).collect()
    }
}

/// Multiplies by F^⊗n, which is its own inverse.
fn transform<B: Bit>(word: &mut [B]) {
    // The first three levels are done at once, since their loops would be too short to pay.
    let (eights, rest) = word.as_chunks_mut::<8>();
    for eight in eights {
        let mut bits = *eight;
        for half in [1, 2, 4] {
            bits.chunks_exact_mut(2 * half).for_each(add_second_half_to_first);
        }
        *eight = bits;
    }
    for half in (if rest.is_empty() { 3 } else { 0 }..word.len().ilog2()).map(|level| 1 << level) {
        word.chunks_exact_mut(2 * half).for_each(add_second_half_to_first);
    }
}

fn add_second_half_to_first<B: Bit>(word: &mut [B]) {
    let (first, second) = word.split_at_mut(word.len() / 2);
    first.iter_mut().zip(second).for_each(|(a, b)| *a ^= *b);
}

/// Fills in the frozen positions of `word`, a subtree at `offset`, so that it becomes a codeword.
///
/// Unlike transforming twice, this works for any information set.
fn complete<B: Bit>(word: &mut [B], offset: usize, information_set: &[usize]) {
    if information_set.is_empty() {
        word.fill(B::default());
    } else if information_set.len() < word.len() {
        let half = word.len() / 2;
        let (first, second) =
            information_set.split_at(information_set.partition_point(|&i| i < offset + half));
        complete(&mut word[half..], offset + half, second);
        add_second_half_to_first(word);
        complete(&mut word[..half], offset, first);
        add_second_half_to_first(word);
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn codewords_match_the_generator_matrix_for_any_information_set() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(4);
        for case in 0..300 {
            let n = 2 << (case % 6);
            let size = rng.random_range(1..=n);
            let mut information_set = rand::seq::index::sample(&mut rng, n, size).into_vec();
            information_set.sort_unstable();
            let crc = (size > 6 && rng.random()).then_some(Crc { polynomial: 0x61 });
            let k = size - crc.map_or(0, Crc::bits);
            let (systematic, construction) = (rng.random(), Construction::File);
            let code =
                PolarCode { n, k, window: None, crc, systematic, construction, information_set };

            let message: Vec<u8> = (0..k).map(|_| rng.random_range(0..2)).collect();
            let x = code.encode(&message);
            // Row i of F^⊗n has a one in column j where i has all of j's bits.
            let column = |j: usize| (0..n).filter(|i| i & j == j).fold(0, |sum, i| sum ^ x[i]);
            let u: Vec<u8> = (0..n).map(column).collect();
            assert!((0..n).all(|i| u[i] == 0 || code.information_set.contains(&i)));
            let carrier = if systematic { &x } else { &u };
            let carried: Vec<u8> = code.information_set.iter().map(|&i| carrier[i]).collect();
            let crc_bits = crc.map(|crc| crc.of(&message)).unwrap_or_default();
            assert_eq!(carried, [message, crc_bits].concat());
            assert_eq!(code.payload(x), carried);
        }
    }

    #[test]
    fn a_sliding_window_code_has_the_kronecker_product_for_its_generator() {
        let (n, length) = (40, 8);
        let (window, construction, information_set) =
            (Some(length), Construction::File, (0..n).collect());
        let code = PolarCode {
            n,
            k: n,
            window,
            crc: None,
            systematic: false,
            construction,
            information_set,
        };
        for row in 0..n {
            let unit: Vec<u8> = (0..n).map(|i| u8::from(i == row)).collect();
            // A lower triangle of ones, times F^⊗3.
            let entry =
                |j: usize| u8::from(j / length <= row / length && row & (j % length) == j % length);
            assert_eq!(code.encode(&unit), (0..n).map(entry).collect::<Vec<_>>());
        }
    }
}
