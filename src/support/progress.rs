//! Progress bars and notes, on stderr.

use std::collections::BTreeSet;
use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// This is false until the command line sets it, so that the library prints nothing.
static SHOWN: AtomicBool = AtomicBool::new(false);

pub(crate) fn show() {
    SHOWN.store(true, Ordering::Relaxed);
}

/// Hides notes and new bars while it lives, since those of a search's many designs would confuse.
pub(crate) struct Quiet {
    was_shown: bool,
}

impl Quiet {
    pub(crate) fn begin() -> Self {
        Self { was_shown: SHOWN.swap(false, Ordering::Relaxed) }
    }
}

impl Drop for Quiet {
    fn drop(&mut self) {
        SHOWN.store(self.was_shown, Ordering::Relaxed);
    }
}

/// Prints a note, unless the same one has been printed before.
pub(crate) fn note(text: &str) {
    static NOTED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let is_new = || NOTED.lock().is_ok_and(|mut noted| noted.insert(text.to_owned()));
    if SHOWN.load(Ordering::Relaxed) && is_new() {
        // A closed stderr is no reason to fail.
        let _ = writeln!(std::io::stderr(), "note: {text}");
    }
}

/// Makes a bar that draws on a terminal only, and clears itself when dropped.
pub(crate) fn bar(task: &str, length: u64) -> ProgressBar {
    styled(task, ProgressBar::new(length), "{prefix} [{bar:30}] {percent}% {elapsed} {msg}")
}

/// Makes a spinner, for work of unknown length.
pub(crate) fn spinner(task: &str) -> ProgressBar {
    styled(task, ProgressBar::new_spinner(), "{prefix} {spinner} {elapsed} {wide_msg}")
}

/// Makes a bar that shows its message on a line above it.
pub(crate) fn bar_below_line(length: u64) -> ProgressBar {
    styled("", ProgressBar::new(length), "{msg}\n[{bar:30}] {percent}% {prefix}")
}

fn styled(task: &str, bar: ProgressBar, template: &str) -> ProgressBar {
    if !SHOWN.load(Ordering::Relaxed) || bar.is_hidden() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    bar.set_style(style.progress_chars("=> "));
    bar.set_prefix(task.to_owned());
    bar.enable_steady_tick(Duration::from_millis(150));
    bar.with_finish(ProgressFinish::AndClear)
}
