//! Step 7, for the account alone: the last events and the email, and then what was kept for them.

use rusqlite::Connection;

use super::step::Commit;
use crate::erasure::delivery::{Delivery, call_servers};
use crate::erasure::progress::Phase;
use crate::erasure::receipt::Receipt;
use crate::error::{Error, Result};
use crate::profile::{ProfileLock, Session};
use crate::store::{self, audit, dropping, erasures};

fn delivery(db: &Connection) -> Result<Delivery> {
    Delivery::all(db)?.pop().ok_or_else(|| Error::Damaged("The erasure's receipt is missing.".into()))
}

/// Gives the store that it dropped them from. `None` while the services or the mail server are still being given time.
pub fn send_and_drop_held_back(commit: &Commit) -> Result<Option<Session>> {
    // It is held until the settings are gone, so that no other process's call writes to them afterwards.
    let services = commit.profile.locks().take_if_free(ProfileLock::Services)?;
    let done = services.is_some() && send_events_and_receipt(commit)?;
    let mut db = commit.open()?;
    commit.step(&mut db, "last words sent", |_, _, progress| {
        progress.phase = if done { Phase::Verified } else { Phase::AwaitingServices };
        progress.failure = None;
        Ok(())
    })?;
    if !done {
        return Ok(None);
    }
    drop_held_back(commit, &mut db)?;
    Ok(Some(db))
}

fn send_events_and_receipt(commit: &Commit) -> Result<bool> {
    let delivery = delivery(&*commit.profile.store()?)?;
    // Whether Redis was reached is not looked at: whoever it did not reach is named on the receipt.
    let round = call_servers(commit.profile, commit.budget, vec![delivery])?;
    Ok(round.deliveries.iter().all(Delivery::is_done))
}

fn drop_held_back(commit: &Commit, db: &mut Connection) -> Result<()> {
    commit.step(db, "held-back data dropped", |tx, _, progress| {
        progress.phase = Phase::HeldBackDropped;
        dropping::drop_held_back(tx)
    })
}

pub fn close(commit: &Commit, db: &mut Connection, checked: Vec<String>) -> Result<Receipt> {
    store::write(db, |tx| {
        let (erasure, _) = commit.read(tx)?;
        let mut receipt = delivery(tx)?.receipt;
        receipt.checked = checked;
        receipt.mail = receipt.mail.map(|said| format!("{said} Your address has been erased."));
        audit::redact_erasure(tx, erasure.id)?;
        erasures::set_receipt(tx, erasure.id, Some(serde_json::to_string(&receipt)?), None)?;
        erasure.close(tx)?;
        Ok(receipt)
    })
}
