//! Which file gave which rows, gathered while an import runs.

use std::path::PathBuf;

use rusqlite::Connection;

use super::recording::{self, Seen};
use crate::clock::Time;
use crate::error::Result;
use crate::store::sources::FileKind;

/// A file of an import, or the zip that holds it.
pub struct OnDisk {
    /// With no link in it.
    pub path: PathBuf,
    /// The folder that was imported, or else the one that the file is in.
    pub folder: PathBuf,
}

/// A file as it was before it was read, so that a change while it is read counts as a change.
pub struct Unread(Seen);

impl Unread {
    pub fn now(file: OnDisk, is_messages_database: bool) -> Self {
        let kind = if is_messages_database { FileKind::Messages } else { FileKind::Import };
        Self(Seen::now(file.path, &file.folder, kind))
    }
}

#[derive(Default)]
pub struct Reading {
    files: Vec<Seen>,
    /// The place of the one that is being read. Those after it are its attachments.
    current: Option<usize>,
    /// The places of those that had items left out for a scheduled erasure.
    with_some_left_out: Vec<usize>,
}

impl Reading {
    pub fn begin_file(&mut self, file: Unread) {
        self.current = Some(self.files.len());
        self.files.push(file.0);
    }

    /// The ids of a file that was not saved will be used again.
    pub fn end_file(&mut self, is_saved: bool) {
        if let Some(current) = self.current.take().filter(|_| !is_saved) {
            self.files.truncate(current);
            self.with_some_left_out.retain(|place| *place < current);
        }
    }

    /// The file that is being read holds this row, which may have been there already.
    pub fn holds(&mut self, table: &str, id: i64) {
        if let Some(current) = self.current {
            self.files[current].holdings.add(table, id);
        }
    }

    /// `file` is the content of this row, which is an attachment or a vault document.
    pub fn attached(&mut self, file: OnDisk, table: &str, id: i64) {
        let current = self.current.map(|current| &self.files[current]);
        if current.is_some_and(|current| current.path == file.path || current.kind.is_another_apps()) {
            return self.holds(table, id);
        }
        let mut seen = Seen::now(file.path, &file.folder, FileKind::Import);
        seen.holdings.add(table, id);
        self.files.push(seen);
    }

    pub fn leave_some_out(&mut self) {
        if self.with_some_left_out.last() != self.current.as_ref() {
            self.with_some_left_out.extend(self.current);
        }
    }

    /// `scheduled` is the erasure that is cooling off.
    pub fn save(mut self, db: &Connection, now: Time, scheduled: Option<i64>) -> Result<()> {
        if let Some(erasure) = scheduled {
            for place in self.with_some_left_out {
                self.files[place].holdings.add_left_out_for(erasure);
            }
        }
        recording::record(db, now, self.files)
    }
}
