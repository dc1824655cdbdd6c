//! Caches builds and measured figures under a hash of their inputs. It only ever saves time.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs, io};

use etcetera::BaseStrategy;
use itertools::Itertools;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use super::Result;

/// A folder of the cache, and how many of its most recently used entries it keeps.
#[derive(Clone, Copy)]
pub(crate) struct Shelf(&'static str, usize);

pub(crate) const BUILDS: Shelf = Shelf("builds", 48);
pub(crate) const FIGURES: Shelf = Shelf("figures-1", 10_000);

const KEY_DIGITS: usize = 64;
const FIGURE: &str = "figure.json";

pub(crate) fn digest(inputs: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hash = Sha256::new_with_prefix(env::consts::ARCH);
    for input in inputs {
        hash.update((input.as_ref().len() as u64).to_le_bytes());
        hash.update(input);
    }
    format!("{:x}", hash.finalize())
}

/// One entry of the cache, which is a folder of files. A cache that cannot be written is no error.
pub(crate) struct Cache {
    folder: Option<PathBuf>,
    kept: usize,
}

impl Cache {
    pub(crate) fn new<'a>(shelf: Shelf, inputs: impl IntoIterator<Item = &'a str>) -> Self {
        let Shelf(shelf, kept) = shelf;
        let root = etcetera::choose_base_strategy().ok().map(|folders| folders.cache_dir());
        Self { folder: root.map(|root| root.join("ibfec").join(shelf).join(digest(inputs))), kept }
    }

    /// Returns the entry's folder, and marks the entry as recently used.
    fn visit(&self) -> Option<&Path> {
        let folder = self.folder.as_deref()?;
        let _ = fs::File::open(folder).and_then(|folder| folder.set_modified(SystemTime::now()));
        Some(folder)
    }

    /// Copies those of `names` that the entry has into `folder`. Returns whether there were any.
    pub(crate) fn restore(&self, names: &[&str], folder: &Path) -> bool {
        let Some(entry) = self.visit() else { return false };
        names.iter().filter(|name| copy(&entry.join(name), &folder.join(name)).is_ok()).count() > 0
    }

    /// Copies those of `names` that `folder` has into the entry.
    pub(crate) fn store(&self, names: &[&str], folder: &Path) {
        let mut present = names.iter().filter(|name| folder.join(name).exists());
        let _ = self
            .fill(|entry| present.try_for_each(|name| copy(&folder.join(name), &entry.join(name))));
    }

    /// Returns the cached figure. If there is none, it runs `measure` and stores the result.
    pub(crate) fn figure<T: Serialize + DeserializeOwned>(
        &self,
        measure: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let path = self.visit().map(|entry| entry.join(FIGURE));
        let json = path.as_ref().and_then(|path| fs::read(path).ok());
        match json.map(|json| serde_json::from_slice(&json)) {
            Some(Ok(figure)) => return Ok(figure),
            // A damaged entry would stay in the way of the new one.
            Some(Err(_)) => drop(path.map(fs::remove_file)),
            None => {}
        }
        let figure = measure()?;
        let _ = self.fill(|entry| fs::write(entry.join(FIGURE), serde_json::to_vec(&figure)?));
        Ok(figure)
    }

    fn fill(&self, write: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
        let Some(entry) = &self.folder else { return Ok(()) };
        let shelf = entry.parent().expect("an entry is on a shelf");
        fs::create_dir_all(shelf)?;
        // The entry is renamed into place once it is complete, since other runs may be reading.
        let staged = tempfile::tempdir_in(shelf)?;
        write(staged.path())?;
        fs::rename(staged.path(), entry)?;
        let entries = fs::read_dir(shelf)?.flatten();
        let entries = entries.filter(|entry| entry.file_name().len() == KEY_DIGITS).collect_vec();
        if entries.len() <= self.kept {
            return Ok(());
        }
        let by_age = entries.into_iter().sorted_by_cached_key(|entry| {
            Reverse(entry.metadata().and_then(|data| data.modified()).ok())
        });
        by_age.skip(self.kept).try_for_each(|entry| fs::remove_dir_all(entry.path()))
    }
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::copy(from, to).map(drop).inspect_err(|_| drop(fs::remove_file(to)))
}
