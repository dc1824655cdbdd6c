//! Writes single files so that none is ever half-written, and none replaces a file of the user's.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use tempfile::NamedTempFile;

use super::{Error, Result};

pub(crate) fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}

/// Waits for other commands that hold `folder`, and holds it until the result is dropped.
///
/// It gives `None` where the file system has no such lock, as on some networks.
pub(crate) fn lock(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|folder| folder.lock().is_ok())
}

pub(crate) fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.len() > 0)
}

/// Refuses a file that is named for two purposes.
pub(crate) fn check_distinct<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let place = |path: &&Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    paths.into_iter().duplicates_by(place).next().map_or(Ok(()), |path| {
        Err(Error::input(format!("{} is named twice", path.display()))
            .help("give each file a path of its own"))
    })
}

/// Refuses a `path` that cannot be written, or whose file opens with anything but `heading`.
pub(crate) fn check_ours(path: &Path, heading: &[u8], option: &str) -> Result<()> {
    Replacement::of(path)?;
    let mut start = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(heading.len() as u64).read_to_end(&mut start));
    if !has_content(path) || (read.is_ok() && start == heading) {
        return Ok(());
    }
    Err(Error::input(format!("{} is in the way, and {option} did not write it", path.display()))
        .help("choose another path, or remove that file"))
}

/// A file that takes the place of `path` only when it is whole.
pub(crate) struct Replacement {
    path: PathBuf,
    /// The file that `path` leads to, if it is a link.
    target: PathBuf,
    staged: NamedTempFile,
}

impl Replacement {
    /// Fails now, before any long work, if `path` cannot be written.
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let staged = match path.metadata() {
            Ok(metadata) if metadata.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(metadata) if !metadata.is_file() => Err(io::Error::other("it is no regular file")),
            // The staged file gets ordinary permissions, where a temporary one would be private.
            _ => tempfile::Builder::new()
                .prefix(".ibfec-")
                .make_in(parent_of(&target), |path| File::create_new(path)),
        };
        let staged = staged.map_err(|cause| Error::file("write", path, &cause))?;
        Ok(Self { path: path.to_owned(), target, staged })
    }

    pub(crate) fn write(mut self, bytes: &[u8]) -> Result<()> {
        let written = self.staged.as_file_mut().write_all(bytes);
        self.finish(written)
    }

    pub(crate) fn copy_from(self, source: &Path) -> Result<()> {
        let copied = fs::copy(source, self.staged.path());
        self.finish(copied.map(drop))
    }

    fn finish(self, written: io::Result<()>) -> Result<()> {
        // Without the sync, a power cut could leave the new name on an empty file.
        let synced = written.and_then(|()| self.staged.as_file().sync_all());
        let kept = synced.and_then(|()| Ok(self.staged.persist(&self.target)?));
        kept.map(drop).map_err(|cause| Error::file("write", &self.path, &cause))
    }
}
