//! Conversations and their participants, who are handles.

use rusqlite::Connection;

use super::fingerprint::Fingerprint;
use super::sql::{change, column, insert, list, one, rows};
use crate::error::Result;

pub struct ConversationRow {
    pub id: i64,
    pub fingerprint: Fingerprint,
    pub name: Option<String>,
    pub is_group: bool,
}

/// The oldest first.
pub fn all(db: &Connection) -> Result<Vec<ConversationRow>> {
    rows(db, "SELECT id, fingerprint, name, is_group FROM conversations ORDER BY id", [], |row| {
        Ok(ConversationRow { id: row.get(0)?, fingerprint: row.get(1)?, name: row.get(2)?, is_group: row.get(3)? })
    })
}

pub fn add(db: &Connection, fingerprint: Fingerprint, surface: &str, is_group: bool) -> Result<i64> {
    let sql = "INSERT INTO conversations (fingerprint, surface, is_group) VALUES (?1, ?2, ?3)";
    insert(db, sql, (fingerprint, surface, is_group))
}

/// Names a group that has no name yet.
pub fn name(db: &Connection, id: i64, name: &str) -> Result<()> {
    change(db, "UPDATE conversations SET name = ?2 WHERE id = ?1 AND is_group AND name IS NULL", (id, name))
}

/// Notes that one of its messages may not say whom it is with.
pub fn mark_loose(db: &Connection, id: i64) -> Result<()> {
    change(db, "UPDATE conversations SET is_loose = 1 WHERE id = ?1 AND NOT is_loose", [id])
}

pub fn add_participant(db: &Connection, id: i64, handle: i64) -> Result<()> {
    change(db, "INSERT OR IGNORE INTO participants (conversation_id, handle_id) VALUES (?1, ?2)", (id, handle))
}

/// Gives one handle's part in a conversation to another.
pub fn replace_participant(db: &Connection, id: i64, old: i64, new: i64) -> Result<()> {
    let statements = include_str!("replace_participant.sql").split(';');
    statements.filter(|sql| !sql.trim().is_empty()).try_for_each(|sql| change(db, sql, (id, old, new)))
}

pub fn participants(db: &Connection, id: i64) -> Result<Vec<i64>> {
    column(db, "SELECT handle_id FROM participants WHERE conversation_id = ?1 ORDER BY id", [id])
}

/// Whether it is stored, with anyone in it but her.
pub fn has_others(db: &Connection, fingerprint: Fingerprint) -> Result<bool> {
    let sql = "SELECT EXISTS (
                 SELECT 1 FROM conversations c JOIN participants p ON p.conversation_id = c.id
                   JOIN handles h ON h.id = p.handle_id
                 WHERE c.fingerprint = ?1 AND (h.prospect_id IS NOT NULL OR h.role IS NOT NULL))";
    one(db, sql, [fingerprint])
}

/// The groups that these people are in.
pub fn groups_of(db: &Connection, picked: &[i64]) -> Result<Vec<i64>> {
    column(db, &include_str!("groups_of.sql").replace("{people}", &list(picked)), [])
}

/// How many of its messages are dated between two times on the wall, both included.
pub fn messages_between(db: &Connection, id: i64, first: &str, last: &str) -> Result<i64> {
    let sql = "SELECT count(*) FROM engagement_events WHERE conversation_id = ?1 AND local_at BETWEEN ?2 AND ?3";
    one(db, sql, (id, first, last))
}

/// Gives her messages that name no recipient the one other person in their conversation, if there is just one.
pub fn address_loose_messages(db: &Connection) -> Result<()> {
    change(db, include_str!("address_loose_messages.sql"), [])
}

/// Each side of each chat of two on a surface, as the chat and the handle.
pub fn sides(db: &Connection, surface: &str) -> Result<Vec<(i64, i64)>> {
    let sql = "SELECT c.id, p.handle_id FROM conversations c JOIN participants p ON p.conversation_id = c.id
               WHERE c.surface = ?1 AND NOT c.is_group
                 AND (SELECT count(*) FROM participants WHERE conversation_id = c.id) = 2";
    rows(db, sql, [surface], |row| row.try_into())
}
