//! Whose word the name on a handle is: the sender's own, her label from her address book, or both.

use rusqlite::Connection;

use super::sql::{change, rows};
use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NamedBy {
    pub sender: bool,
    pub her: bool,
}

impl NamedBy {
    pub const HER_ALONE: Self = Self { sender: false, her: true };
}

pub fn of(db: &Connection, handle: i64) -> Result<NamedBy> {
    let mut statement = db.prepare_cached("SELECT is_given, is_label FROM handles WHERE id = ?1")?;
    Ok(statement.query_row([handle], |row| Ok(NamedBy { sender: row.get(0)?, her: row.get(1)? }))?)
}

pub fn set(db: &Connection, handle: i64, by: NamedBy) -> Result<()> {
    change(db, "UPDATE handles SET is_given = ?2, is_label = ?3 WHERE id = ?1", (handle, by.sender, by.her))
}

/// The handles that have her label, the oldest first.
pub fn all(db: &Connection) -> Result<Vec<(i64, NamedBy)>> {
    let sql = "SELECT id, is_given FROM handles WHERE is_label AND name IS NOT NULL ORDER BY id";
    rows(db, sql, [], |row| Ok((row.get(0)?, NamedBy { sender: row.get(1)?, her: true })))
}
