//! Reads users' frames: one a line, or all in one column, as NumPy saves a flat array.

use itertools::Itertools;

use super::Design;
use crate::engine::check_length;
use crate::support::{Error, Line, MIB, Result, Text, progress, text};

pub(crate) const MAX_FILE_BYTES: u64 = 1024 * MIB;
/// In a frame's comment, the message follows this word.
pub(crate) const SENT: &str = "sent";

/// Reads each frame's soft values, and returns them with the frame's last line.
pub(crate) fn read_values<'a>(
    text: &'a Text,
    design: &'a Design,
) -> Result<impl Iterator<Item = (Vec<f64>, Line<'a>)>> {
    let (n, quantizer) = (design.frame_format().n, design.input_quantizer());
    let values = move |line: Line| {
        let value = |word: &str, spelling: &str| {
            let value = text::real(spelling).unwrap_or(f64::NAN);
            let checked = quantizer.check_value(value);
            checked.map(|()| value).map_err(|error| error.at(line.place_of(word)))
        };
        // At most one of the two readings gives a whole frame.
        if line.words_with_commas().count() == n && line.words().count() > n {
            let with_point = |word: &str| value(word, &word.replace(',', "."));
            return line.words_with_commas().map(with_point).collect();
        }
        line.words().map(|word| value(word, word)).collect()
    };
    let is_column = text.body().all(|line| line.words().nth(1).is_none());
    read(text, Shape { length: n, items: "values", is_column }, values)
}

pub(crate) fn read_messages(text: &Text, k: usize) -> Result<impl Iterator<Item = Vec<u8>>> {
    let bits = |line: Line| {
        let bits = |word| {
            text::bits(word).ok_or_else(|| {
                let error = Error::input("these are not bits").help("write only 0 and 1");
                error.at(line.place_of(word))
            })
        };
        line.words().map(bits).flatten_ok().collect()
    };
    let is_one_bit = |line: Line| line.words().flat_map(text::bits).flatten().nth(1).is_none();
    let shape = Shape { length: k, items: "message bits", is_column: text.body().all(is_one_bit) };
    Ok(read(text, shape, bits)?.map(|frame| frame.0))
}

struct Shape {
    /// A frame has `length` of what `items` names.
    length: usize,
    items: &'static str,
    /// Whether each line holds one item, and not one frame.
    is_column: bool,
}

/// Checks all frames first, and then parses each again as it is taken, so that none is kept.
fn read<'a, Item>(
    text: &'a Text,
    Shape { length, items, is_column }: Shape,
    parse: impl Fn(Line) -> Result<Vec<Item>> + Copy,
) -> Result<impl Iterator<Item = (Vec<Item>, Line<'a>)>> {
    note_first_lines(text);

    let frames = move || {
        text.body().batching(move |lines| {
            let (mut frame, mut last) = (Vec::new(), None);
            for line in lines.take(if is_column { length } else { 1 }) {
                match parse(line) {
                    Ok(items) => frame.extend(items),
                    Err(error) => return Some(Err(error)),
                }
                last = Some(line);
            }
            let (line, checked) = (last?, check_length(frame.len(), length, items));
            Some(checked.map(|()| (frame, line)).map_err(|error| error.at(line.place())))
        })
    };
    frames().try_for_each(|frame| frame.map(drop))?;
    Ok(frames().map(|frame| frame.expect("it has been checked")))
}

/// Says how the first lines were read, since a dropped or added frame would shift all others.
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
        let values = |content| {
            read_values(&text(content), &design)
                .map(|frames| frames.map(|frame| frame.0).collect_vec())
        };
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
            let messages = read_messages(&text(content), 2).map(Vec::from_iter);
            assert_eq!(messages.unwrap(), [[0, 1], [1, 1]]);
        }
    }
}
