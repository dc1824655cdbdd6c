//! Undoes what word processors, web pages and other languages' habits do to TOML.
//!
//! Only a line that does not parse is changed, so a sound file always means what TOML says.

use toml::de::DeTable;

use crate::support::progress;
use crate::support::text::{MIB, Text, normalized};

/// Each repair parses the file again, so a long one gets few.
const PARSED_BYTES: u64 = 4 * MIB;
const MOST_TITLES: usize = 3;

/// Returns the repaired text, with the same line numbers. `is_known` recognizes keys and sections.
pub(crate) fn repaired(text: &Text, is_known: impl Fn(&str) -> bool) -> String {
    let mut content = text.content.clone();
    let mut titles = 0;
    for _ in 0..PARSED_BYTES as usize / content.len().max(1024) {
        let Some(fault) = DeTable::parse(&content).err().and_then(|error| error.span()) else {
            break;
        };
        let before = &content.as_bytes()[..fault.start.min(content.len())];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let line = content[start..].lines().next().unwrap_or_default();
        let is_first =
            DeTable::parse(&content[..start]).is_ok_and(|keys| keys.get_ref().is_empty());
        let mended = match mended(line) {
            Some(mended) => mended,
            None if is_first && titles < MOST_TITLES && is_title(line, &is_known) => {
                let number = content[..start].lines().count() + 1;
                progress::note(&format!("line {number} of {} is taken for a title", text.name));
                titles += 1;
                String::new()
            }
            None => break,
        };
        content.replace_range(start..start + line.len(), &mended);
    }
    content
}

/// Returns a changed form of the line that parses, if there is one.
fn mended(line: &str) -> Option<String> {
    let is_blank = |c| matches!(c, '\u{a0}' | '\u{2000}'..='\u{200b}' | '\u{202f}' | '\u{feff}');
    let plain = |character| match character {
        '\u{201c}'..='\u{201e}' => '"',
        '\u{2018}' | '\u{2019}' => '\'',
        other => other,
    };
    if line.starts_with("```") {
        return Some(String::new());
    }
    // Typeset marks inside a sound string are the user's own.
    let spaced = line.replace(is_blank, " ");
    let typed: String = normalized(&spaced).chars().map(plain).collect();
    let mended = statement(&spaced).or_else(|| statement(&typed));
    mended.filter(|&mended| mended != line).map(str::to_owned)
}

/// Returns as much of the line as parses, provided that the rest is a comment or a closing mark.
fn statement(plain: &str) -> Option<&str> {
    // What follows a comma or a semicolon may be a number's decimals, or another key.
    let is_end = |&at: &usize| {
        let (kept, rest) = plain.split_at(at);
        let comment = rest.trim_start_matches([',', ';', ' ', '\t']);
        comment.is_empty()
            || (kept.trim().is_empty() && rest.starts_with([';', '%']))
            || ["#", "//", "% "].iter().any(|opening| comment.starts_with(opening))
    };
    let ends = plain.match_indices([',', ';', '%', '/']).take(8).map(|found| found.0);
    let mut candidates =
        [plain.len()].into_iter().chain(ends.filter(is_end)).map(|at| &plain[..at]);
    candidates.find(|line| DeTable::parse(line).is_ok())
}

/// Returns whether the line is prose, and not a key or a section with a typing error.
fn is_title(line: &str, is_known: impl Fn(&str) -> bool) -> bool {
    let before_value = line.split('=').next().unwrap_or_default();
    let mut words = before_value.split(|c: char| c.is_whitespace() || c == ':');
    let first = words.find(|word| !word.is_empty()).unwrap_or_default();
    line.contains(char::is_alphabetic)
        && !first.starts_with('[')
        && !is_known(&first.to_lowercase())
        && (!line.contains('=') || before_value.split_whitespace().count() > 1)
}
