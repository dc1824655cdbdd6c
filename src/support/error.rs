//! Errors that name the place, the cause and the remedy.

use std::fmt;
use std::ops::Range;
use std::path::Path;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why ibfec could not do what was asked. Its `Display` form is meant for the user.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    exit_status: u8,
    message: String,
    place: Option<Place>,
    help: Option<String>,
}

impl Error {
    fn new(exit_status: u8, message: String) -> Self {
        Self(Box::new(Details { exit_status, message, place: None, help: None }))
    }

    /// A check ran, and failed.
    pub(crate) fn check(message: impl Into<String>) -> Self {
        Self::new(1, message.into())
    }

    /// The user's input cannot be used.
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(2, message.into())
    }

    /// An outside tool is missing, or failed.
    pub(crate) fn tool(message: impl Into<String>) -> Self {
        Self::new(3, message.into())
    }

    /// `action` completes "cannot ... PATH".
    pub(crate) fn file(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        use std::io::ErrorKind::{NotFound, PermissionDenied, StorageFull};
        Self::input(format!("cannot {action} {}: {cause}", path.display())).help(
            match cause.kind() {
                NotFound => "check the path's spelling",
                PermissionDenied => "check its permissions, or choose another path",
                StorageFull => "free some disk space, then run the command again",
                _ => "check what is at that path, or choose another",
            },
        )
    }

    pub(crate) fn at(mut self, place: impl Into<Option<Place>>) -> Self {
        self.0.place = place.into();
        self
    }

    pub(crate) fn help(mut self, remedy: impl Into<String>) -> Self {
        self.0.help = Some(remedy.into());
        self
    }

    pub(crate) fn is_check(&self) -> bool {
        self.0.exit_status == 1
    }

    pub(crate) fn exit_status(&self) -> u8 {
        self.0.exit_status
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", printable(&self.0.message))?;
        let mut margin = " ".to_owned();
        if let Some(place) = &self.0.place {
            margin = " ".repeat(place.line.to_string().len());
            write!(f, "\n{margin} ┌─ {}:{}:{}", place.source, place.line, place.column)?;
            write!(f, "\n{} │ {}", place.line, place.excerpt)?;
            let indent = " ".repeat(place.marked.start);
            write!(f, "\n{margin} │ {indent}{}", "^".repeat(place.marked.len().max(1)))?;
        }
        match &self.0.help {
            Some(help) => write!(f, "\n{margin} = help: {}", printable(help)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

/// Keeps control characters in a user's file from reaching the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

/// A stretch of one line of the user's text.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    source: String,
    line: usize,
    column: usize,
    excerpt: String,
    /// In characters of `excerpt`.
    marked: Range<usize>,
}

impl Place {
    /// Characters shown around the mark: a frame's line can be a megabyte long.
    const CONTEXT: usize = 48;

    /// The bytes `span` of a whole file's `text`.
    pub(crate) fn in_text(source: &str, text: &str, span: Range<usize>) -> Self {
        let before = &text.as_bytes()[..span.start.min(text.len())];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let number = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let line = text[start..].lines().next().unwrap_or_default();
        Self::in_line(source, number, line, span.start - start..span.end.saturating_sub(start))
    }

    /// The bytes `span` of `line`, whose `number` counts from 1.
    pub(crate) fn in_line(source: &str, number: usize, line: &str, span: Range<usize>) -> Self {
        let characters_before = |byte| line.char_indices().take_while(|c| c.0 < byte).count();
        let start = characters_before(span.start);
        let end = characters_before(span.end).clamp(start, start + Self::CONTEXT);
        let skipped = start.saturating_sub(Self::CONTEXT);
        let mut rest = line.chars().skip(skipped);
        let shown: String = rest.by_ref().take(end + Self::CONTEXT - skipped).collect();
        let lead = if skipped > 0 { "..." } else { "" };
        let trail = if rest.next().is_some() { "..." } else { "" };
        Self {
            source: source.to_owned(),
            line: number,
            column: start + 1,
            excerpt: printable(&format!("{lead}{shown}{trail}").replace('\n', " ")),
            marked: start - skipped + lead.len()..end - skipped + lead.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_the_line_and_the_remedy() {
        let place = Place::in_text("link.toml", "[code]\nn = 1000\n", 11..15);
        let error = Error::input("bad length").at(place).help("try 1024");
        let expected =
            "bad length\n  ┌─ link.toml:2:5\n2 │ n = 1000\n  │     ^^^^\n  = help: try 1024";
        assert_eq!(error.to_string(), expected);
    }

    #[test]
    fn shortens_a_long_line_around_the_mark() {
        let line = format!("{}NaN{}", "1 ".repeat(500), " 1".repeat(500));
        let place = Place::in_line("frames", 7, &line, 1000..1003);
        assert!(place.excerpt.len() < 120);
        assert_eq!(&place.excerpt[place.marked], "NaN");
    }
}
