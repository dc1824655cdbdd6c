//! Writes files so that nothing of the user's is lost, and nothing is left half-written.

use std::path::{Path, PathBuf};
use std::{fs, io};

use itertools::Itertools;

use super::manifest::{self, BROKEN_MARK, Manifest};
use super::{Error, File, Postponement, Result, replacement};

const STAGING_PREFIX: &str = ".ibfec-staging-";

/// Writes `files` with no precautions, so `folder` must hold nothing of the user's.
pub(crate) fn write_files(folder: &Path, files: &[File]) -> Result<()> {
    files.iter().try_for_each(|file| {
        let path = folder.join(&file.path);
        let written = make_parent(&path).and_then(|()| fs::write(&path, &file.text));
        written.map_err(|cause| Error::file("write", &path, &cause))
    })
}

fn make_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

/// Replaces our earlier files in `folder` with `files`: all of them, or on an error none. A run
/// that is killed leaves the folder whole, or marked as broken.
///
/// Files that the user added stay. One that they edited, or that is in the way, needs `force`; and
/// so does a core of another `origin`, which is the design file's name where the folder's comes
/// from it.
pub(crate) fn replace(
    folder: &Path,
    files: Vec<File>,
    origin: Option<&str>,
    force: bool,
) -> Result<()> {
    let missing_folders = folder.ancestors().take_while(|path| !path.exists()).collect_vec();
    fs::create_dir_all(folder).map_err(|cause| Error::file("write to", folder, &cause))?;
    let lock = replacement::lock(folder);
    let earlier = Manifest::read(folder)?;
    if !force {
        refuse_other_origin(folder, earlier.origin.as_deref(), origin)?;
    }
    let origin = origin.or(earlier.origin.as_deref());
    // A name that needed no respelling is left out, so that the core's bytes depend on its design
    // alone.
    let new = Manifest::of(&files, origin.filter(|&origin| !folder.ends_with(origin)));
    let either = earlier.with(&new);
    refuse_users_files(folder, &either, force)?;

    let interrupt = Postponement::begin();
    if lock.is_some() {
        remove_stale_staging(folder);
    }
    let swapped = swap(folder, files, &either, &new);
    if swapped.is_err() {
        missing_folders.iter().for_each(|path| drop(fs::remove_dir(path)));
    }
    interrupt.obey();
    swapped
}

fn refuse_other_origin(folder: &Path, earlier: Option<&str>, new: Option<&str>) -> Result<()> {
    match (earlier, new) {
        (Some(earlier), Some(new)) if earlier != new => Err(Error::input(format!(
            "{} holds the core of `{earlier}`, whose file gives the same name as `{new}`",
            folder.display()
        ))
        .help("nothing was changed. Write name = \"...\" in this design file, or add --force")),
        _ => Ok(()),
    }
}

fn refuse_users_files(folder: &Path, ours: &Manifest, force: bool) -> Result<()> {
    let mut theirs = Vec::new();
    for name in ours.paths() {
        let path = folder.join(name);
        let Ok(metadata) = fs::symlink_metadata(&path) else { continue };
        if metadata.is_dir() {
            let message = format!("{} is a folder, where a generated file belongs", path.display());
            return Err(
                Error::input(message).help("move it away, or choose another folder with --out")
            );
        }
        if !ours.owns(folder, name) {
            theirs.push(name);
        }
    }
    if theirs.is_empty() || force {
        return Ok(());
    }
    let names = theirs.iter().map(|name| format!("    {name}")).join("\n");
    let folder = folder.display();
    Err(Error::input(format!("these files in {folder} are yours, or hold your edits:\n{names}"))
        .help(
            "nothing was changed. Move them away, choose another folder with --out, or add --force",
        ))
}

/// With the folder locked, any staging folder is that of a run that was killed.
fn remove_stale_staging(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(STAGING_PREFIX) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Writes everything aside first, so that only renames, which can be undone, touch the folder.
///
/// All old files leave before any new one arrives, so the folder never holds a mixture. A file that
/// is already right stays, since it may be the `design.json` that the next run has to read.
fn swap(folder: &Path, mut files: Vec<File>, either: &Manifest, new: &Manifest) -> Result<()> {
    let staging = tempfile::Builder::new().prefix(STAGING_PREFIX).tempdir_in(folder);
    let staging = staging.map_err(|cause| Error::file("write to", folder, &cause))?;
    let [arriving, old] = ["new", "old"].map(|name| staging.path().join(name));
    let outdated = either.paths().filter(|name| !new.owns(folder, name)).collect_vec();
    files.retain(|file| outdated.contains(&file.path.as_str()));
    files.push(new.file());
    write_files(&arriving, &files)?;
    write_files(&arriving, &[either.broken_mark()])?;

    let arrive = |name: &str| (arriving.join(name), folder.join(name));
    let leave = |name: &str| (folder.join(name), old.join(name));
    let exists = |name: &&str| folder.join(name).symlink_metadata().is_ok();
    let mut moves = vec![arrive(BROKEN_MARK)];
    moves.extend(outdated.into_iter().chain([manifest::NAME]).filter(exists).map(leave));
    moves.extend(files.iter().map(|file| arrive(&file.path)));
    moves.push(leave(BROKEN_MARK));
    // A folder that was broken before keeps its mark, if this run fails too.
    let first_undone = usize::from(exists(&BROKEN_MARK));
    for (done, (from, to)) in moves.iter().enumerate() {
        if let Err(cause) = make_parent(to).and_then(|()| fs::rename(from, to)) {
            let path = if to.starts_with(staging.path()) { from } else { to };
            let error = Error::file("replace", path, &cause);
            if undo(&moves[first_undone.min(done)..done], folder).is_ok() {
                return Err(error);
            }
            let old = staging.keep().join("old").display().to_string();
            return Err(error.help(format!("the earlier files are in {old}, until the next run")));
        }
    }
    Ok(())
}

fn undo(moves: &[(PathBuf, PathBuf)], folder: &Path) -> io::Result<()> {
    moves.iter().rev().try_for_each(|(from, to)| fs::rename(to, from))?;
    // This removes only the folders that are now empty.
    let parents = moves.iter().filter_map(|(_, to)| to.parent()).filter(|parent| *parent != folder);
    parents.for_each(|parent| drop(fs::remove_dir(parent)));
    Ok(())
}
