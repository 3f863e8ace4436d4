//! How a handle stands: whose it is, on what grounds, and what sources have tied it to.

use rusqlite::{Connection, Params, Row};

use super::handles::{self, HandleRow};
use super::sql::{change, column, first, insert, list, one, rows, run};
use crate::clock::Time;
use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It has no name, and several people have its identifier.
    Nobody,
    /// The address passed mail on for the person in Reply-To, under that person's name.
    Relay,
    /// The same under a name of its own.
    Form,
}

impl Role {
    const ALL: [Self; 3] = [Self::Nobody, Self::Relay, Self::Form];

    fn name(self) -> &'static str {
        match self {
            Self::Nobody => "nobody",
            Self::Relay => "relay",
            Self::Form => "form",
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Standing {
    pub role: Option<Role>,
    /// The handle that its mail gives in Reply-To.
    pub behalf: Option<i64>,
    /// No evidence moves it.
    pub pinned: bool,
    /// Each of its messages is known to have given its name.
    pub sorted: bool,
    /// The prospect who had it until she said that they are her.
    pub was_of: Option<i64>,
}

impl Standing {
    /// Whether the handle, which has this `prospect`, is the user's own.
    pub fn is_hers(&self, prospect: Option<i64>) -> bool {
        prospect.is_none() && self.role.is_none()
    }
}

pub type StandingRow = (HandleRow, Standing);

fn read(row: &Row) -> rusqlite::Result<StandingRow> {
    let role: Option<String> = row.get(8)?;
    let standing = Standing {
        role: Role::ALL.into_iter().find(|known| role.as_deref() == Some(known.name())),
        behalf: row.get(9)?,
        pinned: row.get(10)?,
        sorted: row.get(11)?,
        was_of: row.get(12)?,
    };
    Ok((handles::read(row)?, standing))
}

fn passing(db: &Connection, filter: &str, params: impl Params) -> Result<Vec<StandingRow>> {
    let columns = handles::COLUMNS;
    let sql = format!("SELECT {columns}, role, behalf_id, pinned, sorted, was_of FROM handles WHERE {filter}");
    let mut found = rows(db, &sql, params, read)?;
    found.sort_by_key(|(handle, _)| handle.id);
    Ok(found)
}

pub fn get(db: &Connection, id: i64) -> Result<Option<StandingRow>> {
    Ok(passing(db, "id = ?1", [id])?.pop())
}

/// Every handle whose value or alias is `key`, whoever has it.
pub fn with_key(db: &Connection, key: &str) -> Result<Vec<StandingRow>> {
    passing(db, "value = ?1 OR alias = ?1", [key])
}

pub fn of_prospect(db: &Connection, prospect: i64) -> Result<Vec<StandingRow>> {
    passing(db, "prospect_id = ?1", [prospect])
}

/// Those that a surface gave, and no card.
pub fn seen(db: &Connection) -> Result<Vec<StandingRow>> {
    passing(db, "card_id IS NULL", [])
}

pub fn of_nobody(db: &Connection) -> Result<Vec<StandingRow>> {
    passing(db, "prospect_id IS NULL AND role = 'nobody'", [])
}

/// Those that are hers because she said so of this prospect.
pub fn formerly_of(db: &Connection, prospect: i64) -> Result<Vec<StandingRow>> {
    passing(db, "prospect_id IS NULL AND was_of = ?1", [prospect])
}

/// The handles whose mail gives this one in Reply-To.
pub fn writing_for(db: &Connection, id: i64) -> Result<Vec<StandingRow>> {
    passing(db, "behalf_id = ?1", [id])
}

/// The first few prospects who have this value or alias.
pub fn some_holders(db: &Connection, key: &str) -> Result<Vec<i64>> {
    let holding =
        |column: &str| format!("SELECT prospect_id FROM handles WHERE {column} = ?1 AND +prospect_id IS NOT NULL");
    column(db, &format!("{} UNION ALL {} LIMIT 8", holding("value"), holding("alias")), [key])
}

/// Whether a handle no newer than `id` has this value or alias.
pub fn any_up_to(db: &Connection, key: &str, id: i64) -> Result<bool> {
    one(db, "SELECT EXISTS (SELECT 1 FROM handles WHERE (value = ?1 OR alias = ?1) AND +id <= ?2)", (key, id))
}

/// The one handle that a surface has for this value, name and Reply-To.
pub fn exactly(db: &Connection, handle: &HandleRow, behalf: Option<i64>) -> Result<Option<StandingRow>> {
    let filter = "value = ?1 AND name IS ?2 AND +behalf_id IS ?3 AND surface IS ?4 AND +card_id IS NULL";
    let for_another = "behalf_id = ?3 AND +value = ?1 AND name IS ?2 AND surface IS ?4";
    let filter = if behalf.is_some() { for_another } else { filter };
    Ok(passing(db, filter, (&handle.value, &handle.name, behalf, &handle.surface))?.into_iter().next())
}

/// Saves a handle that a surface gave, whose `id` and `card` are ignored, and gives the new id.
pub fn add(db: &Connection, handle: &HandleRow, role: Option<Role>, behalf: Option<i64>, at: Time) -> Result<i64> {
    let HandleRow { prospect, surface, value, alias, written, name, .. } = handle;
    let sql =
        "INSERT INTO handles (prospect_id, surface, value, alias, written, name, role, behalf_id, added_at, sorted)
               VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, 1)";
    let role = role.map(Role::name);
    insert(db, sql, (prospect, surface, value, alias, written, name, role, behalf, at.timestamp_millis()))
}

pub fn place(db: &Connection, id: i64, prospect: Option<i64>, role: Option<Role>) -> Result<()> {
    change(db, "UPDATE handles SET prospect_id = ?2, role = ?3 WHERE id = ?1", (id, prospect, role.map(Role::name)))
}

pub fn pin(db: &Connection, id: i64) -> Result<()> {
    change(db, "UPDATE handles SET pinned = 1 WHERE id = ?1", [id])
}

pub fn mark_unsorted(db: &Connection, id: i64) -> Result<()> {
    change(db, "UPDATE handles SET sorted = 0 WHERE id = ?1 AND sorted", [id])
}

/// Marks it sorted if all of its messages are.
pub fn mark_sorted(db: &Connection, id: i64) -> Result<()> {
    change(db, include_str!("mark_sorted.sql"), [id])
}

/// Removes a handle that nothing points at. False if something does.
pub fn remove_if_unused(db: &Connection, id: i64) -> Result<bool> {
    Ok(run(db, include_str!("remove_if_unused.sql"), [id])? > 0)
}

/// Whether mail has gone to it and none has come from it.
pub fn is_only_written_to(db: &Connection, id: i64) -> Result<bool> {
    let sql = "SELECT surface IS 'mail' AND NOT EXISTS (SELECT 1 FROM engagement_events WHERE sender_id = ?1)
                 AND (EXISTS (SELECT 1 FROM engagement_events WHERE recipient_id = ?1)
                      OR EXISTS (SELECT 1 FROM group_recipients WHERE handle_id = ?1))
               FROM handles WHERE id = ?1";
    Ok(first(db, sql, [id])?.unwrap_or(false))
}

/// False if they were tied already.
pub fn tie(db: &Connection, one_id: i64, other_id: i64) -> Result<bool> {
    let pair = (one_id.min(other_id), one_id.max(other_id));
    // A refused insert would still use up an id.
    if one(db, "SELECT EXISTS (SELECT 1 FROM ties WHERE one_id = ?1 AND other_id = ?2)", pair)? {
        return Ok(false);
    }
    change(db, "INSERT INTO ties (one_id, other_id) VALUES (?1, ?2)", pair)?;
    Ok(true)
}

pub fn tied_to(db: &Connection, id: i64) -> Result<Vec<StandingRow>> {
    let tied =
        "id IN (SELECT other_id FROM ties WHERE one_id = ?1 UNION ALL SELECT one_id FROM ties WHERE other_id = ?1)";
    passing(db, tied, [id])
}

pub fn ties(db: &Connection) -> Result<Vec<(i64, i64)>> {
    rows(db, "SELECT one_id, other_id FROM ties ORDER BY id", [], |row| row.try_into())
}

/// Notes that these handles are hers because she said so of this prospect.
pub fn set_was_of(db: &Connection, ids: &[i64], prospect: i64) -> Result<()> {
    change(db, &format!("UPDATE handles SET was_of = ?1 WHERE id IN ({})", list(ids)), [prospect])
}

/// Gives those handles back, and drops the ones that only repeated a card.
pub fn give_back(db: &Connection, prospect: i64) -> Result<()> {
    change(db, "DELETE FROM handles WHERE prospect_id IS NULL AND was_of = ?1 AND surface IS NULL", [prospect])?;
    let sql =
        "UPDATE handles SET prospect_id = ?1, was_of = NULL, pinned = 1 WHERE prospect_id IS NULL AND was_of = ?1";
    change(db, sql, [prospect])
}
