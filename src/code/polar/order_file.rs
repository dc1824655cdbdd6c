//! A polar code from a file: a reliability order, or a frozen mask.
//!
//! Tools write either one both ways round. Where the content cannot settle that, the default holds
//! and a note says so. Where it speaks against the default, a key has to settle it.

use itertools::Itertools;

use super::{Mask, Order, OrderFile};
use crate::support::{Error, MIB, Result, Text, Word, progress, text};

const MAX_FILE_BYTES: u64 = 16 * MIB;
/// An order for a longer code serves a shorter one, so this is above the longest code.
const MAX_ENTRIES: usize = 1 << 20;
const FORMATS: &str = "an order lists every index once, and a mask has a 0 or a 1 for each bit";

/// Reads the `size` information positions below `n`.
pub(super) fn read(file: &OrderFile, n: usize, size: usize) -> Result<Vec<usize>> {
    let text = Text::read(&file.path, MAX_FILE_BYTES);
    parse(&text.map_err(|error| error.at(file.place.clone()))?, file, n, size)
}

pub(crate) fn parse(text: &Text, file: &OrderFile, n: usize, size: usize) -> Result<Vec<usize>> {
    let reader = Reader { text, file, n, size };
    // A .pc file opens with its length, the channel's name and the noise level.
    let is_name =
        |word: Word| word.text.starts_with(char::is_alphabetic) && text::bits(word.text).is_none();
    let heading = text.words().next_tuple().filter(|&(_, name, _)| is_name(name));
    let words = text.words().skip(if heading.is_some() { 3 } else { 0 }).take(MAX_ENTRIES + 1);
    let has_order_keys = file.order.is_some() || file.first_index.is_some();
    let is_mask = heading.is_none() && words.clone().all(|word| text::bits(word.text).is_some());
    // Only an order of two entries can be mistaken for a mask.
    if is_mask && !(has_order_keys && n == 2) {
        if has_order_keys {
            let help =
                "remove `code.order` and `code.first_index`; `code.mask` says what a 1 marks";
            return Err(reader.error("holds a mask, and no order").help(help));
        }
        let bits = words.filter_map(|word| text::bits(word.text)).flatten();
        return reader.mask(&bits.take(MAX_ENTRIES + 1).collect_vec());
    }
    let order = reader.indices(words, heading.map(|(length, ..)| length))?;
    if file.mask.is_some() {
        return Err(reader.error("holds an order, and no mask").help("remove `code.mask`"));
    }
    reader.order(order, heading.is_some())
}

struct Reader<'a> {
    text: &'a Text,
    file: &'a OrderFile,
    n: usize,
    size: usize,
}

impl Reader<'_> {
    /// Makes an error in which `fault` follows the file's name.
    fn error(&self, fault: &str) -> Error {
        Error::input(format!("{} {fault}", self.text.name)).at(self.file.place.clone())
    }

    fn check_limit(&self, entries: usize) -> Result<()> {
        if entries <= MAX_ENTRIES {
            return Ok(());
        }
        let fault = format!("has more than the limit of {MAX_ENTRIES} entries");
        Err(self.error(&fault).help("check that this is the right file"))
    }

    fn mask(&self, mask: &[u8]) -> Result<Vec<usize>> {
        let Self { n, size, .. } = *self;
        self.check_limit(mask.len())?;
        if mask.len() != n {
            let fault = format!("holds a mask of {} bits, but n is {n}", mask.len());
            return Err(self.error(&fault).help(FORMATS));
        }
        let carrier = u8::from(self.file.mask == Some(Mask::Information));
        let information_set = mask.iter().positions(|&bit| bit == carrier).collect_vec();
        let frozen = n - information_set.len();
        if information_set.len() != size {
            let other = if carrier == 1 { "frozen" } else { "information" };
            let help = match frozen == size {
                true => format!("if a 1 marks {other} bits, set `code.mask = \"{other}\"`"),
                false => format!(
                    "make k and the CRC add up to {}, or correct the mask; `code.mask` says \
                     whether a 1 marks \"frozen\" or \"information\" bits",
                    n - frozen
                ),
            };
            let fault = format!("freezes {frozen} of {n} bits, but this code freezes {}", n - size);
            return Err(self.error(&fault).help(help));
        }
        if self.file.mask.is_none() && frozen == size {
            if seems_reversed(n, |index| mask[index].into()) {
                return Err(self
                    .error("has as many ones as zeros, and the ones seem to mark information bits")
                    .help("say what a 1 marks: set `code.mask = \"information\"`, or \"frozen\""));
            }
            self.note("a 1 marks a frozen bit", "`code.mask`");
        }
        Ok(information_set)
    }

    fn note(&self, reading: &str, key: &str) {
        progress::note(&format!("{} is read so that {reading}; {key} settles it", self.text.name));
    }

    /// Reads a permutation, and counts its indices from 0. A heading may have `stated` their
    /// number.
    fn indices<'a>(
        &self,
        words: impl Iterator<Item = Word<'a>> + Clone,
        stated: Option<Word>,
    ) -> Result<Vec<usize>> {
        let (length, first) = (words.clone().count(), self.file.first_index.unwrap_or(0));
        self.check_limit(length)?;
        if let Some(stated) = stated.filter(|word| text::whole(word.text) != Some(length as i64)) {
            let message =
                format!("the file states {:.20} indices, but holds {length}", stated.text);
            return Err(Error::input(message).at(stated.place()).help("check that it is whole"));
        }
        if length < self.n {
            let fault = format!("lists {length} indices, but n is {}", self.n);
            return Err(self.error(&fault).help(FORMATS));
        }
        let (mut seen, last) = (vec![false; length], first + length - 1);
        let index = |word: Word| {
            let refuse = |message: String| Error::input(message).at(word.place()).help(FORMATS);
            match text::whole(word.text).and_then(|index| usize::try_from(index).ok()) {
                Some(index) if !(first..=last).contains(&index) => {
                    let other = 1 - first;
                    Err(refuse(format!("{length} indices start at {first}, and end at {last}"))
                        .help(format!(
                            "if they count from {other}, set `code.first_index = {other}`"
                        )))
                }
                Some(index) if std::mem::replace(&mut seen[index - first], true) => {
                    Err(refuse(format!("index {index} is listed twice")))
                }
                Some(index) => Ok(index - first),
                None => Err(refuse("this is not a bit index".to_owned())),
            }
        };
        words.map(index).collect()
    }

    fn order(&self, mut order: Vec<usize>, is_pc: bool) -> Result<Vec<usize>> {
        if self.file.order == Some(Order::LeastReliableFirst) {
            order.reverse();
        }
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &index)| ranks[index] = rank);
        let is_reversed = seems_reversed(ranks.len(), |index| ranks[index]);
        match self.file.order {
            None if is_reversed => {
                return Err(self.error("seems to list the least reliable bit first").help(
                    "set `code.order = \"least-reliable-first\"`, or else \"most-reliable-first\"",
                ));
            }
            None if !is_pc => self.note("the most reliable bit is first", "`code.order`"),
            Some(_) if is_reversed => {
                progress::note(
                    "`code.order` seems to put the least reliable bits to use; check it",
                );
            }
            _ => {}
        }
        Ok(order.into_iter().filter(|&index| index < self.n).take(self.size).collect())
    }
}

/// Returns whether `rank` nearly always gets worse when a bit of an index is set.
///
/// Setting a bit always makes a bit channel better, so such an order is the wrong way round.
fn seems_reversed(length: usize, rank: impl Fn(usize) -> usize) -> bool {
    let (mut rises, mut falls) = (0, 0);
    for index in 0..length {
        let others = (0..usize::BITS).map(|bit| 1 << bit).take_while(|&bit| bit <= index);
        for lower in others.filter(|bit| index & bit != 0).map(|bit| index ^ bit) {
            rises += usize::from(rank(index) > rank(lower));
            falls += usize::from(rank(index) < rank(lower));
        }
    }
    rises > 10 * falls
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(content: &str, file: &OrderFile, n: usize, size: usize) -> Result<Vec<usize>> {
        let mut set = parse(&Text::new("code.txt", content.as_bytes()), file, n, size)?;
        set.sort_unstable();
        Ok(set)
    }

    #[test]
    fn every_form_gives_the_same_code() {
        for content in [
            "8\nawgn\n*\n7 6 5 3 4 2 1 0\n",
            "8 awgn * 7 6 5 3 4 2 1 0",
            "5G order\r\n8\r\nawgn\r\n0.708\r\n7 6 5 3\r\n4 2 1 0",
            "7\n6\n5\n3\n4\n2\n1\n0\n",
            "order for N 8\n7,6,5,3,4,2,1,0",
            "Q = [7 6 5 3 ...\n4 2 1 0];",
            "15 14 13 11 7 12 10 9 6 5 3 8 4 2 1 0",
            "1 1 1 0 1 0 0 0",
            "# frozen\n11101000\n",
            "1.0e+00\n1.0\n1\n0\n1\n0\n0\n0\n",
            "array([ True,  True,  True, False,  True, False, False, False])",
        ] {
            let set = parsed(content, &OrderFile::default(), 8, 4);
            assert_eq!(set.unwrap(), [3, 5, 6, 7], "{content}");
        }
    }

    #[test]
    fn bad_files_say_what_is_wrong() {
        for (content, cause) in [
            ("", "mask of 0 bits"),
            ("1 1 1 1 1 0 0 0", "freezes 5 of 8"),
            ("1110100", "mask of 7 bits"),
            ("7 6 5 3", "lists 4 indices"),
            ("8\nawgn\n*\n7 6 5 3", "states 8 indices"),
            ("8 7 6 4 5 3 2 1", "end at 7"),
            ("7 6 5 3 4 2 2 0", "listed twice"),
            ("7 6 5 3 4 2 x 0", "not a bit index"),
            ("0 1 2 4 3 5 6 7", "`code.order"),
            ("0 0 0 1 0 1 1 1", "`code.mask"),
        ] {
            let error = parsed(content, &OrderFile::default(), 8, 4).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn any_text_gives_a_whole_set_or_an_error(content in "[0-3 \n,a*.#-]{0,24}") {
            if let Ok(set) = parsed(&content, &OrderFile::default(), 4, 2) {
                proptest::prop_assert!(set.len() == 2 && set[0] < set[1] && set[1] < 4);
            }
        }
    }
}
