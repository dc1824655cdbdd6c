//! A polar code from a file: a reliability order, or a frozen mask.

use std::path::Path;

use crate::error::{Error, Place, Result};
use crate::text::{self, Line, MIB, Text};

const MAX_FILE_BYTES: u64 = 64 * MIB;
const FORMATS: &str = "an order lists every index from 0 once, most reliable first; \
                       a mask has a 1 for each frozen bit and a 0 for each other";

/// The `size` information positions below `n`. The design file names `path` at `place`.
pub(super) fn read(path: &Path, place: Option<Place>, n: usize, size: usize) -> Result<Vec<usize>> {
    let text = Text::read(path, MAX_FILE_BYTES).map_err(|error| error.at(place.clone()))?;
    parse(&text, place, n, size)
}

fn parse(text: &Text, place: Option<Place>, n: usize, size: usize) -> Result<Vec<usize>> {
    let lines = || text.lines().skip_while(|line| line.is_title());
    let header: Vec<Line> = lines().take(3).collect();
    // A .pc file opens with its length, the channel's name and the noise level.
    let is_pc = header.len() == 3 && header[0].words().count() == 1 && header[1].is_title();
    let skipped = if is_pc { 3 } else { 0 };
    let words =
        || lines().skip(skipped).flat_map(|line| line.words().map(move |word| (line, word)));
    let is_mask = words().all(|(_, word)| text::bits(word).is_some());
    let whole_file =
        |message: String| Error::input(format!("{} {message}", text.name)).at(place.clone());
    if !is_pc && is_mask {
        let mask: Vec<u8> = words().filter_map(|(_, word)| text::bits(word)).flatten().collect();
        return from_mask(&mask, n, size).map_err(|(message, help)| whole_file(message).help(help));
    }
    let length = words().count();
    let stated =
        header.first().filter(|_| is_pc).and_then(|line| text::whole(line.words().next()?));
    if let Some(stated) = stated.filter(|&stated| stated != length as i64) {
        let message = format!("the file states {stated} indices, but holds {length}");
        return Err(Error::input(message).at(header[0].place()).help("check that it is whole"));
    }
    if length < n {
        return Err(whole_file(format!("lists {length} indices, but n is {n}")).help(FORMATS));
    }
    let order = read_order(words(), length)?;
    Ok(order.into_iter().filter(|&index| index < n).take(size).collect())
}

fn from_mask(mask: &[u8], n: usize, size: usize) -> Result<Vec<usize>, (String, String)> {
    if mask.len() != n {
        return Err((format!("holds a mask of {} bits, but n is {n}", mask.len()), FORMATS.into()));
    }
    let information_set: Vec<usize> = (0..n).filter(|&index| mask[index] == 0).collect();
    let frozen = n - information_set.len();
    if information_set.len() == size {
        return Ok(information_set);
    }
    let message = format!("freezes {frozen} of {n} bits, but this code freezes {}", n - size);
    let help = if frozen == size {
        "the mask seems inverted: a 1 marks a frozen bit".to_owned()
    } else {
        format!("make k and the CRC add up to {}, or correct the mask", n - frozen)
    };
    Err((message, help))
}

fn read_order<'a>(
    words: impl Iterator<Item = (Line<'a>, &'a str)>,
    length: usize,
) -> Result<Vec<usize>> {
    let mut seen = vec![false; length];
    let index = |(line, word): (Line, &str)| {
        let refuse =
            |message: String| Err(Error::input(message).at(line.place_of(word)).help(FORMATS));
        match text::whole(word).and_then(|index| usize::try_from(index).ok()) {
            Some(index) if index >= length => {
                refuse(format!("{length} indices end at {}", length - 1))
            }
            Some(index) if std::mem::replace(&mut seen[index], true) => {
                refuse(format!("index {index} is listed twice"))
            }
            Some(index) => Ok(index),
            None => refuse("this is not a bit index".to_owned()),
        }
    };
    words.map(index).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(content: &str, n: usize, size: usize) -> Result<Vec<usize>> {
        let mut set = parse(&Text::new("code.txt", content.as_bytes()), None, n, size)?;
        set.sort_unstable();
        Ok(set)
    }

    #[test]
    fn every_form_gives_the_same_code() {
        for content in [
            "8\nawgn\n*\n7 6 5 3 4 2 1 0\n",
            "8\r\nawgn\r\n0.708\r\n7 6 5 3\r\n4 2 1 0",
            "7\n6\n5\n3\n4\n2\n1\n0\n",
            "order for N 8\n7,6,5,3,4,2,1,0",
            "15 14 13 11 7 12 10 9 6 5 3 8 4 2 1 0",
            "1 1 1 0 1 0 0 0",
            "# frozen\n11101000\n",
            "1.0e+00\n1.0\n1\n0\n1\n0\n0\n0\n",
        ] {
            assert_eq!(parsed(content, 8, 4).unwrap(), [3, 5, 6, 7], "{content}");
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
        ] {
            let error = parsed(content, 8, 4).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn any_text_gives_a_whole_set_or_an_error(content in "[0-3 \n,a*.#-]{0,24}") {
            if let Ok(set) = parsed(&content, 4, 2) {
                proptest::prop_assert!(set.len() == 2 && set[0] < set[1] && set[1] < 4);
            }
        }
    }
}
