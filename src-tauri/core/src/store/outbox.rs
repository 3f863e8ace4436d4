//! Events for other services, written in the transaction that causes them. They hold opaque ids only.

use rusqlite::Connection;

use super::run;
use crate::clock::Time;
use crate::error::Result;
use crate::keys::random_id;

pub(crate) fn queue(db: &Connection, at: Time, channel: &str, payload: &serde_json::Value) -> Result<()> {
    let sql = "INSERT INTO outbox (event_id, channel, at, payload) VALUES (?1, ?2, ?3, ?4)";
    run(db, sql, (random_id()?, channel, at.timestamp_millis(), payload)).map(drop)
}
