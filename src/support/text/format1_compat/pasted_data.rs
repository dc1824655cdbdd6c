//! Finds the numbers among the comments, titles and program text of a pasted data file.

use crate::support::text::{Line, bits, real};

/// Read as a comment, one of these in a line's first cell would drop the whole line unnoticed.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

const MISSING_VALUES: [&str; 5] = ["nan", "na", "n/a", "null", "none"];

/// Returns the line without its comment, and without the program text around a pasted array.
pub(crate) fn data_of(text: &str) -> &str {
    // A scan with no early exit compiles to vector code.
    let is_special = |byte| matches!(byte, b'#' | b'%' | b'/' | b'=' | b'(' | b')' | b'`');
    let is_plain = !text.bytes().fold(false, |any, byte| any | is_special(byte));
    if is_plain { text } else { within_brackets(before_comment(text)) }
}

fn before_comment(text: &str) -> &str {
    let opens_comment = |&(at, byte): &(usize, u8)| match byte {
        b'#' => !SPREADSHEET_ERRORS.iter().any(|error| text[at..].starts_with(error)),
        b'/' => text[at..].starts_with("//"),
        // Three backticks fence a block that was pasted from Markdown.
        b'`' => at == 0 && text.starts_with("```"),
        _ => byte == b'%',
    };
    text.bytes().enumerate().find(opens_comment).map_or(text, |(at, _)| &text[..at])
}

/// Drops `H = ` or `np.array(` before an array, and `, dtype=int8)` after it.
fn within_brackets(text: &str) -> &str {
    let text = text.split("dtype=").next().unwrap_or_default();
    let closed = text.trim_end().trim_end_matches([';', ')']);
    let text = if closed.ends_with(']') { closed } else { text };
    let value = text.split_once('=').map_or(text, |parts| parts.1).trim_start();
    let call = value.split_once('(').filter(|parts| parts.0.starts_with(char::is_alphabetic));
    let array = call.map_or(value, |parts| parts.1.trim_start());
    if array.starts_with(['[', '{']) { array } else { text }
}

impl Line<'_> {
    /// Returns whether the line has too much prose to be a line of numbers with a typing error.
    pub(crate) fn is_title(self) -> bool {
        const SAMPLE: usize = 64;
        let is_prose = |word: &&str| {
            word.chars().take(SAMPLE).any(char::is_alphabetic)
                && !word.starts_with('#')
                && !MISSING_VALUES.iter().any(|missing| word.eq_ignore_ascii_case(missing))
                && real(word).is_none()
                && bits(word).is_none()
        };
        let words: Vec<&str> = self.words().take(SAMPLE).collect();
        let prose = words.iter().copied().filter(is_prose).count();
        match words[..] {
            [first, ..] if first.starts_with(char::is_alphabetic) && is_prose(&first) => {
                words.len() <= 3 * prose + 2
            }
            [] | [_] => false,
            _ => words.len() <= 3 * prose,
        }
    }
}
