//! The files that she has given, sorted into those that a reader knows and the rest.

use std::panic::resume_unwind;
use std::path::Path;
use std::thread;

use super::answers::Answers;
use super::asking::{Ask, Asked};
use super::privacy::explain;
use super::progress::{Progress, Watcher};
use super::source::{ENCRYPTED_MARK, Entry};
use super::summary::FileReport;
use super::{formats, unknown};
use crate::disk;
use crate::error::{Error, Result};
use crate::profile::Profile;

/// How many files are recognised between two looks at whether she has cancelled.
const BATCH: usize = 256;

#[derive(Default)]
pub struct Found {
    /// Each with its place in [`formats::FORMATS`].
    pub readable: Vec<(usize, Entry)>,
    pub unknown: Vec<String>,
    pub failed: Vec<FileReport>,
    /// Encrypted files that the passphrase did not open, which are asked about again.
    pub locked: Vec<Asked>,
}

impl Found {
    pub fn add(&mut self, profile: &Profile, path: &Path, answers: &Answers, watcher: Watcher) -> Result<()> {
        let before = self.readable.len() + self.failed.len();
        let free_disk = disk::free_bytes(profile.folder())?;
        let unknown_before = self.unknown.len();
        let go_on = || if watcher(Progress::default()) { Ok(()) } else { Err(Error::Cancelled) };
        for batch in Entry::all_at(path)?.chunks(BATCH) {
            for (outer, format) in batch.iter().zip(recognise_on_two_threads(batch)) {
                if let Some(format) = format {
                    go_on()?;
                    self.sort(path, outer.clone(), Ok(format))?;
                    continue;
                }
                for entry in self.unpack(path, outer, answers, free_disk)? {
                    go_on()?;
                    let format = formats::recognise(&entry);
                    self.sort(path, entry, format)?;
                }
            }
        }
        if self.readable.len() + self.failed.len() > before {
            return Ok(());
        }
        let advice = unknown::advice(&self.unknown[unknown_before..]);
        self.unknown.truncate(unknown_before);
        let empty = path.metadata().is_ok_and(|file| file.is_file() && file.len() == 0);
        Err(Error::unreadable(if empty { "The file is empty." } else { advice }))
    }

    /// The files inside `outer`, or itself. None if it does not open, which is reported.
    fn unpack(&mut self, path: &Path, outer: &Entry, answers: &Answers, free_disk: u64) -> Result<Vec<Entry>> {
        let options = answers.options(&outer.label());
        match outer.unzipped(options.passphrase.as_deref(), free_disk) {
            Ok(Some(inside)) if !formats::is_spreadsheet(outer) => Ok(inside),
            Ok(_) => Ok(vec![outer.clone()]),
            Err(error) => {
                let is_encrypted = outer.head(32).is_ok_and(|head| head.starts_with(ENCRYPTED_MARK));
                if is_encrypted && options.passphrase.is_some() {
                    self.locked.push(Asked { file: outer.label(), ask: Ask::Passphrase, holds_up: true });
                }
                self.failed.push(FileReport::of_fault(outer.label(), explain(path, error))?);
                Ok(Vec::new())
            }
        }
    }

    fn sort(&mut self, path: &Path, entry: Entry, format: Result<Option<usize>>) -> Result<()> {
        // Finder leaves these beside files, in zips and on other disks.
        let is_litter = entry.name().starts_with("._") || entry.name() == ".DS_Store";
        match format {
            _ if is_litter => {}
            Ok(Some(format)) => self.readable.push((format, entry)),
            Ok(None) => self.unknown.push(entry.label()),
            Err(error) => self.failed.push(FileReport::of_fault(entry.label(), explain(path, error))?),
        }
        Ok(())
    }
}

/// [`formats::recognise_unless_packed`] for each.
fn recognise_on_two_threads(entries: &[Entry]) -> Vec<Option<Option<usize>>> {
    let recognise = |half: &[Entry]| half.iter().map(formats::recognise_unless_packed).collect::<Vec<_>>();
    let (first, second) = entries.split_at(entries.len().div_ceil(2));
    thread::scope(|threads| {
        let other = threads.spawn(|| recognise(second));
        let mut formats = recognise(first);
        formats.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        formats
    })
}
