//! The gate that every specialist's action passes: proposed, approved, in flight, and then done,
//! aborted or skipped. While an erasure is pending nothing is dispatched, and a revert approves nothing.

mod actions;
mod sends;
pub mod sync;

use rusqlite::Connection;
use serde::Serialize;
use serde_json::{Value, json};
use ts_rs::TS;

use crate::clock::Time;
use crate::config::check_name;
use crate::erasure::{Erasure, revert};
use crate::error::{Error, Result};
use crate::import::limits;
use crate::profile::Profile;
use crate::store::audit::Target;
use crate::store::kind::{Kind, surface_id};
use crate::store::{self, account, audit, links, settings};
use actions::Draft;
pub use actions::{Action, ActionState};

pub const SKIPPED: &str = "Skipped — erasure scheduled.";
pub const MAIL_SYNC: &str = "mail-sync";
pub const MAC_SYNC: &str = "mac-sync";
const PAUSED: &str = "specialists.paused";

/// What an outside program asks to do.
#[derive(Debug, Clone, Default)]
pub struct Proposal {
    pub specialist: String,
    pub action_type: String,
    /// `surface:x`, or a kind of record and its id, such as `prospect:ann@example.com`.
    pub target: Option<String>,
    /// What the approval card says.
    pub summary: String,
    /// Handed back by [`claim`].
    pub payload: Value,
    /// Safe to stop part of the way through.
    pub abortable: bool,
}

#[derive(Debug, Serialize)]
pub struct Claimed {
    pub action: Option<Action>,
    pub frozen: bool,
    pub paused: bool,
}

#[derive(Debug, PartialEq, Serialize, TS)]
pub struct Specialist {
    pub id: String,
    pub paused: bool,
}

/// One transaction, told whether dispatch is frozen.
fn gate<T>(profile: &Profile, work: impl FnOnce(&Connection, Time, bool) -> Result<T>) -> Result<T> {
    let (mut db, now) = (profile.store()?, profile.now()?);
    revert::catch_up(profile, &mut db)?;
    store::write(&mut db, |tx| {
        account::require_open(tx)?;
        work(tx, now, Erasure::open(tx)?.is_some())
    })
}

/// From the claim on, the rows that will go are fixed, so none may be added.
fn require_not_committing(db: &Connection) -> Result<()> {
    if Erasure::is_committing(db)? {
        Err(Error::refused("An erasure is in progress. Try again when it has finished."))
    } else {
        Ok(())
    }
}

pub fn submit(profile: &Profile, proposal: &Proposal) -> Result<Action> {
    let Proposal { specialist, action_type, summary, payload, abortable, .. } = proposal;
    check_name("A specialist", specialist)?;
    check_name("An action", action_type)?;
    if summary.trim().is_empty() {
        return Err(Error::refused("An action needs a summary, which is what the user approves."));
    }
    limits::check_text(summary.len() + payload.to_string().len())?;
    gate(profile, |tx, now, frozen| {
        if Erasure::is_committing(tx)? {
            audit::record(
                tx,
                now,
                specialist,
                action_type,
                &Target::Nothing,
                &json!({ "state": ActionState::Skipped, "summary": SKIPPED }),
            )?;
            let (specialist, action_type, state) = (specialist.clone(), action_type.clone(), ActionState::Skipped);
            return Ok(Action {
                id: 0,
                specialist,
                action_type,
                state,
                abortable: *abortable,
                summary: String::new(),
                payload: Value::Null,
            });
        }
        let target = proposal.target.as_ref().map_or(Ok(Target::Nothing), |text| target(tx, text))?;
        let draft = Draft { specialist, action_type, target, summary, payload, abortable: *abortable, send: None };
        let id = actions::add(tx, now, &draft, ActionState::Proposed)?;
        if frozen {
            actions::end(tx, now, id, ActionState::Skipped, SKIPPED)?;
        }
        actions::get(tx, id)
    })
}

fn target(db: &Connection, text: &str) -> Result<Target> {
    let (kind, id) = text.split_once(':').unwrap_or((text, ""));
    if kind == "surface" {
        return surface_id(id).map(Target::Surface);
    }
    let unknown = || {
        Error::refused("A target is surface:NAME, or a kind of record and its id, such as prospect:ann@example.com.")
    };
    let kind = Kind::named(kind).ok_or_else(unknown)?;
    let id =
        links::follow(db, kind, id)?.ok_or_else(|| Error::refused(format!("That {} is not stored.", kind.name())))?;
    Ok(Target::Record(kind, id))
}

/// The user's answer to an approval card.
pub fn decide(profile: &Profile, id: i64, approve: bool) -> Result<()> {
    gate(profile, |tx, now, frozen| {
        require_not_committing(tx)?;
        let action = actions::get(tx, id)?;
        if action.state != ActionState::Proposed {
            return Err(Error::refused("That action is no longer waiting for approval."));
        }
        if approve {
            return actions::advance(tx, id, ActionState::Approved);
        }
        actions::end(tx, now, id, ActionState::Aborted, "Declined by you.")?;
        if frozen { Ok(()) } else { sends::settle(tx) }
    })
}

/// Hands a specialist its oldest approved action, which is then in flight.
pub fn claim(profile: &Profile, specialist: &str) -> Result<Claimed> {
    gate(profile, |tx, _, frozen| {
        let paused = paused(tx)?.iter().any(|id| id == specialist);
        let sql = "SELECT id FROM actions WHERE state = 'approved' AND specialist_id = ?1 ORDER BY id";
        let next = store::first(tx, sql, [specialist])?.filter(|_| !frozen && !paused);
        let take = |id| actions::advance(tx, id, ActionState::InFlight).and_then(|()| actions::get(tx, id));
        Ok(Claimed { action: next.map(take).transpose()?, frozen, paused })
    })
}

/// Ends an action that is in flight. `result` goes to the audit log in place of its summary.
pub fn finish(profile: &Profile, id: i64, done: bool, result: Option<&str>) -> Result<Action> {
    limits::check_text(result.map_or(0, str::len))?;
    gate(profile, |tx, now, frozen| {
        require_not_committing(tx)?;
        let action = actions::get(tx, id)?;
        if action.state != ActionState::InFlight {
            return Err(Error::refused(format!("That action is {}, not in flight.", action.state.name())));
        }
        let own: String = store::one(tx, "SELECT summary FROM actions WHERE id = ?1", [id])?;
        actions::end(tx, now, id, if done { ActionState::Done } else { ActionState::Aborted }, result.unwrap_or(&own))?;
        if !frozen {
            sends::settle(tx)?;
        }
        actions::get(tx, id)
    })
}

/// The oldest first: those that have not ended, or `all`.
pub fn list(profile: &Profile, all: bool) -> Result<Vec<Action>> {
    actions::matching(&*profile.store()?, if all { "1" } else { actions::OPEN })
}

/// In the transaction that schedules an erasure. What is not safe to stop may finish.
pub(crate) fn drain(db: &Connection, now: Time) -> Result<()> {
    let ids = store::column(db, "SELECT id FROM actions WHERE state = 'in_flight' AND abortable", [])?;
    ids.into_iter().try_for_each(|id| actions::end(db, now, id, ActionState::Aborted, "Aborted — erasure scheduled."))
}

fn paused(db: &Connection) -> Result<Vec<String>> {
    Ok(settings::get(db, PAUSED)?.unwrap_or_default())
}

pub fn pause(profile: &Profile, specialist: &str, pause: bool) -> Result<()> {
    check_name("A specialist", specialist)?;
    gate(profile, |tx, _, _| {
        let others = paused(tx)?.into_iter().filter(|id| id != specialist);
        settings::set(tx, PAUSED, &json!(others.chain(pause.then(|| specialist.into())).collect::<Vec<_>>()))
    })
}

/// The built-in ones, and any that has proposed something or is paused.
pub fn specialists(profile: &Profile) -> Result<Vec<Specialist>> {
    let db = profile.store()?;
    let (paused, mut ids) =
        (paused(&db)?, store::column::<String>(&db, "SELECT DISTINCT specialist_id FROM actions", [])?);
    ids.extend([MAIL_SYNC, MAC_SYNC].map(String::from).into_iter().chain(paused.clone()));
    ids.sort();
    ids.dedup();
    Ok(ids.into_iter().map(|id| Specialist { paused: paused.contains(&id), id }).collect())
}

/// The built-in specialists' timed work. The caller holds `Turn::Worker`.
pub(crate) fn tick(profile: &Profile) -> Result<()> {
    if sends::has_work(&*profile.store()?, profile.now()?)? {
        gate(profile, |tx, now, frozen| if frozen { Ok(()) } else { sends::propose_due(tx, now) })?;
    }
    sync::read_due(profile)
}
