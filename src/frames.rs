//! Reads users' frames: one a line, or all in one column, as NumPy saves a flat array.

use itertools::Itertools;

use crate::design::Design;
use crate::error::{Error, Result};
use crate::text::{self, Line, MIB, Text};
use crate::{model, progress};

pub(crate) const MAX_FILE_BYTES: u64 = 1024 * MIB;

/// Hands `take` each frame's soft values, with its last line.
pub(crate) fn read_values<T>(
    text: &Text,
    design: &Design,
    take: impl FnMut(&[f64], Line) -> T,
) -> Result<Vec<T>> {
    let n = design.n();
    let values = |line: Line| {
        let value = |word: &str| {
            let value = text::real(word).or_else(|| text::real(&word.replace(',', ".")));
            let value = value.unwrap_or(f64::NAN);
            let checked = model::check_value(design, value);
            checked.map(|()| value).map_err(|error| error.at(line.place_of(word)))
        };
        // At most one of the two readings gives a whole frame.
        let has_decimal_commas = line.words_with_commas().count() == n && line.words().count() > n;
        match has_decimal_commas {
            true => line.words_with_commas().map(value).collect(),
            false => line.words().map(value).collect(),
        }
    };
    read(text, n, "values", values, take)
}

pub(crate) fn read_messages<T>(
    text: &Text,
    design: &Design,
    mut take: impl FnMut(&[u8]) -> T,
) -> Result<Vec<T>> {
    let bits = |line: Line| {
        let bits = |word| {
            text::bits(word).ok_or_else(|| {
                let error = Error::input("these are not bits").help("write only 0 and 1");
                error.at(line.place_of(word))
            })
        };
        line.words().map(bits).flatten_ok().collect()
    };
    read(text, design.k(), "message bits", bits, |message, _| take(message))
}

/// A frame has `length` of what `items` names.
fn read<Item, T>(
    text: &Text,
    length: usize,
    items: &str,
    parse: impl Fn(Line) -> Result<Vec<Item>>,
    mut take: impl FnMut(&[Item], Line) -> T,
) -> Result<Vec<T>> {
    note_first_lines(text);
    let is_column = text.body().all(|line| parse(line).map_or(true, |items| items.len() == 1));
    let (mut frames, mut frame, mut lines) = (Vec::new(), Vec::new(), text.body().peekable());
    while let Some(line) = lines.next() {
        frame.extend(parse(line)?);
        if !is_column || frame.len() == length || lines.peek().is_none() {
            let checked = model::check_length(frame.len(), length, items);
            checked.map_err(|error| error.at(line.place()))?;
            frames.push(take(&frame, line));
            frame.clear();
        }
    }
    Ok(frames)
}

/// A frame that is dropped or added would shift all others, so neither may go unsaid.
fn note_first_lines(text: &Text) {
    text.note_titles();
    if let Some(Line { number, .. }) = text.body().next().filter(|line| line.counts_columns()) {
        progress::note(&format!(
            "line {number} of {} is taken for a frame; if it numbers the columns, start it with #",
            text.name
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::polar;

    fn text(content: &str) -> Text {
        Text::new("frames", content.as_bytes())
    }

    #[test]
    fn saved_forms_read_like_the_clean_one() {
        let design = polar(4, 2, "");
        let values = |content| read_values(&text(content), &design, |frame, _| frame.to_vec());
        for content in [
            "1.5 -2 3 0.25\n4 5 6 -7\n",
            "# LLRs\n1.500e+00,-2.000e+00,3.000e+00,2.500e-01\n4.0e+00,5.0e+00,6.0e+00,-7.0e+00\n",
            "1.5\n-2\n3\n0.25\n\n4\n5\n6\n-7\n",
            "llr0;llr1;llr2;llr3\n1,5;\u{2212}2;3;0,25\n4;5;6;-7\n",
            "\"1,5\"\t-2\t3\t\"0,25\"\n4\t5\t6\t-7",
            "array([[ 1.5 , -2.  ,  3.  ,  0.25],\n       [ 4.  ,  5.  ,  6.  , -7.  ]])",
        ] {
            assert_eq!(values(content).unwrap(), [[1.5, -2.0, 3.0, 0.25], [4.0, 5.0, 6.0, -7.0]]);
        }
        assert!(values("1\n2\n3\n4\n5\n").unwrap_err().to_string().contains("has 1 values"));
        for content in ["01\n11", "message\n0,1\n1,1", "0.0e+00\n1.0e+00\n1.0e+00\n1.0e+00\n"] {
            let messages = read_messages(&text(content), &design, <[u8]>::to_vec);
            assert_eq!(messages.unwrap(), [[0, 1], [1, 1]]);
        }
    }
}
