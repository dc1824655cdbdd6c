//! Tables of three inputs, each a whole update of belief propagation (Yamada and Ohtsuki, 2019).

use itertools::iproduct;

use super::SIGN;
use crate::channel::{Channel, Outcome, Role, log_tanh};
use crate::quantize::Alphabet;

/// Entries are pooled by their LLR before they are cut into labels, which is ten times as fast.
const BINS: usize = 96;
/// Larger LLRs share the last bin.
const LARGEST_LLR: f64 = 40.0;

/// The two ways in which three messages at a processing element give a fourth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Update {
    /// The update f(a, g(b, c)), whose usual sign is the parity of a's and b's.
    CheckOfSum,
    /// The update g(a, f(b, c)), whose usual sign is a's.
    SumOfCheck,
}

/// A table with an entry for any three magnitudes, and for whether the sum's terms differ in sign.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub(crate) struct TripleTable {
    /// The number of magnitudes of b, and of c.
    magnitudes: [u8; 2],
    /// Each entry is the output's magnitude, below a bit that inverts the usual sign.
    entries: Box<[u8]>,
}

impl TripleTable {
    /// Looks up the output. All messages have their sign in the top bit.
    #[inline(always)]
    pub(crate) fn output(&self, update: Update, [a, b, c]: [u8; 3]) -> u8 {
        let (usual, differ) = match update {
            Update::CheckOfSum => (a ^ b, b ^ c),
            Update::SumOfCheck => (a, a ^ b ^ c),
        };
        let [a, b, c] = [a, b, c].map(|message| usize::from(message & !SIGN));
        let [rows, columns] = self.magnitudes.map(usize::from);
        self.entries[2 * ((a * rows + b) * columns + c) + usize::from(differ >> 7)] ^ usual & SIGN
    }

    pub(crate) fn entries(&self) -> usize {
        self.entries.len()
    }

    /// Returns the best table for `alphabet`, and the density of its output.
    pub(crate) fn design(
        update: Update,
        inputs: [&Channel; 3],
        alphabet: Alphabet,
    ) -> (Self, Channel) {
        let cases = cases(update, inputs);
        let largest = cases.iter().fold(f64::MIN_POSITIVE, |most, case| case.0.abs().max(most));
        let scale = largest.min(LARGEST_LLR).recip();
        // The bins are finer where messages are weak, since most information is gained there.
        let bin = |llr: f64| (((llr.abs() * scale).sqrt() * BINS as f64) as usize).min(BINS - 1);
        let mut bins = [None::<Outcome>; BINS];
        for &(llr, outcome) in &cases {
            *bins[bin(llr)].get_or_insert_default() +=
                if llr < 0.0 { outcome.swapped() } else { outcome };
        }
        let used: Vec<Outcome> = bins.iter().flatten().copied().collect();
        let labels = alphabet.labels(&used);
        let mut next = labels.iter().copied();
        let by_bin = bins.map(|bin| bin.and_then(|_| next.next()).unwrap_or(0));
        let entry = |&(llr, _): &(f64, _)| by_bin[bin(llr)] | if llr < 0.0 { SIGN } else { 0 };
        let table = Self {
            magnitudes: [inputs[1], inputs[2]].map(|input| input.magnitudes() as u8),
            entries: cases.iter().map(entry).collect(),
        };
        (table, Channel::collect(alphabet.magnitudes, labels.into_iter().zip(used)))
    }
}

/// Returns each entry's LLR and outcome, for an output that takes the usual sign.
fn cases(update: Update, inputs: [&Channel; 3]) -> Vec<(f64, Outcome)> {
    let [a, b, c] = inputs.map(|input| {
        input.llrs().into_iter().zip(input.outcomes().iter().copied()).collect::<Vec<_>>()
    });
    let sum = |(x, p): (f64, Outcome), (y, q): (f64, Outcome), differ| {
        (Role::Variable.llr(x, y, differ), Role::Variable.combine(p, q, differ))
    };
    let in_log_tanh = |(llr, outcome): (f64, Outcome)| (log_tanh(llr.abs()).copysign(llr), outcome);
    let check = |(x, p): (f64, Outcome), (y, q): (f64, Outcome)| {
        (log_tanh(x + y.abs()).copysign(y), p.parity(q))
    };
    match update {
        Update::CheckOfSum => {
            let sums = iproduct!(b, c, [false, true]).map(|(b, c, differ)| sum(b, c, differ));
            let sums: Vec<_> = sums.map(in_log_tanh).collect();
            iproduct!(a.into_iter().map(in_log_tanh), sums).map(|(a, sum)| check(a, sum)).collect()
        }
        Update::SumOfCheck => {
            let c: Vec<_> = c.into_iter().map(in_log_tanh).collect();
            let checks: Vec<_> =
                iproduct!(b.into_iter().map(in_log_tanh), c).map(|(b, c)| check(b, c)).collect();
            iproduct!(a, checks, [false, true]).map(|(a, f, differ)| sum(a, f, differ)).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;
    use crate::channel::Awgn;
    use crate::quantize::Objective;

    /// Sends every triple of labels through the table, for every pattern of the block's bits.
    #[test]
    fn the_density_is_that_of_the_table_and_keeps_nearly_all_information() {
        let inputs = [(0.9, 8), (0.6, 4), (1.3, 8)].map(|(sigma, magnitudes)| {
            let awgn = Awgn { sigma };
            awgn.quantized(&awgn.best_thresholds(Objective::Information.with(magnitudes)))
        });
        let sent = |input: usize, bit: u8| {
            let labels = (0u8..).zip(inputs[input].outcomes().to_vec());
            labels.flat_map(move |(m, p)| [(m | bit << 7, p.right), (m | (bit ^ 1) << 7, p.wrong)])
        };
        for update in [Update::CheckOfSum, Update::SumOfCheck] {
            let (table, density) =
                TripleTable::design(update, inputs.each_ref(), Objective::Information.with(8));
            let mut outcomes = [Outcome::default(); 8];
            for (x, y) in iproduct!(0..2, 0..2) {
                let (bits, output) = match update {
                    Update::CheckOfSum => ([x, y, y], x ^ y),
                    Update::SumOfCheck => ([x ^ y, x, y], x ^ y),
                };
                for (a, b, c) in iproduct!(sent(0, bits[0]), sent(1, bits[1]), sent(2, bits[2])) {
                    let message = table.output(update, [a.0, b.0, c.0]);
                    let outcome = &mut outcomes[usize::from(message & 0x7f)];
                    let is_right = message >> 7 == output;
                    *(if is_right { &mut outcome.right } else { &mut outcome.wrong }) +=
                        a.1 * b.1 * c.1 / 4.0;
                }
            }
            for (counted, stated) in outcomes.iter().zip(density.outcomes()) {
                assert_abs_diff_eq!(counted.right, stated.right, epsilon = 1e-12);
                assert_abs_diff_eq!(counted.wrong, stated.wrong, epsilon = 1e-12);
            }
            let whole = cases(update, inputs.each_ref()).into_iter().map(|case| case.1).collect();
            let lost = Channel::new(whole).information() - density.information();
            assert!((0.0..0.003).contains(&lost), "{update:?} loses {lost}");
        }
    }
}
