//! Who is who. A prospect is a set of contact cards and handles, and messages point at handles, so
//! merging or splitting people moves no message.

use rusqlite::{Connection, Row};

use super::fingerprint::Fingerprint;
use super::identifier::Identifier;
use super::kind::Kind;
use super::{column, insert, list, rows, run, search};
use crate::clock::Time;
use crate::error::Result;

#[derive(Debug, Clone)]
pub struct Handle {
    pub id: i64,
    /// `None` for the user's own.
    pub prospect: Option<i64>,
    pub card: Option<i64>,
    pub surface: Option<String>,
    pub identifier: Identifier,
    pub name: Option<String>,
}

const COLUMNS: &str = "id, prospect_id, card_id, surface, value, alias, written, name";

fn handle(row: &Row) -> rusqlite::Result<Handle> {
    let identifier = Identifier { value: row.get(4)?, alias: row.get(5)?, written: row.get(6)? };
    Ok(Handle {
        id: row.get(0)?,
        prospect: row.get(1)?,
        card: row.get(2)?,
        surface: row.get(3)?,
        identifier,
        name: row.get(7)?,
    })
}

/// The handles that pass an SQL filter, the oldest first.
pub fn handles(db: &Connection, filter: &str) -> Result<Vec<Handle>> {
    rows(db, &format!("SELECT {COLUMNS} FROM handles WHERE {filter} ORDER BY id"), [], handle)
}

/// Every handle that is this identifier, however it was written, the oldest first.
pub fn matching(db: &Connection, identifier: &Identifier) -> Result<Vec<Handle>> {
    let sql = format!("SELECT {COLUMNS} FROM handles WHERE value = ?1 OR alias = ?1");
    let mut found = Vec::new();
    for probe in identifier.probes() {
        found.extend(rows(db, &sql, [probe], handle)?);
    }
    found.sort_by_key(|handle| handle.id);
    Ok(found)
}

/// Saves `handle`, whose `id` is ignored.
pub(crate) fn add_handle(db: &Connection, handle: &Handle, at: Time) -> Result<i64> {
    let Handle { prospect, card, surface, identifier: Identifier { value, alias, written }, name, .. } = handle;
    let sql = "INSERT INTO handles (prospect_id, card_id, surface, value, alias, written, name, added_at)
               VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)";
    insert(db, sql, (prospect, card, surface, value, alias, written, name, at.timestamp_millis()))
}

pub(crate) fn add_prospect(db: &Connection, fingerprint: Fingerprint) -> Result<i64> {
    insert(db, "INSERT INTO prospects (fingerprint) VALUES (?1)", [fingerprint])
}

/// The name on each of the person's cards.
pub fn card_names(db: &Connection, prospect: i64) -> Result<Vec<Option<String>>> {
    column(db, "SELECT name FROM contact_cards WHERE prospect_id = ?1", [prospect])
}

/// Makes `from` part of `into`.
pub(crate) fn merge(db: &Connection, into: i64, from: i64) -> Result<()> {
    for table in ["handles", "contact_cards", "coop_reports", "queued_sends"] {
        run(db, &format!("UPDATE {table} SET prospect_id = ?1 WHERE prospect_id = ?2"), (into, from))?;
    }
    for (table, pointer) in [("memory_sources", "source"), ("queued_sends", "about")] {
        let sql =
            format!("UPDATE {table} SET {pointer}_id = ?1 WHERE {pointer}_kind = 'prospect' AND {pointer}_id = ?2");
        run(db, &sql, (into, from))?;
    }
    // Audit rows cannot be pointed elsewhere, so the erasure follows this trail to find them.
    run(db, "UPDATE former_prospects SET prospect_id = ?1 WHERE prospect_id = ?2", (into, from))?;
    leave_trail(db, into, from)?;
    run(db, "DELETE FROM prospects WHERE id = ?1", [from]).map(drop)
}

/// Notes that what was recorded about `former` may be about `prospect`.
pub(crate) fn leave_trail(db: &Connection, prospect: i64, former: i64) -> Result<()> {
    let sql = "INSERT INTO former_prospects (prospect_id, former_id, fingerprint) SELECT ?1, id, fingerprint FROM prospects WHERE id = ?2";
    run(db, sql, (prospect, former)).map(drop)
}

/// The person who has, or had before a merge, this fingerprint.
pub fn by_fingerprint(db: &Connection, fingerprint: Fingerprint) -> Result<Option<i64>> {
    let sql = "SELECT id FROM prospects WHERE fingerprint = ?1 UNION ALL SELECT prospect_id FROM former_prospects WHERE fingerprint = ?1";
    super::first(db, sql, [fingerprint])
}

/// Marks these handles as the user's own, and gives the people who had them. Someone who was nothing
/// but those handles was her all along, and stops being a prospect.
pub(crate) fn make_own(db: &Connection, handles: &[i64]) -> Result<Vec<i64>> {
    let filter = format!("id IN ({}) AND card_id IS NULL AND prospect_id IS NOT NULL", list(handles));
    let owners = column(db, &format!("SELECT DISTINCT prospect_id FROM handles WHERE {filter}"), [])?;
    db.execute(&format!("UPDATE handles SET prospect_id = NULL WHERE {filter}"), [])?;
    let holders = ["handles", "contact_cards", "coop_reports", "queued_sends", "former_prospects"];
    let unheld = holders.map(|table| format!("NOT EXISTS (SELECT 1 FROM {table} WHERE prospect_id = prospects.id)"));
    let sql = format!(
        "DELETE FROM prospects WHERE id IN ({}) AND {}
         AND NOT EXISTS (SELECT 1 FROM memory_sources WHERE source_kind = 'prospect' AND source_id = prospects.id)
         AND NOT EXISTS (SELECT 1 FROM queued_sends WHERE about_kind = 'prospect' AND about_id = prospects.id)",
        list(&owners),
        unheld.join(" AND ")
    );
    db.execute(&sql, [])?;
    Ok(owners)
}

/// Derives these people's names and search entries again.
pub(crate) fn refresh(db: &Connection, ids: &[i64]) -> Result<()> {
    rename(db, &format!("id IN ({})", list(ids)))?;
    search::refresh(db, Kind::Prospect, ids)
}

/// A name that the user typed comes first, then a card's, then a surface's.
pub(crate) fn rename(db: &Connection, filter: &str) -> Result<()> {
    let sql = format!(
        "UPDATE prospects SET name = coalesce(
           (SELECT name FROM contact_cards WHERE prospect_id = prospects.id AND name IS NOT NULL ORDER BY typed DESC, id),
           (SELECT coalesce(name, written) FROM handles WHERE prospect_id = prospects.id ORDER BY name IS NULL, id),
           'No name')
         WHERE {filter}"
    );
    Ok(db.execute(&sql, []).map(drop)?)
}
