//! mail-sync and mac-sync: reading again the mailboxes and Messages databases that she keeps in sync.
//! Marking one is her approval. A read passes the gate like any action, and is safe to abort.

use std::path::{Path, PathBuf};

use chrono::TimeDelta;
use rusqlite::Connection;
use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

use super::actions::{self, ActionState, Draft};
use super::{MAC_SYNC, MAIL_SYNC, SKIPPED, gate, paused, require_not_committing};
use crate::clock::{Time, from_ms};
use crate::erasure::Erasure;
use crate::error::{Error, Result};
use crate::import::{self, Progress};
use crate::profile::{Profile, Turn};
use crate::store::audit::Target;
use crate::{disk, store, wording};

const EVERY: TimeDelta = TimeDelta::minutes(15);
/// Each surface that can be kept in sync, with its specialist and its import format.
const KINDS: [(&str, &str, &str); 2] = [("mail", MAIL_SYNC, "mail"), ("imessage", MAC_SYNC, "Messages database")];

#[derive(Debug, Serialize, TS)]
pub struct Source {
    pub id: i64,
    pub specialist: String,
    pub path: String,
    pub status: String,
}

fn kind(surface: &str) -> (&'static str, &'static str, &'static str) {
    KINDS[usize::from(surface != KINDS[0].0)]
}

/// The next tick reads it.
pub fn add(profile: &Profile, path: &Path) -> Result<()> {
    let format =
        if path.join("cur").is_dir() || path.join("new").is_dir() { Some("mail") } else { import::format_of(path)? };
    let (surface, ..) = KINDS.into_iter().find(|kind| Some(kind.2) == format).ok_or_else(|| {
        Error::refused("Only an mbox file, a Maildir folder or a Messages database can be kept in sync.")
    })?;
    let path = std::path::absolute(path)?;
    let path = path.to_str().ok_or_else(|| Error::refused("The path is not valid Unicode."))?;
    gate(profile, |tx, _, _| {
        require_not_committing(tx)?;
        store::run(tx, "INSERT OR IGNORE INTO sync_sources (surface, path) VALUES (?1, ?2)", (surface, path)).map(drop)
    })
}

/// What it has brought in stays.
pub fn remove(profile: &Profile, id: i64) -> Result<()> {
    match store::run(&*profile.store()?, "DELETE FROM sync_sources WHERE id = ?1", [id])? {
        0 => Err(Error::refused("Nothing with that id is kept in sync.")),
        _ => Ok(()),
    }
}

pub fn sources(profile: &Profile) -> Result<Vec<Source>> {
    store::rows(
        &*profile.store()?,
        "SELECT id, surface, path, checked_at, failure FROM sync_sources ORDER BY id",
        [],
        |row| {
            let checked = row
                .get::<_, Option<i64>>(3)?
                .map(|at| format!("Checked {}", wording::moment(profile.zone().local(from_ms(at)))));
            let status = row.get::<_, Option<String>>(4)?.or(checked).unwrap_or("Not read yet".into());
            Ok(Source {
                id: row.get(0)?,
                specialist: kind(&row.get::<_, String>(1)?).1.into(),
                path: row.get(2)?,
                status,
            })
        },
    )
}

struct Due {
    id: i64,
    surface: String,
    path: PathBuf,
    signature: Option<String>,
    skipped_for: Option<i64>,
}

pub(super) fn read_due(profile: &Profile) -> Result<()> {
    let sql = "SELECT id, surface, path, signature, skipped_for FROM sync_sources
               WHERE checked_at IS NULL OR abs(?1 - checked_at) >= ?2 ORDER BY id";
    let all =
        store::rows(&*profile.store()?, sql, (profile.now()?.timestamp_millis(), EVERY.num_milliseconds()), |row| {
            let (id, surface, path, signature, skipped_for): (_, _, String, _, _) = row.try_into()?;
            Ok(Due { id, surface, path: path.into(), signature, skipped_for })
        })?;
    all.iter().try_for_each(|due| read(profile, due))
}

fn read(profile: &Profile, due: &Due) -> Result<()> {
    let signature = signature(&due.path);
    let Some(action) = gate(profile, |tx, now, _| begin(tx, now, due, &signature))? else { return Ok(()) };
    // Scheduling an erasure takes this lock first, and then waits for the store that the read holds.
    let unhindered =
        |at: Progress| at.records % 64 != 1 || profile.try_take(Turn::Decision).is_ok_and(|turn| turn.is_some());
    let done = import::sync(profile, &due.path, kind(&due.surface).2, &unhindered);
    gate(profile, |tx, now, _| {
        let (state, outcome) = match &done {
            Ok(summary) => (ActionState::Done, summary.lines.join(" ")),
            Err(Error::Cancelled) => {
                (ActionState::Aborted, "Stopped to make way for an erasure. Nothing was saved.".into())
            }
            // The cause may name the file, so it stays with the source and out of the audit log.
            Err(_) => (ActionState::Aborted, "It could not be read. Nothing was saved.".into()),
        };
        if actions::get(tx, action)?.state == ActionState::InFlight {
            actions::end(tx, now, action, state, &outcome)?;
        }
        // A fault of the file's own lasts until the file changes. Any other is tried again.
        let seen = matches!(done, Ok(_) | Err(Error::Unreadable(_))).then_some(&signature);
        let failure = done.as_ref().err().map(|error| match error {
            Error::Cancelled => outcome.clone(),
            _ => format!("It could not be read. {error}"),
        });
        let sql = "UPDATE sync_sources SET checked_at = ?2, signature = ?3, failure = ?4 WHERE id = ?1";
        store::run(tx, sql, (due.id, now.timestamp_millis(), seen, failure)).map(drop)
    })
}

/// The action for a read, if there is something new and the gate lets it through.
fn begin(db: &Connection, now: Time, due: &Due, signature: &str) -> Result<Option<i64>> {
    let (surface, specialist, _) = kind(&due.surface);
    if Erasure::is_committing(db)? || paused(db)?.iter().any(|id| id == specialist) {
        return Ok(None);
    }
    if due.signature.as_deref() == Some(signature) {
        return store::run(
            db,
            "UPDATE sync_sources SET checked_at = ?2 WHERE id = ?1",
            (due.id, now.timestamp_millis()),
        )
        .map(|_| None);
    }
    let erasure = Erasure::open(db)?.map(|erasure| erasure.id);
    if erasure.is_some() && erasure == due.skipped_for {
        return Ok(None);
    }
    // Earlier reads are in the audit log, and one that a crash left in flight saved nothing.
    store::run(db, "DELETE FROM actions WHERE specialist_id = ?1 AND action_type = 'sync'", [specialist])?;
    let (target, payload) = (Target::Surface(surface.into()), &Value::Null);
    let draft = Draft { specialist, action_type: "sync", target, summary: "", payload, abortable: true, send: None };
    let action = actions::add(db, now, &draft, ActionState::InFlight)?;
    if erasure.is_some() {
        store::run(db, "UPDATE sync_sources SET skipped_for = ?2 WHERE id = ?1", (due.id, erasure))?;
        return actions::end(db, now, action, ActionState::Skipped, SKIPPED).map(|()| None);
    }
    Ok(Some(action))
}

/// Changes when a file is written, or a message arrives in any folder of a Maildir.
fn signature(path: &Path) -> String {
    let folders = walkdir::WalkDir::new(path).min_depth(1).into_iter().filter_entry(|entry| entry.file_type().is_dir());
    let all = [path.into(), disk::with_suffix(path, "-wal")]
        .into_iter()
        .chain(folders.flatten().map(|entry| entry.into_path()));
    let stamps = all.filter_map(|path: PathBuf| path.metadata().ok()).map(|file| (file.modified().ok(), file.len()));
    let (newest, bytes) = stamps.fold((None, 0), |(newest, bytes), (at, size)| (newest.max(at), bytes + size));
    format!("{bytes} {:?}", newest.and_then(|at| at.duration_since(std::time::UNIX_EPOCH).ok()))
}
