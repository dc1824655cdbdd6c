//! Ends every tool that we started, and removes its folder, on Ctrl-C or a request to terminate.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};

static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// The first use of this flag starts the thread that watches for signals.
static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::default();
    // Without the watch, a signal still ends the program.
    #[cfg(unix)]
    let _ = unix::watch(&flag);
    flag
});

pub(super) fn remove_on_interrupt(folder: &Path) {
    LazyLock::force(&IS_INTERRUPTED);
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).push(folder.to_owned());
}

/// Never returns once the program is ending, so that no tool starts, and no ended one is blamed.
pub(crate) fn yield_to_interrupt() {
    while IS_INTERRUPTED.load(Ordering::SeqCst) {
        std::thread::park();
    }
}

/// Holds back Ctrl-C and requests to terminate, so that work can be saved first.
pub(crate) struct Postponement(Arc<AtomicUsize>);

impl Postponement {
    pub(crate) fn begin() -> Self {
        let pending = Arc::<AtomicUsize>::default();
        for signal in [SIGINT, SIGTERM] {
            // If this fails, the signal still ends the program.
            let _ =
                signal_hook::flag::register_usize(signal, Arc::clone(&pending), signal as usize);
        }
        Self(pending)
    }

    pub(crate) fn is_pending(&self) -> bool {
        self.0.load(Ordering::SeqCst) != 0
    }

    /// Ends the program as a pending signal would have.
    pub(crate) fn obey(&self) {
        if let signal @ 1.. = self.0.load(Ordering::SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}

#[cfg(unix)]
mod unix {
    use std::fs;

    use rustix::process::{Pid, Signal, getpid, kill_process};

    use super::*;

    pub(super) fn watch(flag: &Arc<AtomicBool>) -> std::io::Result<()> {
        let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
        std::thread::spawn(move || {
            let Some(signal) = signals.forever().next() else { return };
            end_children(getpid());
            for folder in FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).iter() {
                let _ = fs::remove_dir_all(folder);
            }
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        });
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(flag))?;
        }
        Ok(())
    }

    /// Kills all descendants of `parent`.
    ///
    /// Tools stay in our process group, so that a terminal's Ctrl-Z reaches them too. Where there
    /// is no `/proc`, its Ctrl-C reaches them in the same way.
    fn end_children(parent: Pid) {
        let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
        let child = |entry: fs::DirEntry| {
            let pid = Pid::from_raw(entry.file_name().to_str()?.parse().ok()?)?;
            let status = fs::read_to_string(entry.path().join("status")).ok()?;
            let its_parent = status.lines().find_map(|line| line.strip_prefix("PPid:"))?;
            (its_parent.trim().parse() == Ok(parent.as_raw_pid())).then_some(pid)
        };
        for pid in processes.filter_map(child) {
            // A process is stopped first, so that it starts no new children while we look for them.
            let _ = kill_process(pid, Signal::STOP);
            end_children(pid);
            let _ = kill_process(pid, Signal::KILL);
        }
    }
}
