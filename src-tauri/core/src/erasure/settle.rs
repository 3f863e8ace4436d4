//! Carrying a revert from its mark into the store and the key store.
//!
//! The key store can wait at a prompt, so it is only ever called with `ProfileLock::Decision` free.

use rusqlite::Connection;
use serde_json::json;

use super::ledger::Erasure;
use super::{countdown, restored, revert_notice};
use crate::error::Result;
use crate::profile::{Change, DecisionLock, Profile};
use crate::store::{self, chat, erasures};

/// Brings the store in line with a revert that it has not heard of: one made while it could not be
/// written, or after this copy of it was taken. The mark goes only once both stores have the revert.
pub fn settle(profile: &Profile, db: &mut Connection) -> Result<()> {
    let known_to_keys = reverted_since(profile, db)?;
    if known_to_keys.is_none() && !profile.has_revert_mark() {
        return Ok(());
    }

    let decision = profile.locks().decision()?;
    let cooling = Erasure::cooling_off(db)?.map(|erasure| erasure.id);
    if !profile.has_revert_mark() && (cooling.is_none() || cooling != known_to_keys) {
        // Someone else has settled it meanwhile.
        return Ok(());
    }
    let number = cooling.map_or_else(|| erasures::latest_reverted(db), Ok)?;
    let in_store = record(profile, &decision, db);
    drop(decision);

    // Neither waits on the other's success, since a long import may hold the store.
    let with_keys = profile.key_ring().and_then(|ring| ring.record_revert(number));
    in_store.and(with_keys)?;

    let decision = profile.locks().decision()?;
    // If not, the mark is a later revert's.
    if Erasure::cooling_off(db)?.is_none() && erasures::latest_reverted(db)? == number {
        profile.clear_revert_mark(&decision)?;
    }
    Ok(())
}

/// The erasure that is cooling off here, if only the key store knows that it was reverted.
fn reverted_since(profile: &Profile, db: &Connection) -> Result<Option<i64>> {
    let Some(erasure) = Erasure::unreverted(profile, db)? else { return Ok(None) };
    Ok((profile.key_ring()?.reverted_through()? >= erasure.id).then_some(erasure.id))
}

/// Closes the erasure that is cooling off, as reverted.
pub fn record(profile: &Profile, decision: &DecisionLock, db: &mut Connection) -> Result<()> {
    let now = profile.now()?;
    if let Some(erasure) = Erasure::cooling_off(db)? {
        store::write(db, |tx| {
            erasure.close(tx)?;
            erasure.audit(tx, now, "user", "erasure_reverted", &json!({ "scope": erasure.detail.published }))?;
            erasure.queue_event(tx, now, "erasure.reverted")?;
            revert_notice::leave(tx, &erasure)?;
            chat::announce(tx, now, revert_notice::REVERTED)
        })?;
    }
    profile.change_state(decision, [Change::StoreRead(countdown::in_store(profile, db)?)])
}

/// For a caller that holds no lock, and only reads or writes records.
pub fn catch_up(profile: &Profile, db: &mut Connection) -> Result<()> {
    let may_be_behind = profile.has_revert_mark() || Erasure::cooling_off(db)?.is_some();
    // Whoever has the lock is seeing to it already.
    if may_be_behind && profile.locks().decision_if_free()?.is_some() {
        // The records can be used without this, and the tick does both for itself before a claim.
        let _ = settle(profile, db).and_then(|()| restored::look_for_restore(profile, db));
    }
    Ok(())
}
