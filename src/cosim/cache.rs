//! Keeps built simulations, by a hash of all that went into them. It only ever saves time.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs, io};

use itertools::Itertools;
use sha2::{Digest, Sha256};

/// The least recently used entries beyond these are removed.
const KEPT_ENTRIES: usize = 48;
const KEY_DIGITS: usize = 64;

/// One entry: a folder of files.
pub(super) struct Cache(Option<PathBuf>);

impl Cache {
    pub(super) fn new<'a>(inputs: impl IntoIterator<Item = &'a str>) -> Self {
        let mut hash = Sha256::new_with_prefix(env::consts::ARCH);
        for input in inputs {
            hash.update((input.len() as u64).to_le_bytes());
            hash.update(input);
        }
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let root = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
        Self(root.map(|root| root.join("ibfec").join(format!("{:x}", hash.finalize()))))
    }

    /// Copies those of `names` that the entry has into `folder`. Returns whether there were any.
    pub(super) fn restore(&self, names: &[&str], folder: &Path) -> bool {
        let Some(entry) = &self.0 else { return false };
        let _ = fs::File::open(entry).and_then(|entry| entry.set_modified(SystemTime::now()));
        names.iter().filter(|name| copy(&entry.join(name), &folder.join(name)).is_ok()).count() > 0
    }

    /// Keeps those of `names` that `folder` has. A cache that cannot be written is no error.
    pub(super) fn store(&self, names: &[&str], folder: &Path) {
        if let Some(entry) = &self.0 {
            let _ = store(entry, names, folder);
        }
    }
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::copy(from, to).map(drop).inspect_err(|_| drop(fs::remove_file(to)))
}

fn store(entry: &Path, names: &[&str], folder: &Path) -> io::Result<()> {
    let root = entry.parent().expect("an entry is in the cache's folder");
    fs::create_dir_all(root)?;
    // Renamed when whole, since other runs may be reading.
    let staged = tempfile::tempdir_in(root)?;
    for name in names.iter().filter(|name| folder.join(name).exists()) {
        fs::copy(folder.join(name), staged.path().join(name))?;
    }
    fs::rename(staged.path(), entry)?;
    let entries =
        fs::read_dir(root)?.flatten().filter(|entry| entry.file_name().len() == KEY_DIGITS);
    let by_age = entries.sorted_by_cached_key(|entry| {
        Reverse(entry.metadata().and_then(|data| data.modified()).ok())
    });
    by_age.skip(KEPT_ENTRIES).try_for_each(|entry| fs::remove_dir_all(entry.path()))
}
