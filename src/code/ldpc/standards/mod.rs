//! The LDPC codes of standards, by name. Their tables are the text files beside this one.

mod near_earth;

use std::ops::{Range, RangeInclusive};

use itertools::{Itertools, iproduct};

use super::{Blocks, Circulant, Source};
pub(crate) use near_earth::NearEarth;

const WIFI_LENGTHS: [usize; 3] = [648, 1296, 1944];
const WIFI_RATES: [&str; 4] = ["1/2", "2/3", "3/4", "5/6"];
const WIMAX_RATES: [&str; 6] = ["1/2", "2/3a", "2/3b", "3/4a", "3/4b", "5/6"];
/// The number of block columns of every Wi-Fi and WiMAX code.
const BLOCK_COLUMNS: usize = 24;
/// Each set of 5G NR lifting sizes is one of these times the powers of two.
const NR_SETS: [usize; 8] = [2, 3, 5, 7, 9, 11, 13, 15];
const NR_LARGEST: usize = 384;
/// Each AR4JA rate, with the length of its message in blocks of M.
const AR4JA_RATES: [(&str, usize); 3] = [("1/2", 2), ("2/3", 4), ("4/5", 8)];
/// The nominal rates of DVB-S2. Short frames lack the last.
const DVB_RATES: [&str; 11] =
    ["1/4", "1/3", "2/5", "1/2", "3/5", "2/3", "3/4", "4/5", "5/6", "8/9", "9/10"];
const DVB_LIFTING: usize = 360;
/// The names that stand for all codes whose names start with them.
pub(crate) const FAMILIES: [&str; 9] = [
    "wifi",
    "wimax",
    "5g",
    "5g-bg1",
    "5g-bg2",
    "ccsds-tc",
    "ccsds-ar4ja",
    "dvb-s2-short",
    "dvb-s2-normal",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standard {
    Wifi { n: usize, rate: &'static str },
    Wimax { n: usize, rate: &'static str },
    Nr { graph: usize, lifting: usize, set: usize, parity_rows: usize },
    Telecommand { n: usize },
    Ar4ja { k: usize, rate: &'static str, message_blocks: usize },
    NearEarth(NearEarth),
    DvbS2 { frame: &'static str, n: usize, rate: &'static str },
}

impl Standard {
    /// Lists all standard codes. A 5G NR code has all of its parity rows here.
    ///
    /// A switched core numbers a family's codes in this order, so it must never change.
    pub(crate) fn all() -> Vec<Self> {
        let wifi = iproduct!(WIFI_LENGTHS, WIFI_RATES).map(|(n, rate)| Self::Wifi { n, rate });
        let wimax = iproduct!((576..=2304).step_by(96), WIMAX_RATES)
            .map(|(n, rate)| Self::Wimax { n, rate });
        let sizes = iproduct!(0..NR_SETS.len(), 0..8).map(|(set, j)| (NR_SETS[set] << j, set));
        let sizes = sizes.filter(|size| size.0 <= NR_LARGEST).sorted();
        let nr =
            iproduct!([(1, 46), (2, 42)], sizes).map(|((graph, parity_rows), (lifting, set))| {
                Self::Nr { graph, lifting, set, parity_rows }
            });
        let telecommand = [128, 256, 512].map(|n| Self::Telecommand { n });
        let ar4ja = iproduct!([1024, 4096, 16384], AR4JA_RATES)
            .map(|(k, (rate, message_blocks))| Self::Ar4ja { k, rate, message_blocks });
        let ccsds = telecommand.into_iter().chain(ar4ja).chain(NearEarth::ALL.map(Self::NearEarth));
        let frames = [("short", 16_200, &DVB_RATES[..10]), ("normal", 64_800, &DVB_RATES)];
        let dvb = frames.into_iter().flat_map(|(frame, n, rates)| {
            rates.iter().map(move |rate| Self::DvbS2 { frame, n, rate })
        });
        wifi.chain(wimax).chain(nr).chain(ccsds).chain(dvb).collect()
    }

    /// Finds a code by its name. The error is a remedy that gives the nearest names.
    pub(crate) fn named(name: &str) -> Result<Self, String> {
        let name: String = name.trim().to_lowercase().chars().take(64).collect();
        let all = Self::all();
        all.iter().copied().find(|standard| standard.name() == name).ok_or_else(|| {
            let names = all.iter().map(|standard| standard.name()).chain(FAMILIES.map(Into::into));
            let nearest = names.sorted_by_key(|known| strsim::damerau_levenshtein(&name, known));
            let nearest = nearest.take(3).map(|name| format!("`{name}`")).join(", ");
            format!("the nearest names are {nearest}; `ibfec init --list` has them all")
        })
    }

    /// Returns the codes of the family of this name, if it is one of `FAMILIES`.
    pub(crate) fn of_family(name: &str) -> Option<Vec<Self>> {
        let family =
            FAMILIES.into_iter().find(|family| family.eq_ignore_ascii_case(name.trim()))?;
        Some(Self::all().into_iter().filter(|code| code.name().starts_with(family)).collect())
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Wifi { n, rate } => format!("wifi-{n}-{rate}"),
            Self::Wimax { n, rate } => format!("wimax-{n}-{rate}"),
            Self::Nr { graph, lifting, .. } => format!("5g-bg{graph}-z{lifting}"),
            Self::Telecommand { n } => format!("ccsds-tc-{n}"),
            Self::Ar4ja { k, rate, .. } => format!("ccsds-ar4ja-k{k}-{rate}"),
            Self::NearEarth(form) => form.name().to_owned(),
            Self::DvbS2 { frame, rate, .. } => format!("dvb-s2-{frame}-{rate}"),
        }
    }

    pub(crate) fn family(self) -> &'static str {
        match self {
            Self::Wifi { .. } => "IEEE 802.11n",
            Self::Wimax { .. } => "IEEE 802.16e",
            Self::Nr { graph: 1, .. } => "5G NR, base graph 1",
            Self::Nr { .. } => "5G NR, base graph 2",
            Self::Telecommand { .. } => "CCSDS telecommand",
            Self::Ar4ja { .. } => "CCSDS AR4JA",
            Self::NearEarth(_) => "CCSDS C2",
            Self::DvbS2 { .. } => "DVB-S2",
        }
    }

    /// Returns whether a switched design can have this code. A switched core has no virtual fill.
    pub(crate) fn can_be_listed(self) -> bool {
        self != Self::NearEarth(NearEarth::Shortened)
    }

    /// Returns how many block rows the code may keep, if it can be cut to its first ones.
    pub(crate) fn parity_rows(self) -> Option<RangeInclusive<usize>> {
        // The first four rows solve for the first parity bits together.
        if let Self::Nr { parity_rows, .. } = self { Some(4..=parity_rows) } else { None }
    }

    pub(crate) fn with_parity_rows(mut self, rows: usize) -> Self {
        if let Self::Nr { parity_rows, .. } = &mut self {
            *parity_rows = rows;
        }
        self
    }

    pub(super) fn source(self) -> Source {
        let (blocks, Range { start, end }) = self.blocks();
        let punctured = (start * blocks.lifting..end * blocks.lifting).collect();
        Source { matrix: blocks.matrix(), punctured }
    }

    /// Returns the matrix as the standard gives it, and the block columns that are not sent.
    pub(super) fn blocks(self) -> (Blocks, Range<usize>) {
        let whole = |blocks| (blocks, 0..0);
        match self {
            Self::Wifi { n, rate } => {
                let section = format!("{n}-{rate}");
                whole(grid(include_str!("wifi.txt"), &section, n / BLOCK_COLUMNS, |shift| shift))
            }
            Self::Wimax { n, rate } => {
                let z = n / BLOCK_COLUMNS;
                let scaled = |shift| if rate == "2/3a" { shift % z } else { shift * z / 96 };
                whole(grid(include_str!("wimax.txt"), rate, z, scaled))
            }
            Self::Nr { graph, lifting, set, parity_rows } => {
                (nr(graph, lifting, set, parity_rows), 0..2)
            }
            Self::Telecommand { n } => {
                whole(grid(include_str!("telecommand.txt"), &n.to_string(), n / 8, |shift| shift))
            }
            Self::Ar4ja { k, message_blocks, .. } => {
                let blocks = ar4ja(k / message_blocks, message_blocks);
                let punctured = blocks.columns - 4..blocks.columns;
                (blocks, punctured)
            }
            Self::NearEarth(form) => whole(form.blocks()),
            Self::DvbS2 { frame, n, rate } => whole(dvb_s2(&format!("{frame}-{rate}"), n)),
        }
    }
}

/// Returns the words of each line under `[name]`.
fn section<'a>(text: &'a str, name: &str) -> Vec<Vec<&'a str>> {
    let heading = format!("[{name}]");
    let lines = text.lines().skip_while(|line| *line != heading).skip(1);
    let lines = lines.take_while(|line| !line.is_empty());
    lines.map(|line| line.split_whitespace().collect()).collect()
}

fn number(word: &str) -> usize {
    word.parse().expect("the tables hold numbers")
}

/// Reads a table of blocks, each of which is `-`, a shift, or shifts joined by `+`.
fn grid(text: &str, name: &str, lifting: usize, scaled: impl Fn(usize) -> usize) -> Blocks {
    let lines = section(text, name);
    let row = |line: &Vec<&str>| {
        let blocks = line.iter().enumerate().filter(|block| *block.1 != "-");
        let shifts = blocks.flat_map(|(column, sum)| sum.split('+').map(move |s| (column, s)));
        shifts.map(|(column, shift)| Circulant { column, shift: scaled(number(shift)) }).collect()
    };
    Blocks::in_order(lifting, lines[0].len(), lines.iter().map(row).collect())
}

fn nr(graph: usize, lifting: usize, set: usize, parity_rows: usize) -> Blocks {
    let mut rows = vec![Vec::new(); parity_rows];
    for line in section(include_str!("nr.txt"), &format!("bg{graph}")) {
        if let Some(row) = rows.get_mut(number(line[0])) {
            row.push(Circulant { column: number(line[1]), shift: number(line[2 + set]) % lifting });
        }
    }
    Blocks::in_order(lifting, parity_rows + if graph == 1 { 22 } else { 10 }, rows)
}

/// Builds the matrix of CCSDS 131.0-B, 7.4.2. A lower rate leaves out the first block columns.
fn ar4ja(m: usize, message_blocks: usize) -> Blocks {
    /// The permutations that each block sums, by block column and then row. Number 0 is the
    /// identity.
    const SUMS: [[&[usize]; 3]; 11] = [
        [&[], &[21, 22, 23], &[0]],
        [&[], &[0], &[24, 25, 26]],
        [&[], &[15, 16, 17], &[0]],
        [&[], &[0], &[18, 19, 20]],
        [&[], &[9, 10, 11], &[0]],
        [&[], &[0], &[12, 13, 14]],
        [&[], &[0], &[0]],
        [&[], &[0], &[5, 6]],
        [&[0], &[], &[]],
        [&[], &[0], &[7, 8]],
        [&[0, 1], &[2, 3, 4], &[0]],
    ];
    let text = include_str!("ar4ja.txt");
    let (theta, size) = (section(text, "theta"), (m / 128).ilog2() as usize);
    let sums = &SUMS[8 - message_blocks..];
    // Each permutation is four circulants, one for each quarter of its rows.
    let row = |(row, quarter): (usize, usize)| {
        let phi = section(text, &format!("phi{quarter}"));
        let circulant = |block: usize, permutation: usize| match permutation.checked_sub(1) {
            None => Circulant { column: 4 * block + quarter, shift: 0 },
            Some(index) => Circulant {
                column: 4 * block + (number(theta[index][0]) + quarter) % 4,
                shift: number(phi[index][size]),
            },
        };
        let terms = sums.iter().zip(0..).flat_map(|(sum, b)| sum[row].iter().map(move |&p| (b, p)));
        terms.map(|(block, permutation)| circulant(block, permutation)).collect()
    };
    let rows = iproduct!(0..3, 0..4).map(row).collect();
    Blocks::in_order(m / 4, 4 * sums.len(), rows)
}

/// Builds the matrix of ETSI EN 302 307-1, 5.3.2. With q block rows, bit m of a line's 360 is in
/// the check x + m·q for each of the line's addresses x.
fn dvb_s2(name: &str, n: usize) -> Blocks {
    let lines = section(include_str!("dvb_s2.txt"), name);
    let q = n / DVB_LIFTING - lines.len();
    let mut rows = vec![Vec::new(); q];
    for (column, line) in lines.iter().enumerate() {
        for address in line.iter().copied().map(number) {
            let shift = (DVB_LIFTING - address / q) % DVB_LIFTING;
            rows[address % q].push(Circulant { column, shift });
        }
    }
    Blocks::with_accumulator(DVB_LIFTING, lines.len(), rows)
}

#[cfg(test)]
mod tests;
