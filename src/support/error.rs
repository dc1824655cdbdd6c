//! Errors that name the place, the cause and the remedy.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::{files, term};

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

    /// Makes the error for a check that ran and failed.
    pub(crate) fn check(message: impl Into<String>) -> Self {
        Self::new(1, message.into())
    }

    /// Makes the error for input that cannot be used.
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(2, message.into())
    }

    /// Makes the error for an outside tool that is missing, or that failed.
    pub(crate) fn tool(message: impl Into<String>) -> Self {
        Self::new(3, message.into())
    }

    /// Makes the error "cannot `action` `path`", with a remedy that suits the cause.
    pub(crate) fn file(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        use std::io::ErrorKind::{NotFound, PermissionDenied, StorageFull};
        let remedy = match cause.kind() {
            NotFound => "check the path's spelling",
            PermissionDenied => "check its permissions, or choose another path",
            StorageFull => "free some disk space, then run the command again",
            _ => "check what is at that path, or choose another",
        };
        Self::input(format!("cannot {action} {}: {cause}", path.display())).help(remedy)
    }

    pub(crate) fn at(mut self, place: impl Into<Option<Place>>) -> Self {
        self.0.place = place.into();
        self
    }

    pub(crate) fn help(mut self, remedy: impl Into<String>) -> Self {
        self.0.help = Some(remedy.into());
        self
    }

    /// Returns the cause and the remedy, on one line unless either has more.
    pub(crate) fn in_brief(&self) -> String {
        let Details { message, help, .. } = &*self.0;
        help.as_ref().map_or_else(|| message.clone(), |help| format!("{message}; {help}"))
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
        let Details { message, place, help, .. } = &*self.0;
        let mark = place.iter().map(|place| Label::primary((), place.marked.clone()));
        let help = help.iter().map(|help| format!("help: {help}"));
        let report =
            Diagnostic::error().with_message(message).with_labels_iter(mark).with_notes_iter(help);
        let place = place.clone().unwrap_or_default();
        let text = term::emit_into_string(&term::Config::default(), &place, &report)
            .map_err(|_| fmt::Error)?;
        let text = text.strip_prefix("error: ").unwrap_or(&text).trim_end();
        // Control characters in a user's file must not reach the terminal.
        f.write_str(&text.replace(|c: char| c.is_control() && c != '\n', " "))
    }
}

impl std::error::Error for Error {}

/// A stretch of one line of the user's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Place {
    source: String,
    line: usize,
    column: usize,
    excerpt: String,
    /// The bytes of `excerpt` that the error points at.
    marked: Range<usize>,
}

impl Place {
    /// The bytes that are kept on each side of the mark, since a line can be a gigabyte long.
    const CONTEXT: usize = 48;

    /// Marks the bytes `span` of a whole file's `text`.
    pub(crate) fn in_text(source: &str, text: &str, span: Range<usize>) -> Self {
        let before = &text.as_bytes()[..span.start.min(text.len())];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let number = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let line = text[start..].lines().next().unwrap_or_default();
        Self::in_line(source, number, line, span.start - start..span.end.saturating_sub(start))
    }

    /// Marks the bytes `span` of `line`, whose `number` counts from 1.
    pub(crate) fn in_line(source: &str, number: usize, line: &str, span: Range<usize>) -> Self {
        let boundary = |at: usize| {
            (0..=at.min(line.len())).rfind(|&at| line.is_char_boundary(at)).unwrap_or(0)
        };
        let start = boundary(span.start);
        let end = boundary(span.end.clamp(start, start + Self::CONTEXT));
        let [first, last] =
            [start.saturating_sub(Self::CONTEXT), end + Self::CONTEXT].map(boundary);
        let [lead, trail] =
            [first > 0, last < line.len()].map(|is_cut| if is_cut { "..." } else { "" });
        Self {
            source: source.to_owned(),
            line: number,
            column: line[..start].chars().count() + 1,
            excerpt: format!("{lead}{}{trail}", line[first..last].replace('\n', " ")),
            marked: lead.len() + start - first..lead.len() + end - first,
        }
    }
}

/// Shows the excerpt to the renderer as a file of one line.
impl<'a> files::Files<'a> for Place {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.source)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.excerpt)
    }

    fn line_index(&self, (): (), _: usize) -> Result<usize, files::Error> {
        Ok(self.line - 1)
    }

    fn column_number(&self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.column)
    }

    fn line_range(&self, (): (), _: usize) -> Result<Range<usize>, files::Error> {
        Ok(0..self.excerpt.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_the_line_and_the_remedy() {
        let place = Place::in_text("link.toml", "[code]\nn = 1000\n", 11..15);
        let error = Error::input("bad length").at(place).help("try 1024");
        let expected = "bad length\n  ┌─ link.toml:2:5\n  │\n2 │ n = 1000\n  │     ^^^^\n  │\n  = help: try 1024";
        assert_eq!(error.to_string(), expected);
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn any_span_of_any_line_is_shown(line in "[a\t\u{e9}\u{2212}\u{9b} ]{0,80}", start in 0..200usize, length in 0..99usize) {
            let shown = Error::input("bad").at(Place::in_line("file", 3, &line, start..start + length)).to_string();
            proptest::prop_assert!(shown.contains("file:3:") && !shown.contains('\u{9b}'), "{}", shown);
        }
    }

    #[test]
    fn shortens_a_long_line_around_the_mark() {
        let line = format!("{}NaN{}", "1 ".repeat(500), " 1".repeat(500));
        let place = Place::in_line("frames", 7, &line, 1000..1003);
        assert!(place.excerpt.len() < 120);
        assert_eq!(&place.excerpt[place.marked], "NaN");
    }
}
