//! Writes a file whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::error::WriteError;

/// The longest chain of symbolic links that Linux itself follows.
const LINK_LIMIT: usize = 40;

/// Lets `fill` write a temporary file, which takes the place of `path` only when it is complete.
///
/// A file that is replaced keeps its permissions, and a symbolic link keeps pointing at it. A device or a pipe
/// cannot be replaced, so it is written to directly.
pub(crate) fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<(), WriteError> {
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        found => Some(found?),
    };
    let replaceable = existing.as_ref().is_none_or(Metadata::is_file);
    let Some(target) = follow_links(path).filter(|_| replaceable) else {
        return fill(&mut File::options().append(true).open(path)?);
    };
    // Renaming asks only for the folder's permission, and would get round the file's own.
    if existing
        .as_ref()
        .is_some_and(|file| file.permissions().readonly())
    {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only").into());
    }
    let mut temporary = temporary_beside(&target)?;
    if let Some(existing) = existing {
        inherit(temporary.as_file(), &existing);
    }
    fill(temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    temporary.persist(target).map_err(|failure| failure.error)?;
    Ok(())
}

/// Where a chain of links ends, even if nothing is there yet. `None` for an open stream such as `/dev/stdout`:
/// that may lead to a plain file, but one that the shell holds open.
fn follow_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..=LINK_LIMIT {
        if path.starts_with("/dev/fd")
            || path
                .parent()
                .is_some_and(|p| p.starts_with("/proc") && p.ends_with("fd"))
        {
            return None;
        }
        match fs::read_link(&path) {
            Ok(next) => path = path.parent()?.join(next),
            Err(_) => return Some(path),
        }
    }
    None
}

/// In the target's own folder, since renaming is atomic only within one file system.
fn temporary_beside(target: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::new(
            ErrorKind::NotFound,
            format!("there is no folder {}", folder.display()),
        ));
    }
    // Opened as any new file is, so that the user's umask decides who may read it.
    tempfile::Builder::new()
        .prefix(".chordline-")
        .suffix(".tmp")
        .make_in(folder, |path| File::create_new(path))
}

/// Copies owner and permissions where that is allowed. Some file systems, such as a memory stick's, have neither.
fn inherit(file: &File, from: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(from.uid()), Some(from.gid()))
            .or_else(|_| fchown(file, None, Some(from.gid())));
    }
    let _ = file.set_permissions(from.permissions());
}
