//! The rows behind the gate. An action keeps its text only until it ends; the audit log has the outcome.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;

use super::sends;
use crate::clock::Time;
use crate::error::{Error, Result};
use crate::store::audit::Target;
use crate::store::{self};

/// SQL for the actions that have not ended.
pub const OPEN: &str = "state IN ('proposed', 'approved', 'in_flight')";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ActionState {
    Proposed,
    Approved,
    InFlight,
    Done,
    Aborted,
    Skipped,
}

impl ActionState {
    pub fn name(self) -> &'static str {
        ["proposed", "approved", "in_flight", "done", "aborted", "skipped"][self as usize]
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Action {
    pub id: i64,
    pub specialist: String,
    pub action_type: String,
    pub state: ActionState,
    pub abortable: bool,
    pub summary: String,
    #[ts(type = "unknown")]
    pub payload: Value,
}

pub struct Draft<'a> {
    pub specialist: &'a str,
    pub action_type: &'a str,
    pub target: Target,
    pub summary: &'a str,
    pub payload: &'a Value,
    pub abortable: bool,
    /// The queued send that it would send, whose text is read from there.
    pub send: Option<i64>,
}

pub fn add(db: &Connection, at: Time, draft: &Draft, state: ActionState) -> Result<i64> {
    let (Draft { specialist, action_type, summary, payload, abortable, send, .. }, (kind, id)) =
        (draft, draft.target.columns());
    let sql = "INSERT INTO actions (at, specialist_id, action_type, target_kind, target_id, summary, payload, abortable, send_id, state)
               VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)";
    let row = (
        at.timestamp_millis(),
        specialist,
        action_type,
        kind,
        id,
        summary,
        payload.to_string(),
        abortable,
        send,
        state.name(),
    );
    store::insert(db, sql, row)
}

pub fn advance(db: &Connection, id: i64, state: ActionState) -> Result<()> {
    store::run(db, "UPDATE actions SET state = ?2 WHERE id = ?1", (id, state.name())).map(drop)
}

pub fn end(db: &Connection, at: Time, id: i64, state: ActionState, outcome: &str) -> Result<()> {
    let sql = "INSERT INTO agent_actions (at, specialist_id, action_type, target_kind, target_id, outcome_json)
               SELECT ?2, specialist_id, action_type, target_kind, target_id, ?3 FROM actions WHERE id = ?1";
    store::run(db, sql, (id, at.timestamp_millis(), json!({ "state": state, "summary": outcome })))?;
    store::run(db, "UPDATE actions SET state = ?2, summary = '', payload = 'null' WHERE id = ?1", (id, state.name()))
        .map(drop)
}

pub fn get(db: &Connection, id: i64) -> Result<Action> {
    matching(db, &format!("id = {id}"))?
        .pop()
        .ok_or_else(|| Error::refused("There is no such action. It may have been erased."))
}

pub fn matching(db: &Connection, filter: &str) -> Result<Vec<Action>> {
    let columns =
        format!("id, specialist_id, action_type, state, abortable, summary, payload, iif({OPEN}, send_id, NULL)");
    let mut found = Vec::new();
    store::each(db, &format!("SELECT {columns} FROM actions WHERE {filter} ORDER BY id"), [], |row| {
        let (summary, payload) = match row.get(7)? {
            Some(send) => sends::describe(db, send)?,
            None => (row.get(5)?, row.get(6)?),
        };
        let (state, abortable) = (serde_json::from_value(Value::String(row.get(3)?))?, row.get(4)?);
        found.push(Action {
            id: row.get(0)?,
            specialist: row.get(1)?,
            action_type: row.get(2)?,
            state,
            abortable,
            summary,
            payload,
        });
        Ok(())
    })?;
    Ok(found)
}
