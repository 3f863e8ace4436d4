//! mac-sync's send queue. A send that falls due becomes an action, and so waits for her approval
//! before a sender can claim it. The queue stands still while an erasure is pending.

use rusqlite::Connection;
use serde_json::{Value, json};

use super::actions::{self, ActionState, Draft, OPEN};
use super::{MAC_SYNC, paused};
use crate::clock::Time;
use crate::error::Result;
use crate::store::audit::Target;
use crate::store::kind::{Kind, surface_label};
use crate::store::{self, account, people};

/// Whether a send is due with no action yet, or has had its action end.
pub fn has_work(db: &Connection, now: Time) -> Result<bool> {
    let sql = format!(
        "SELECT EXISTS (SELECT 1 FROM queued_sends WHERE coalesce(at, 0) <= ?1
           AND id NOT IN (SELECT send_id FROM actions WHERE send_id IS NOT NULL AND {OPEN}))"
    );
    store::one(db, &sql, [now.timestamp_millis()])
}

pub fn propose_due(db: &Connection, now: Time) -> Result<()> {
    settle(db)?;
    if paused(db)?.iter().any(|id| id == MAC_SYNC) {
        return Ok(());
    }
    let sql = "SELECT id, prospect_id, surface FROM queued_sends WHERE coalesce(at, 0) <= ?1
               AND id NOT IN (SELECT send_id FROM actions WHERE send_id IS NOT NULL) ORDER BY at, id";
    for (id, prospect, surface) in
        store::rows(db, sql, [now.timestamp_millis()], |row| <(i64, Option<i64>, String)>::try_from(row))?
    {
        let target = prospect.map_or(Target::Surface(surface), |id| Target::Record(Kind::Prospect, id));
        let (specialist, payload) = (MAC_SYNC, &Value::Null);
        let draft =
            Draft { specialist, action_type: "send", target, summary: "", payload, abortable: false, send: Some(id) };
        actions::add(db, now, &draft, ActionState::Proposed)?;
    }
    Ok(())
}

/// Takes what was sent or declined out of the queue. Not while frozen: the previewed counts must hold.
pub fn settle(db: &Connection) -> Result<()> {
    if db
        .execute(&format!("DELETE FROM queued_sends WHERE id IN (SELECT send_id FROM actions WHERE NOT {OPEN})"), [])?
        > 0
    {
        db.execute(&format!("UPDATE actions SET send_id = NULL WHERE send_id IS NOT NULL AND NOT {OPEN}"), [])?;
        account::revise(db)?;
    }
    Ok(())
}

/// The approval card's text, and what a sender needs.
pub fn describe(db: &Connection, send: i64) -> Result<(String, Value)> {
    let sql = "SELECT surface, body, prospect_id, (SELECT name FROM prospects WHERE id = prospect_id) FROM queued_sends WHERE id = ?1";
    let (surface, text, prospect, name): (String, String, Option<i64>, Option<String>) =
        db.query_row(sql, [send], |row| row.try_into())?;
    let theirs = prospect.map_or(Ok(Vec::new()), |id| people::handles(db, &format!("prospect_id = {id}")))?;
    // Where they have written from on this surface, or else what their card says.
    let seen = theirs.iter().any(|handle| handle.surface.as_ref() == Some(&surface));
    let to = theirs
        .iter()
        .filter(|handle| if seen { handle.surface.as_ref() == Some(&surface) } else { handle.card.is_some() });
    let to: Vec<&str> = to.map(|handle| handle.identifier.written.as_str()).collect();
    let whom = name.map(|name| format!(" to {name}")).unwrap_or_default();
    Ok((
        format!("Send{whom} on {}: {text}", surface_label(&surface)),
        json!({ "surface": surface, "to": to, "text": text }),
    ))
}
