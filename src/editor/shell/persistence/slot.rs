//! A recovery document on disk, and the lock that says a window is looking after it.
//!
//! `NAME.json` is an ordinary document, `NAME.source` says where it came from, and `NAME.lock` is locked while
//! its window lives. The system lifts the lock however the process ends.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::document::Document;
use crate::editor::files::{Source, save_text};

pub struct Slot {
    document: PathBuf,
    lock: File,
}

impl Slot {
    pub fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new()
            .prefix("unsaved-")
            .suffix(".lock")
            .tempfile_in(folder)?
            .keep()?;
        // Where the file system has no locks, the work is still worth writing.
        let _ = lock.try_lock();
        Ok(Self {
            document: path.with_extension("json"),
            lock,
        })
    }

    /// The slots of windows that are gone, newest first. Each is locked as it is taken.
    pub fn abandoned(folder: &Path) -> impl Iterator<Item = Self> {
        let paths = fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let mut paths: Vec<_> = paths
            .filter(|path| path.extension().is_some_and(|end| end == "json"))
            .collect();
        paths.sort_by_cached_key(|path| fs::metadata(path).and_then(|file| file.modified()).ok());
        paths.into_iter().rev().filter_map(|document| {
            let lock = File::options()
                .write(true)
                .create(true)
                .truncate(false)
                .open(document.with_extension("lock"));
            let lock = lock
                .ok()
                .filter(|lock| !matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)))?;
            let slot = Self { document, lock };
            // Its window may have saved and let go since the folder was listed.
            if slot.document.exists() {
                return Some(slot);
            }
            slot.remove();
            None
        })
    }

    pub fn write(&self, document: &Document, source: &Source) -> Result<(), String> {
        // The next window may start in another folder.
        let mut source = source.clone();
        for path in source.saved_at.iter_mut().chain(&mut source.imported_from) {
            *path = std::path::absolute(&path).map_err(|error| error.to_string())?;
        }
        // JSON cannot hold a path that is not Unicode. Save then asks for one.
        let source = serde_json::to_string(&source)
            .or_else(|_| serde_json::to_string(&Source::named(&source.name)));
        save_text(
            &self.document.with_extension("source"),
            &source.unwrap_or_default(),
        )?;
        save_text(&self.document, &document.to_json())
    }

    /// A document that cannot be read is set aside, so that it is reported once and still there to mend.
    pub fn read(&self) -> Result<(Document, Source), String> {
        let text = fs::read_to_string(&self.document).map_err(|error| error.to_string());
        let document =
            text.and_then(|text| Document::from_json(&text).map_err(|error| error.to_string()));
        let document = document.map_err(|cause| {
            let aside = self.document.with_extension("damaged");
            let place = if fs::rename(&self.document, &aside).is_ok() {
                &aside
            } else {
                &self.document
            };
            format!(
                "Unsaved work could not be recovered: {cause}. It is kept in {}",
                place.display()
            )
        })?;
        let source = fs::read(self.document.with_extension("source")).ok();
        let source = source.and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Ok((
            document,
            source.unwrap_or_else(|| Source::named("Untitled")),
        ))
    }

    pub fn remove(self) {
        let _ = fs::remove_file(&self.document);
        let _ = fs::remove_file(self.document.with_extension("source"));
        drop(self.lock);
        let _ = fs::remove_file(self.document.with_extension("lock"));
    }
}
