//! From the typed phrase to cooling-off. This is the only way to start an erasure.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use serde_json::json;
use ts_rs::TS;

use super::countdown::{self, Beacon};
use super::guard::Guard;
use super::ledger::{self, Detail};
use super::preview::{self, Preview};
use super::scope::Scope;
use super::selection::Target;
use super::{Erasure, revert};
use crate::clock::Zone;
use crate::error::{Error, Result};
use crate::profile::{Profile, Turn};
use crate::store::{self, account, chat, records, settings};

const DRAFT: &str = "erasure.draft";

#[derive(Debug, PartialEq, Serialize, TS)]
#[serde(tag = "next", rename_all = "snake_case")]
pub enum Confirmed {
    Scheduled,
    /// Nothing is scheduled until [`proceed`].
    CoopReminder,
    /// The counts are no longer those that she saw. Nothing is scheduled.
    Changed {
        preview: Box<Preview>,
    },
}

/// A phrase that was typed correctly, waiting at the coop reminder. It outlives a restart.
#[derive(Serialize, Deserialize)]
struct Draft {
    scope: Scope,
    seal: String,
}

/// `seal` is from the preview that she saw.
pub fn confirm(profile: &Profile, scope: &Scope, seal: &str, phrase: &str) -> Result<Confirmed> {
    let db = profile.store()?;
    let scope = Target::new(&db, profile.zone(), scope)?.scope;
    drop(db);
    if phrase != scope.phrase() {
        return Err(Error::refused(format!("The phrase does not match. Type {} exactly.", scope.phrase())));
    }
    let wait = scope.has_coop_reminder();
    advance(profile, |_| Ok(Draft { scope, seal: seal.into() }), wait)
}

/// `Proceed anyway`, at the coop reminder.
pub fn proceed(profile: &Profile) -> Result<Confirmed> {
    let draft = |db: &Connection| {
        settings::get(db, DRAFT)?.ok_or_else(|| Error::refused("No erasure is waiting to be confirmed."))
    };
    advance(profile, draft, false)
}

pub fn cancel(profile: &Profile) -> Result<()> {
    settings::clear(&*profile.store()?, DRAFT)
}

/// The scope that waits at the coop reminder.
pub fn draft(db: &Connection) -> Result<Option<Scope>> {
    Ok(settings::get::<Draft>(db, DRAFT)?.map(|draft| draft.scope))
}

/// The same in words, as the object of "erasing".
pub fn draft_described(db: &Connection) -> Result<Option<String>> {
    let people =
        |scope: &Scope| if let Scope::Prospect { ids, .. } = scope { preview::names(db, ids) } else { Ok(Vec::new()) };
    draft(db)?.map(|scope| Ok(scope.describe(&people(&scope)?))).transpose()
}

fn advance(profile: &Profile, draft: impl FnOnce(&Connection) -> Result<Draft>, wait: bool) -> Result<Confirmed> {
    let _turn = profile.take(Turn::Decision)?;
    let mut db = profile.store()?;
    // A mark left by an earlier revert would call off the new erasure.
    revert::settle(profile, &mut db)?;
    let (reverted_through, now) = (profile.ring()?.reverted_through()?, profile.read_clock()?);
    let confirmed = store::write(&mut db, |tx| {
        if Erasure::open(tx)?.is_some() {
            return Err(Error::refused("An erasure is already scheduled. Only one runs at a time."));
        }
        if account::user(tx)?.deleted {
            return Err(Error::refused("This account has been erased."));
        }
        let draft = draft(tx)?;
        let target = Target::new(tx, profile.zone(), &draft.scope)?;
        settings::clear(tx, DRAFT)?;
        let previewed = match preview::unchanged(profile, tx, &target, &draft.seal)? {
            Some(lines) => lines,
            None => match preview::of_target(profile, tx, &target)? {
                preview if preview.seal != draft.seal => return Ok(Confirmed::Changed { preview: Box::new(preview) }),
                preview if preview.empty => return Err(Error::refused(preview.heading)),
                preview => preview.lines,
            },
        };
        if wait {
            return settings::set(tx, DRAFT, &draft).map(|()| Confirmed::CoopReminder);
        }
        let published = ledger::published(tx, &target)?;
        let erasure = Erasure {
            id: records::newest(tx, "erasures")?.max(reverted_through) + 1,
            scheduled_at: now.wall,
            commits_at: countdown::deadline(now.wall),
            detail: Detail { target, previewed, published, guard: Guard::new(now.clone()), progress: None },
        };
        erasure.save(tx)?;
        erasure.audit(tx, now.wall, "user", "erasure_scheduled", &json!({ "scope": erasure.detail.published }))?;
        erasure.publish(tx, now.wall, "erasure.scheduled")?;
        crate::dispatch::drain(tx, now.wall)?;
        let day = crate::wording::date(profile.zone().day(erasure.commits_at));
        let message = format!("Erasure scheduled. It commits on {day}. You can revert until then.");
        chat::announce(tx, now.wall, &message)?;
        Ok(Confirmed::Scheduled)
    })?;
    // The erasure stands even if this fails, so an error here would mislead. The next tick writes it again.
    let _ = Beacon::of(profile, &db).and_then(|beacon| beacon.write(profile));
    Ok(confirmed)
}

/// What is scheduled, as Settings shows it.
#[derive(Debug, Serialize, TS)]
pub struct Pending {
    pub scope: Scope,
    pub what: String,
    pub scheduled_on: String,
    pub lines: Vec<preview::Line>,
}

pub fn pending(db: &Connection, zone: Zone) -> Result<Option<Pending>> {
    let Some(erasure) = Erasure::open(db)? else { return Ok(None) };
    let what = match erasure.scope() {
        // From the claim on, nothing repeats their names.
        Scope::Prospect { .. } if erasure.is_claimed() => "the people you chose".into(),
        scope => scope.describe(&preview::names(db, erasure.detail.target.people())?),
    };
    let scheduled_on = crate::wording::date(zone.day(erasure.scheduled_at));
    Ok(Some(Pending { scope: erasure.scope().clone(), what, scheduled_on, lines: erasure.detail.previewed }))
}
