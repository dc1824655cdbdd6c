//! The codes of a switched design, and the frames that each of them can carry.
//!
//! A frame is a code's message and then its first parity bits. A shorter message leaves out the
//! code's last message bits, which are zeros.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Blocks, Circulant, LdpcCode, Standard};
use crate::code::{Family, FrameFormat};
use crate::support::{Error, Result};

/// The default of `hardware.parallelism` is no more than this.
const USUAL_UNITS: usize = 96;

/// Distinct codes of standards, of which there is at least one.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
pub(crate) struct CodeList(Arc<[ListedCode]>);

#[derive(Debug)]
pub(crate) struct ListedCode {
    pub standard: Standard,
    /// The matrix, with its punctured block columns last.
    pub blocks: Blocks,
    /// The lengths of a frame that is not rate matched.
    pub whole: FrameFormat,
    /// The number of message bits, at the start of the message, that are never sent.
    pub punctured_message: usize,
    /// The code with all of its rows. Finding its encoder can take seconds.
    code: OnceLock<LdpcCode>,
}

/// What a control word chooses for one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FrameChoice {
    /// The code's index in its list.
    pub code: usize,
    pub format: FrameFormat,
}

/// The sizes of a list that the defaults and limits of a core depend on.
#[derive(Clone, Copy)]
pub(crate) struct ListShape {
    /// The frame of `CodeList::usual_choice`.
    pub format: FrameFormat,
    pub largest_lifting: usize,
    pub default_units: usize,
    /// Whether any code has bits that it never sends, and whether any has an accumulator.
    pub is_punctured: bool,
    pub has_accumulator: bool,
}

impl Family for CodeList {
    type Spec = Self;
    type Shape = ListShape;

    fn construct(list: &Self, _: impl Fn(ListShape) -> Result<()>) -> Result<Self> {
        Ok(list.clone())
    }

    fn shape(&self) -> ListShape {
        let largest = |size: fn(&ListedCode) -> usize| self.iter().map(size).max().unwrap_or(1);
        ListShape {
            format: self.usual_choice().format,
            largest_lifting: largest(|code| code.blocks.lifting),
            default_units: largest(|code| code.part_size(USUAL_UNITS)),
            is_punctured: self.iter().any(ListedCode::is_punctured),
            has_accumulator: self.iter().any(|code| code.blocks.accumulator_run().is_some()),
        }
    }

    fn format_of(shape: ListShape) -> FrameFormat {
        shape.format
    }
}

impl std::ops::Deref for CodeList {
    type Target = [ListedCode];

    fn deref(&self) -> &[ListedCode] {
        &self.0
    }
}

impl TryFrom<Vec<String>> for CodeList {
    type Error = &'static str;

    fn try_from(names: Vec<String>) -> Result<Self, Self::Error> {
        let known = |name: &String| {
            Standard::named(name).ok().filter(|code| code.name() == *name && code.can_be_listed())
        };
        let is_list = !names.is_empty() && names.iter().all_unique();
        let standards = is_list.then(|| names.iter().map(known).collect()).flatten();
        standards.map(Self::new).ok_or("these are not distinct codes of standards")
    }
}

impl From<CodeList> for Vec<String> {
    fn from(list: CodeList) -> Self {
        list.iter().map(|code| code.standard.name()).collect()
    }
}

impl CodeList {
    pub(crate) fn new(standards: Vec<Standard>) -> Self {
        Self(standards.into_iter().map(ListedCode::new).collect())
    }

    /// Leaves out the codes of a larger lifting size. If none is left, the error is the least size.
    pub(crate) fn up_to(&self, lifting: usize) -> Result<Self, usize> {
        let kept = self.iter().filter(|code| code.blocks.lifting <= lifting);
        match kept.map(|code| code.standard).collect_vec() {
            kept if kept.is_empty() => {
                Err(self.iter().map(|code| code.blocks.lifting).min().unwrap_or(1))
            }
            kept => Ok(Self::new(kept)),
        }
    }

    /// Returns a whole frame of this code.
    pub(crate) fn whole(&self, code: usize) -> FrameChoice {
        FrameChoice { code, format: self[code].whole }
    }

    /// Returns the frame that stands for the design where none is chosen: a whole one, of the first
    /// code with the longest message.
    pub(crate) fn usual_choice(&self) -> FrameChoice {
        let longest = self.iter().position_min_by_key(|code| std::cmp::Reverse(code.whole.k));
        self.whole(longest.expect("a list has a code"))
    }

    /// Finds a code by its name or its index.
    pub(crate) fn find(&self, wanted: &str) -> Result<usize> {
        let name: String = wanted.trim().to_lowercase().chars().take(64).collect();
        let names = self.iter().map(|code| code.standard.name()).collect_vec();
        let index = name.parse().ok().filter(|&index| index < self.len());
        index.or_else(|| names.iter().position(|known| *known == name)).ok_or_else(|| {
            let nearest =
                names.iter().min_by_key(|known| strsim::damerau_levenshtein(&name, known));
            Error::input(format!("this design has no code `{wanted:.64}`")).help(format!(
                "give an index from 0 to {}, or a name such as `{}`; `ibfec inspect` lists them",
                self.len() - 1,
                nearest.expect("a list has a code")
            ))
        })
    }

    /// Chooses a frame of this code. The message is whole unless `k` is given, and all that it
    /// leaves is sent unless `n` is.
    pub(crate) fn choose(
        &self,
        code: usize,
        k: Option<usize>,
        n: Option<usize>,
    ) -> Result<FrameChoice> {
        let (listed, name) = (&self[code], self[code].standard.name());
        let within = |letter: char, value: Option<usize>, range: RangeInclusive<_>, given: &str| {
            let (least, most) = range.clone().into_inner();
            let value = value.unwrap_or(most);
            range.contains(&value).then_some(value).ok_or_else(|| {
                Error::input(format!("{name} cannot take {letter} = {value}{given}"))
                    .help(format!("choose --{letter} from {least} to {most}"))
            })
        };
        let k = within('k', k, listed.message_lengths(), "")?;
        let n = within('n', n, listed.frame_lengths(k), &format!(" with k = {k}"))?;
        Ok(FrameChoice { code, format: FrameFormat { n, k } })
    }

    /// Returns the code of such frames. It has only the rows that can tell anything of them.
    pub(crate) fn code(&self, FrameChoice { code, format }: FrameChoice) -> LdpcCode {
        let listed = &self[code];
        let build = |standard| LdpcCode::of_standard(standard, listed.blocks.lifting);
        match listed.rows_for(format) {
            rows if rows == listed.blocks.rows.len() => {
                listed.code.get_or_init(|| build(listed.standard)).rate_matched(format)
            }
            rows => build(listed.standard.with_parity_rows(rows)).rate_matched(format),
        }
    }
}

impl ListedCode {
    fn new(standard: Standard) -> Self {
        let (mut blocks, punctured) = standard.blocks();
        let (lifting, sent) = (blocks.lifting, blocks.columns - punctured.len());
        for row in &mut blocks.rows {
            for Circulant { column, .. } in row.iter_mut() {
                if punctured.contains(column) {
                    *column += sent - punctured.start;
                } else if *column >= punctured.end {
                    *column -= punctured.len();
                }
            }
            row.sort_unstable();
        }
        let k = (blocks.columns - blocks.rows.len()) * lifting;
        let punctured_message = if punctured.start == 0 { punctured.len() * lifting } else { 0 };
        let whole = FrameFormat { n: sent * lifting, k };
        Self { standard, blocks, whole, punctured_message, code: OnceLock::new() }
    }

    pub(crate) fn is_punctured(&self) -> bool {
        self.whole.n < self.blocks.columns * self.blocks.lifting
    }

    /// Returns what a core checks a control word by: the bits of a whole message, those of them
    /// that are never sent, and the parity bits that can be.
    pub(crate) fn control_lengths(&self) -> [usize; 3] {
        let (FrameFormat { n, k }, punctured) = (self.whole, self.punctured_message);
        [k, punctured, n - (k - punctured)]
    }

    /// Returns the valid values of k. Shortening cannot reach the bits that are never sent.
    pub(crate) fn message_lengths(&self) -> RangeInclusive<usize> {
        self.punctured_message + 1..=self.whole.k
    }

    /// Returns the valid values of n, for a valid `k`.
    pub(crate) fn frame_lengths(&self, k: usize) -> RangeInclusive<usize> {
        k..=self.whole.n - (self.whole.k - k)
    }

    /// Returns the numbers of block rows that a frame may need.
    pub(crate) fn row_counts(&self) -> RangeInclusive<usize> {
        let all = self.blocks.rows.len();
        self.standard.parity_rows().unwrap_or(all..=all)
    }

    /// Returns the number of block rows that a frame needs. Each later row has a parity bit of its
    /// own that was not sent.
    pub(crate) fn rows_for(&self, FrameFormat { n, k }: FrameFormat) -> usize {
        let (fewest, all) = self.row_counts().into_inner();
        let unsent = self.frame_lengths(k).end() - n;
        all.saturating_sub(unsent / self.blocks.lifting).max(fewest)
    }

    /// Returns the longest frame that needs only this many block rows.
    pub(crate) fn format_with(&self, rows: usize) -> FrameFormat {
        let unsent = (self.blocks.rows.len() - rows) * self.blocks.lifting;
        FrameFormat { n: self.whole.n - unsent, ..self.whole }
    }

    /// Returns the number of checks that this many `units` update at once, which is the largest
    /// divisor of the lifting size that they reach.
    pub(crate) fn part_size(&self, units: usize) -> usize {
        let lifting = self.blocks.lifting;
        (1..=units.min(lifting)).rfind(|&size| lifting.is_multiple_of(size)).unwrap_or(1)
    }
}
