//! Draws 64 symbols at once from a discrete distribution, by Walker's alias method.

use crate::simd::{Lanes, Table};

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
    columns: Vec<Column>,
}

struct Column {
    first: u8,
    first_mass: u64,
    second: u8,
}

impl Alias {
    /// Takes at most 256 symbols with their probabilities, which it keeps to within 2^-48.
    pub(super) fn new(symbols: &[(u8, f64)]) -> Self {
        let columns = columns(symbols);
        let table =
            |byte: fn(&Column) -> u8| Table::new(&columns.iter().map(byte).collect::<Vec<_>>());
        Self {
            column_mask: (columns.len() - 1) as u8,
            first: table(|column| column.first),
            second: table(|column| column.second),
            coarse_mass: table(|column| (column.first_mass >> FINE_BITS) as u8 ^ 0x80),
            columns,
        }
    }

    /// Returns whether four random bits choose a column.
    pub(super) fn is_narrow(&self) -> bool {
        self.column_mask < 16
    }

    /// Draws a symbol from two random bytes in each lane.
    ///
    /// The coin decides 255 lanes in 256. It returns a mask of the others, which need `settle`.
    #[inline(always)]
    pub(super) fn draw<L: Lanes>(&self, columns: L, coins: L) -> (L, u64) {
        let columns = columns.and(L::splat(self.column_mask));
        let masses = columns.lookup(&self.coarse_mass);
        let symbols =
            masses.greater(coins).select(columns.lookup(&self.first), columns.lookup(&self.second));
        (symbols, masses.equal(coins).top_bits())
    }

    #[inline(always)]
    pub(super) fn settle(&self, column: u8, random: u64) -> u8 {
        let column = &self.columns[usize::from(column & self.column_mask)];
        let is_first = random >> (64 - FINE_BITS) < column.first_mass % (1 << FINE_BITS);
        std::hint::select_unpredictable(is_first, column.first, column.second)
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

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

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
}
