//! Numbers as they are saved and typeset.

use std::borrow::Cow;

/// The minus sign, and the hyphens and dashes that typesetters use for it.
const MINUS_SIGNS: [char; 6] =
    ['\u{2212}', '\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{2014}'];

/// Respells a number as Rust parses it.
pub(crate) fn normalized(word: &str) -> Cow<'_, str> {
    if word.is_ascii() { word.into() } else { word.replace(MINUS_SIGNS, "-").into() }
}

/// Parses a real number. NaN is not one.
pub(crate) fn real(word: &str) -> Option<f64> {
    normalized(word).parse().ok().filter(|number: &f64| !number.is_nan())
}

/// Parses a whole number, also where it was saved as a real one (`3.000e+00`).
pub(crate) fn whole(word: &str) -> Option<i64> {
    real(word)
        .filter(|number| number.fract() == 0.0 && number.abs() < 1e15)
        .map(|number| number as i64)
}

/// Reads a word as bits: a run of `0` and `1`, or one bit saved as a real number or a truth value.
pub(crate) fn bits(word: &str) -> Option<impl Iterator<Item = u8>> {
    let digits = match word {
        _ if word.bytes().all(|byte| matches!(byte, b'0' | b'1')) => word,
        "False" | "FALSE" | "false" => "0",
        "True" | "TRUE" | "true" => "1",
        _ => *["0", "1"].get(usize::try_from(whole(word)?).ok()?)?,
    };
    Some(digits.bytes().map(|digit| digit - b'0'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_spelling() {
        assert_eq!(real("\u{2212}1.5"), Some(-1.5));
        assert_eq!(real("NaN"), None);
        assert_eq!(whole("3.000e+00"), Some(3));
        assert_eq!(whole("3.5"), None);
        let bits = |word| bits(word).map(Vec::from_iter);
        assert_eq!(bits("0110"), Some(vec![0, 1, 1, 0]));
        assert_eq!(bits("1.0e+00"), Some(vec![1]));
        assert_eq!(bits("FALSE"), Some(vec![0]));
        assert_eq!([bits("012"), bits("-1")], [None, None]);
    }
}
