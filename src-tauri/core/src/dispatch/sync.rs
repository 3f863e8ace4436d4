//! mail-sync and mac-sync: reading again the mailboxes and Messages databases that she keeps in sync.
//! Marking one is her approval. A read passes the gate like any action, and is safe to abort.

use std::path::{Path, PathBuf};

use chrono::TimeDelta;
use rusqlite::Connection;
use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

use super::actions::stored;
use super::gate::{SKIPPED, gate, require_not_committing};
use super::specialists::{MAC_SYNC, MAIL_SYNC, is_paused};
use crate::clock::Time;
use crate::erasure::Erasure;
use crate::error::{Error, Result};
use crate::import::{self, Progress};
use crate::profile::Profile;
use crate::refusal::Refusal;
use crate::store::actions::{self, ActionState, NewAction};
use crate::store::audit::Target;
use crate::store::sync_sources::{self, SourceRow};
use crate::{disk, wording};

const EVERY: TimeDelta = TimeDelta::minutes(15);
const ACTION_TYPE: &str = "sync";

/// A surface that can be kept in sync.
#[derive(Clone, Copy)]
struct Syncable {
    surface: &'static str,
    specialist: &'static str,
    /// The name of its import format.
    format: &'static str,
}

const MAIL: Syncable = Syncable { surface: "mail", specialist: MAIL_SYNC, format: "mail" };
const MESSAGES: Syncable = Syncable { surface: "imessage", specialist: MAC_SYNC, format: "Messages database" };

#[derive(Debug, Serialize, TS)]
pub struct Source {
    pub id: i64,
    pub specialist: String,
    pub path: String,
    pub status: String,
}

fn kind_of(source: &SourceRow) -> Syncable {
    if source.surface == MAIL.surface { MAIL } else { MESSAGES }
}

/// The next tick reads it.
pub fn add(profile: &Profile, path: &Path) -> Result<()> {
    let format =
        if path.join("cur").is_dir() || path.join("new").is_dir() { Some("mail") } else { import::format_of(path)? };
    let kind = [MAIL, MESSAGES].into_iter().find(|kind| Some(kind.format) == format).ok_or_else(|| {
        Error::refused("Only an mbox file, a Maildir folder or a Messages database can be kept in sync.")
    })?;
    let path = std::path::absolute(path)?;
    let path = path.to_str().ok_or_else(|| Error::refused("The path is not valid Unicode."))?;
    gate(profile, |tx, _, _| {
        require_not_committing(tx)?;
        sync_sources::add(tx, kind.surface, path)
    })
}

/// What it has brought in stays.
pub fn remove(profile: &Profile, id: i64) -> Result<()> {
    let removed = sync_sources::remove(&*profile.store()?, id)?;
    if removed { Ok(()) } else { Err(Error::refused("Nothing with that id is kept in sync.")) }
}

pub fn sources(profile: &Profile) -> Result<Vec<Source>> {
    let shown = |source: SourceRow| {
        let specialist = kind_of(&source).specialist.into();
        let checked = source.checked_at.map(|at| format!("Checked {}", wording::moment(profile.zone().local(at))));
        let status = source.failure.or(checked).unwrap_or("Not read yet".into());
        Source { id: source.id, specialist, path: source.path, status }
    };
    Ok(sync_sources::all(&*profile.store()?)?.into_iter().map(shown).collect())
}

pub(super) fn read_due(profile: &Profile) -> Result<()> {
    let sources = due(&*profile.store()?, profile.now()?)?;
    sources.iter().try_for_each(|source| read(profile, source))
}

pub(super) fn due(db: &Connection, now: Time) -> Result<Vec<SourceRow>> {
    let mut sources = sync_sources::all(db)?;
    sources.retain(|source| source.checked_at.is_none_or(|at| (now - at).abs() >= EVERY));
    Ok(sources)
}

fn read(profile: &Profile, source: &SourceRow) -> Result<()> {
    let path = Path::new(&source.path);
    let signature = signature(path);
    let Some(action) = gate(profile, |tx, now, _| begin(tx, now, source, &signature))? else { return Ok(()) };
    // Scheduling an erasure takes this lock first, and then waits for the store that the read holds.
    let unhindered =
        |at: Progress| at.records % 64 != 1 || profile.locks().decision_if_free().is_ok_and(|lock| lock.is_some());
    let done = import::sync(profile, path, kind_of(source).format, &unhindered);
    gate(profile, |tx, now, _| {
        let (state, outcome) = match &done {
            Ok(summary) => (ActionState::Done, summary.lines.join(" ")),
            Err(Error::Cancelled) => {
                (ActionState::Aborted, "Stopped to make way for an erasure. Nothing was saved.".into())
            }
            // The cause may name the file, so it stays with the source and out of the audit log.
            Err(_) => (ActionState::Aborted, "It could not be read. Nothing was saved.".into()),
        };
        if stored(tx, action)?.state == ActionState::InFlight {
            actions::end(tx, now, action, state, &outcome)?;
        }
        // A fault of the file's own lasts until the file changes. Any other is tried again.
        let is_settled = match &done {
            Err(error) if error.refusal() == Some(Refusal::NeedsFullDiskAccess) => false,
            other => matches!(other, Ok(_) | Err(Error::Unreadable(_))),
        };
        let seen = is_settled.then_some(signature.as_str());
        let failure = done.as_ref().err().map(|error| match error {
            Error::Cancelled => outcome.clone(),
            _ => format!("It could not be read. {error}"),
        });
        sync_sources::record_read(tx, source.id, now, seen, failure.as_deref())
    })
}

/// The action for a read, if there is something new and the gate lets it through.
fn begin(db: &Connection, now: Time, source: &SourceRow, signature: &str) -> Result<Option<i64>> {
    let Syncable { surface, specialist, .. } = kind_of(source);
    if Erasure::is_committing(db)? || is_paused(db, specialist)? {
        return Ok(None);
    }
    if source.signature.as_deref() == Some(signature) {
        sync_sources::record_unchanged(db, source.id, now)?;
        return Ok(None);
    }
    let erasure = Erasure::open(db)?.map(|erasure| erasure.id);
    if erasure.is_some() && erasure == source.skipped_for {
        return Ok(None);
    }
    // Earlier reads are in the audit log, and one that a crash left in flight saved nothing.
    actions::remove_all_of_type(db, specialist, ACTION_TYPE)?;
    let read = NewAction {
        specialist,
        action_type: ACTION_TYPE,
        target: Target::Surface(surface.into()),
        summary: "",
        payload: &Value::Null,
        abortable: true,
        send: None,
    };
    let action = actions::add(db, now, &read, ActionState::InFlight)?;
    if let Some(erasure) = erasure {
        sync_sources::record_skipped(db, source.id, erasure)?;
        actions::end(db, now, action, ActionState::Skipped, SKIPPED)?;
        return Ok(None);
    }
    Ok(Some(action))
}

/// Changes when a file is written, or a message arrives in any folder of a Maildir. What cannot be
/// looked at counts for nothing here, and the read says why.
fn signature(path: &Path) -> String {
    let folders = walkdir::WalkDir::new(path).min_depth(1).into_iter().filter_entry(|entry| entry.file_type().is_dir());
    let mut paths: Vec<PathBuf> = vec![path.into(), disk::with_suffix(path, "-wal")];
    paths.extend(folders.flatten().map(|entry| entry.into_path()));
    let mut newest = None;
    let mut bytes = 0;
    for file in paths.iter().filter_map(|path| path.metadata().ok()) {
        newest = newest.max(file.modified().ok());
        bytes += file.len();
    }
    format!("{bytes} {:?}", newest.and_then(|at| at.duration_since(std::time::UNIX_EPOCH).ok()))
}
