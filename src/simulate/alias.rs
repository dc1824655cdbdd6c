//! Draws 64 symbols at once from a discrete distribution, by Walker's alias method.

use rand::{Rng, RngCore};

use crate::model::lanes::{Bytes, Lanes, Table};

/// A column's probability mass, in the units of `Column::first_mass`.
const COLUMN_MASS: u64 = 1 << 48;
/// The bits of a mass below the byte that vectors compare.
const FINE_BITS: u32 = 40;

/// Equally likely columns, each shared by two symbols.
pub(super) struct Alias {
    column_mask: u8,
    first: Table,
    second: Table,
    /// The top byte of each first symbol's mass, offset for a signed comparison.
    coarse_mass: Table,
    fine_mass: Vec<u64>,
}

struct Column {
    first: u8,
    first_mass: u64,
    second: u8,
}

impl Alias {
    /// At most 256 symbols, each with its probability. Those are kept to 2^-48.
    pub(super) fn new(symbols: &[(u8, f64)]) -> Self {
        let columns = columns(symbols);
        let table =
            |byte: fn(&Column) -> u8| Table::new(&columns.iter().map(byte).collect::<Vec<_>>());
        Self {
            column_mask: (columns.len() - 1) as u8,
            first: table(|column| column.first),
            second: table(|column| column.second),
            coarse_mass: table(|column| (column.first_mass >> FINE_BITS) as u8 ^ 0x80),
            fine_mass: columns.iter().map(|column| column.first_mass % (1 << FINE_BITS)).collect(),
        }
    }

    #[inline(always)]
    pub(super) fn draw<L: Lanes>(&self, wide: &mut WideRng, narrow: &mut impl RngCore) -> L {
        let column = L::load(&wide.next()).and(L::splat(self.column_mask));
        let (mass, coin) = (column.lookup(&self.coarse_mass), L::load(&wide.next()));
        let mut take_first = mass.greater(coin);
        // One byte settles 255 lanes in 256. The others draw more bits.
        let ties = mass.equal(coin).top_bits();
        if ties != 0 {
            take_first =
                take_first.xor(L::from_top_bits(self.settle(ties, &column.store(), narrow)));
        }
        take_first.select(column.lookup(&self.first), column.lookup(&self.second))
    }

    #[inline(always)]
    fn settle(&self, mut ties: u64, columns: &Bytes, rng: &mut impl RngCore) -> u64 {
        let mut take_first = 0;
        while ties != 0 {
            let lane = ties.trailing_zeros();
            let mass = self.fine_mass[usize::from(columns.0[lane as usize])];
            take_first |= u64::from(rng.next_u64() >> (64 - FINE_BITS) < mass) << lane;
            ties &= ties - 1;
        }
        take_first
    }
}

/// Fills each column with the rarest symbol left, and tops it up from the commonest.
///
/// That works with one column fewer than there are symbols, which often halves the tables.
fn columns(symbols: &[(u8, f64)]) -> Vec<Column> {
    let count = symbols.len().saturating_sub(1).next_power_of_two();
    let total = count as u64 * COLUMN_MASS;
    let mut masses: Vec<(u64, u8)> =
        symbols.iter().map(|&(symbol, p)| ((p * total as f64).round() as u64, symbol)).collect();
    masses.resize(count + 1, (0, 0));
    masses.sort_unstable();
    masses[count].0 = total - masses[..count].iter().map(|mass| mass.0).sum::<u64>();
    let column = |_| {
        masses.sort_unstable();
        let (first_mass, first) = masses.remove(0);
        let commonest = masses.last_mut().expect("a symbol is left");
        commonest.0 -= COLUMN_MASS - first_mass;
        Column { first, first_mass, second: commonest.1 }
    };
    (0..count).map(column).collect()
}

/// Eight xoshiro256++ generators side by side, in a form that compiles to vector code.
pub(super) struct WideRng([[u64; 8]; 4]);

impl WideRng {
    pub(super) fn new(seeder: &mut impl Rng) -> Self {
        Self(seeder.random())
    }

    #[inline(always)]
    fn next(&mut self) -> Bytes {
        let [s0, s1, s2, s3] = &mut self.0;
        let mut bytes = Bytes([0; _]);
        for (i, word) in bytes.0.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            *word = s0[i].wrapping_add(s3[i]).rotate_left(23).wrapping_add(s0[i]).to_le_bytes();
            let shifted = s1[i] << 17;
            s2[i] ^= s0[i];
            s3[i] ^= s1[i];
            s1[i] ^= s2[i];
            s0[i] ^= s3[i];
            s2[i] ^= shifted;
            s3[i] = s3[i].rotate_left(45);
        }
        bytes
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn each_wide_stream_is_xoshiro() {
        let mut wide = WideRng::new(&mut Xoshiro256PlusPlus::seed_from_u64(6));
        let seed: Vec<u8> = wide.0.iter().flat_map(|state| state[5].to_le_bytes()).collect();
        let mut plain = Xoshiro256PlusPlus::from_seed(seed.try_into().unwrap());
        for _ in 0..20 {
            assert_eq!(wide.next().0[40..48], plain.next_u64().to_le_bytes());
        }
    }

    #[test]
    fn columns_hold_each_probability() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(7);
        for (count, power) in
            [1, 2, 3, 4, 16, 17, 18, 129, 256].into_iter().flat_map(|n| [(n, 0), (n, 9)])
        {
            let weights: Vec<f64> = (0..count).map(|_| rng.random::<f64>().powi(power)).collect();
            let total: f64 = weights.iter().sum();
            let symbols: Vec<_> =
                (0..=255).zip(weights.iter().map(|weight| weight / total)).collect();
            let columns = columns(&symbols);
            let mut held = [0.0; 256];
            for column in &columns {
                assert!(column.first_mass < COLUMN_MASS);
                let share = column.first_mass as f64 / COLUMN_MASS as f64;
                held[usize::from(column.first)] += share / columns.len() as f64;
                held[usize::from(column.second)] += (1.0 - share) / columns.len() as f64;
            }
            assert!(
                symbols.iter().all(|&(symbol, p)| (held[usize::from(symbol)] - p).abs() < 1e-12)
            );
        }
    }

    /// This symbol is too rare for the coarse byte: it is drawn only when ties are settled.
    #[test]
    fn rare_symbols_are_drawn_as_often_as_they_should() {
        let alias = Alias::new(&[(1, 0.001), (0, 0.999)]);
        let mut narrow = Xoshiro256PlusPlus::seed_from_u64(8);
        let mut wide = WideRng::new(&mut narrow);
        let draws = (0..62_500).flat_map(|_| alias.draw::<Bytes>(&mut wide, &mut narrow).0);
        let ones = draws.filter(|&symbol| symbol == 1).count() as f64;
        assert!((ones - 4000.0).abs() < 3.3 * 4000f64.sqrt(), "{ones}");
    }
}
