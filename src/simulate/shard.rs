//! Which frames a run counts.

use serde::{Deserialize, Serialize};

use crate::simd::BLOCK_FRAMES;

const BLOCK: u64 = BLOCK_FRAMES as u64;

/// Every `of`-th block of frames. Shards take turns, so that a larger budget extends each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Shard {
    /// The shard's number, counting from 1.
    pub number: u64,
    pub of: u64,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { number: 1, of: 1 };
    pub(crate) const MOST: u64 = 10_000;

    /// Reads `I/N`.
    pub(crate) fn parse(written: &str) -> Result<Self, String> {
        let numbers = written.split_once('/').and_then(|(number, of)| {
            Some(Self { number: number.trim().parse().ok()?, of: of.trim().parse().ok()? })
        });
        numbers.filter(|shard| shard.is_valid()).ok_or_else(|| {
            format!("write I/N, such as 2/8, with I from 1 to N, and N up to {}", Self::MOST)
        })
    }

    pub(super) fn is_valid(self) -> bool {
        (1..=self.of).contains(&self.number) && self.of <= Self::MOST
    }

    /// Returns the number of this shard's own block `index`, among all blocks.
    pub(super) fn block(self, index: u64) -> u64 {
        index * self.of + self.number - 1
    }

    /// Returns the number of this shard's own frame `index`, among all frames.
    pub(super) fn frame(self, index: u64) -> u64 {
        self.block(index / BLOCK) * BLOCK + index % BLOCK
    }

    /// Returns how many of the first `frames` frames are this shard's.
    pub(super) fn part_of(self, frames: u64) -> u64 {
        let (turns, rest) = (frames / (BLOCK * self.of), frames % (BLOCK * self.of));
        turns * BLOCK + rest.saturating_sub((self.number - 1) * BLOCK).min(BLOCK)
    }

    /// Returns how many of this shard's first `frames` are among the first `other_frames` of
    /// `other`.
    pub(super) fn overlap(self, frames: u64, other: Self, other_frames: u64) -> u64 {
        if self.of == other.of {
            return if self == other { frames.min(other_frames) } else { 0 };
        }
        let own_blocks = (0..2 * other.of).map(|index| self.block(index));
        let mut common = own_blocks.filter(|block| block % other.of == other.block(0));
        let (Some(first), Some(second)) = (common.next(), common.next()) else { return 0 };
        let both = Self { number: first + 1, of: second - first };
        both.part_of(self.frame(frames).min(other.frame(other_frames)))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn reads_only_shards_in_range() {
        assert_eq!(Shard::parse("2/8"), Ok(Shard { number: 2, of: 8 }));
        assert!(
            ["0/4", "5/4", "1/0", "-1/2", "2", "1/2/3", "1/10001"]
                .iter()
                .all(|bad| Shard::parse(bad).is_err())
        );
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn counts_equal_those_of_the_sets(a in 1..7u64, b in 1..7u64, i in 0..60u64, m in 0..500u64, n in 0..500u64) {
            let (first, second) = (Shard { number: i % a + 1, of: a }, Shard { number: i / 7 % b + 1, of: b });
            let set = |shard: Shard, frames| (0..frames).map(|index| shard.frame(index)).collect::<HashSet<_>>();
            let common = set(first, m).intersection(&set(second, n)).count() as u64;
            proptest::prop_assert_eq!(first.overlap(m, second, n), common);
            let below = set(first, 2000).into_iter().filter(|&frame| frame < 4 * m).count() as u64;
            proptest::prop_assert_eq!(first.part_of(4 * m), below);
        }
    }
}
