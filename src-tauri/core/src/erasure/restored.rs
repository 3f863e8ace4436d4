//! A profile that was restored or copied with an erasure pending may have been reverted since, in a
//! folder and a keychain that are now gone. So it says so, and gives her at least three days.

use chrono::TimeDelta;
use rusqlite::Connection;

use super::countdown;
use super::ledger::Erasure;
use crate::clock::{Reading, Time};
use crate::error::Result;
use crate::profile::{Change, DecisionLock, Profile};
use crate::store::chat;
use crate::wording;

pub const NOTICE: &str = "This profile was restored with an erasure scheduled.";
const LEAST_TIME: TimeDelta = TimeDelta::days(3);
/// Some network and removable disks give a file a new identity at each mount.
const MOST_POSTPONEMENTS: u32 = 3;

/// What to say beside the banner.
pub fn notice(profile: &Profile) -> Result<Option<&'static str>> {
    let erasure = Erasure::unreverted(profile, &*profile.store()?)?;
    Ok(erasure.filter(|erasure| erasure.detail.restores.noticed).map(|_| NOTICE))
}

/// Must succeed before a claim. The caller holds no lock but the tick's.
pub(crate) fn look_for_restore(profile: &Profile, db: &mut Connection) -> Result<()> {
    if unwitnessed(profile, db)?.is_none() {
        return Ok(());
    }
    let decision = profile.locks().decision()?;
    // Read again, now that no revert or new schedule can come between the store and the file.
    let Some(erasure) = unwitnessed(profile, db)? else { return Ok(()) };
    let now = profile.read_clock()?;
    Erasure::update(db, erasure.id, |tx, erasure| take_note(profile, &decision, tx, erasure, &now))?;
    profile.change_state(&decision, [Change::StoreRead(countdown::in_store(profile, db)?)])
}

/// The erasure that is cooling off, if the profile does not hold the file that it was scheduled with.
fn unwitnessed(profile: &Profile, db: &Connection) -> Result<Option<Erasure>> {
    let Some(erasure) = Erasure::unreverted(profile, db)? else { return Ok(None) };
    let expected = &erasure.detail.restores.witness;
    let is_witnessed = expected.is_some() && *expected == profile.witness()?;
    Ok((!is_witnessed).then_some(erasure))
}

fn take_note(
    profile: &Profile,
    decision: &DecisionLock,
    db: &Connection,
    erasure: &mut Erasure,
    now: &Reading,
) -> Result<()> {
    let was_restored = match erasure.detail.restores.witness {
        Some(_) => true,
        None => profile.was_put_in_place_after(erasure.scheduled_at)?,
    };
    if was_restored {
        erasure.commits_at = erasure.detail.guards.observe(now, erasure.commits_at);
        let moved = postpone(erasure, now.wall);
        if moved {
            // This drops any warning that was given for the old deadline.
            erasure.commits_at = erasure.detail.guards.observe(now, erasure.commits_at);
            let day = wording::date(profile.zone().day(erasure.commits_at));
            chat::announce(db, now.wall, &format!("{NOTICE} It now commits on {day}. You can revert until then."))?;
        } else if !erasure.detail.restores.noticed {
            chat::announce(db, now.wall, NOTICE)?;
        }
        erasure.detail.restores.noticed = true;
        // How much time is left cannot be told until the clock is right, so this comes round again.
        if !moved && erasure.detail.guards.is_clock_behind() && erasure.detail.restores.witness.is_some() {
            return Ok(());
        }
    }
    erasure.detail.restores.witness = Some(profile.write_witness(decision)?);
    Ok(())
}

/// True if the deadline has moved.
fn postpone(erasure: &mut Erasure, now: Time) -> bool {
    let restores = &mut erasure.detail.restores;
    let is_too_soon = erasure.commits_at < now + LEAST_TIME;
    if !is_too_soon || restores.postponements >= MOST_POSTPONEMENTS {
        return false;
    }
    restores.postponements += 1;
    erasure.commits_at = now + LEAST_TIME;
    true
}
