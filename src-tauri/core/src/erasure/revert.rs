//! Calling an erasure off. It must work when little else does.
//!
//! A revert is decided by creating an empty file, which needs no key and no free space, and which
//! the claim looks for under the same lock. It is then recorded with the keys, so that restoring an
//! older copy of the store cannot undo it, and in the store. Only then is the file removed.

use std::path::PathBuf;

use rusqlite::Connection;
use serde::Serialize;
use serde_json::json;
use ts_rs::TS;

use super::countdown::{self, Beacon, State};
use super::scope::Scope;
use super::{COOLING_OFF_DAYS, Erasure};
use crate::error::{Error, Result};
use crate::profile::{Profile, Turn};
use crate::store::{self, chat};
use crate::{disk, wording};

const TOO_LATE: &str = "The erasure has started and can no longer be reverted.";

#[derive(Debug, PartialEq, Serialize, TS)]
pub struct RevertOffer {
    /// `Your account stays.` or `Your data stays.`
    pub stays: String,
    /// `28 days reverted with 2 days remaining.`
    pub days: String,
}

fn mark(profile: &Profile) -> PathBuf {
    profile.folder().join("reverted")
}

pub(super) fn is_marked(profile: &Profile) -> bool {
    mark(profile).exists()
}

/// What the revert screen says, or why there is nothing to revert.
pub fn offer(profile: &Profile) -> Result<RevertOffer> {
    let stored = profile.store().and_then(|db| Ok((Beacon::of(profile, &db)?, Erasure::open(&db)?)));
    let (beacon, erasure) = match (stored, Beacon::read(profile)) {
        (Ok(stored), _) => stored,
        (Err(_), beacon) if beacon.commits_at.is_some() => (beacon, None),
        (Err(error), _) => return Err(error),
    };
    let commits_at = match (beacon.state, beacon.commits_at) {
        (State::CoolingOff, Some(commits_at)) => commits_at,
        (State::Committing | State::Partial, _) => return Err(Error::refused(TOO_LATE)),
        (State::Erased, _) => return Err(Error::refused("This account has been erased. That cannot be reverted.")),
        _ => return Err(Error::refused("No erasure is scheduled.")),
    };
    let left = countdown::days_left(commits_at, profile.now()?, profile.zone());
    let account = erasure.is_some_and(|erasure| *erasure.scope() == Scope::Account);
    Ok(RevertOffer {
        stays: if account { "Your account stays." } else { "Your data stays." }.into(),
        days: format!("{} reverted with {} remaining.", wording::days(COOLING_OFF_DAYS - left), wording::days(left)),
    })
}

pub fn revert(profile: &Profile) -> Result<RevertOffer> {
    let _turn = profile.take(Turn::Decision)?;
    let offer = offer(profile)?;
    let marked = disk::create_file(&mark(profile)).and_then(|_| disk::sync_folder(profile.folder()));
    let recorded = profile
        .store()
        .and_then(|mut db| if marked.is_ok() { settle(profile, &mut db) } else { record(profile, &mut db) });
    // Either is enough to stop the commit. The next tick finishes the other.
    marked.or(recorded).map(|()| offer)
}

/// Brings the store in line with a revert that it has not heard of: one made while it could not be
/// written, or after this copy of it was taken. The caller holds `Turn::Decision`.
pub(super) fn settle(profile: &Profile, db: &mut Connection) -> Result<()> {
    let cooling = Erasure::cooling_off(db)?;
    let reverted_since = |erasure: &Erasure| Ok::<_, Error>(profile.ring()?.reverted_through()? >= erasure.id);
    if is_marked(profile) || cooling.as_ref().map_or(Ok(false), reverted_since)? {
        record(profile, db)?;
        disk::remove(&mark(profile))?;
        disk::sync_folder(profile.folder())?;
    }
    Ok(())
}

fn record(profile: &Profile, db: &mut Connection) -> Result<()> {
    let now = profile.now()?;
    let cooling = Erasure::cooling_off(db)?;
    let sql = "SELECT coalesce(max(id), 0) FROM erasures WHERE state = 'reverted'";
    let number = cooling.as_ref().map_or_else(|| store::one(db, sql, []), |erasure| Ok(erasure.id))?;
    // The keys come first, since a long import may hold the store. Neither waits on the other's success.
    let with_keys = profile.ring().and_then(|ring| ring.record_revert(number));
    if let Some(erasure) = cooling {
        store::write(db, |tx| {
            erasure.close(tx)?;
            erasure.audit(tx, now, "user", "erasure_reverted", &json!({ "scope": erasure.detail.published }))?;
            erasure.publish(tx, now, "erasure.reverted")?;
            chat::announce(tx, now, "Erasure reverted. Nothing was erased.")
        })?;
    }
    Beacon::of(profile, db)?.write(profile)?;
    with_keys
}

/// [`settle`] for a caller that holds no lock, and only reads or writes records.
pub(crate) fn catch_up(profile: &Profile, db: &mut Connection) -> Result<()> {
    if is_marked(profile) || Erasure::cooling_off(db)?.is_some() {
        // Whoever has the lock is settling already, and the claim always settles for itself.
        if let Some(_turn) = profile.try_take(Turn::Decision)? {
            let _ = settle(profile, db);
        }
    }
    Ok(())
}
