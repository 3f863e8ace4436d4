//! Whether the erasure may commit now: a late revert, the three guards and the last call.
//!
//! `ProfileLock::Decision` is held only to write files, so that nothing here can hold up a revert.

use rusqlite::Connection;

use super::outcome::Tick;
use crate::erasure::guards::Verdict;
use crate::erasure::reminder::{self, Notifier, Reminder};
use crate::erasure::{Erasure, countdown, restored, settle};
use crate::error::Result;
use crate::profile::{Change, Profile};
use crate::store::chat;

/// What the store says should happen now.
pub enum Due {
    Nothing,
    Claim(i64),
    Resume,
}

pub fn check(profile: &Profile, notifier: &dyn Notifier, tick: &mut Tick) -> Result<Due> {
    let mut db = profile.store()?;
    if profile.attachments().is_unsettled() {
        // An import was killed, or is still running and holds the store. The next tick tries again.
        let _ = profile.attachments().sweep(&mut db);
    }
    // With the keychain locked the countdown goes on. The claim will not pass without this.
    let _ = settle::settle(profile, &mut db);
    match Erasure::open(&db)? {
        Some(erasure) if erasure.is_claimed() => {
            // A banner that cannot be written must not hold up the commit, which writes it again.
            let _ = show_state(profile, &db, None);
            Ok(Due::Resume)
        }
        Some(erasure) if !profile.has_revert_mark() => count_down(profile, &mut db, erasure.id, notifier, tick),
        _ => show_state(profile, &db, None).map(|()| Due::Nothing),
    }
}

fn count_down(
    profile: &Profile,
    db: &mut Connection,
    id: i64,
    notifier: &dyn Notifier,
    tick: &mut Tick,
) -> Result<Due> {
    restored::look_for_restore(profile, db)?;
    let now = profile.read_clock()?;
    let verdict_on = |erasure: &Erasure| erasure.detail.guards.verdict(erasure.commits_at);
    let mut erasure = Erasure::update(db, id, |_, erasure| {
        erasure.commits_at = erasure.detail.guards.observe(&now, erasure.commits_at);
        Ok(())
    })?;
    // The hour starts only once she has been told.
    let needs_last_call = erasure.as_ref().map(verdict_on) == Some(Verdict::Call);
    if needs_last_call {
        // Whatever shows the last call reads the deadline from `state.json`.
        show_state(profile, db, None)?;
    }
    if needs_last_call && tick.deliver(notifier, Reminder::last_call()) {
        erasure = Erasure::update(db, id, |tx, erasure| {
            erasure.detail.guards.gave_last_call();
            chat::announce(tx, now.wall, reminder::LAST_CALL)
        })?;
    }
    // She has reverted it meanwhile.
    let Some(erasure) = erasure else { return Ok(Due::Nothing) };

    let verdict = verdict_on(&erasure);
    if verdict == Verdict::Call {
        tick.failure = Some("The erasure is due, but the last call could not be shown. Open Cocotte.".into());
    }
    let not_starting = (verdict != Verdict::Commit).then(|| Change::NotStarting { failure: tick.failure.clone() });
    show_state(profile, db, not_starting)?;
    tick.next_at = match verdict {
        Verdict::Commit => return Ok(Due::Claim(id)),
        Verdict::Wait(left) => Some(now.wall + left),
        Verdict::Call => None,
        Verdict::NotDue => Some(erasure.commits_at.min(reminder::next(now.wall, profile.zone()))),
    };
    Ok(Due::Nothing)
}

/// Brings `state.json` in line with the store.
fn show_state(profile: &Profile, db: &Connection, then: Option<Change>) -> Result<()> {
    let decision = profile.locks().decision()?;
    let is_cooling_off = Erasure::unreverted(profile, db)?.is_some();
    let stored = Change::StoreRead(countdown::in_store(profile, db)?);
    profile.change_state(&decision, [stored].into_iter().chain(then.filter(|_| is_cooling_off)))
}
