//! Records of every kind in the one shape that lists show.

use std::sync::LazyLock;

use rusqlite::Connection;
use serde::Serialize;
use ts_rs::TS;

use super::attachments::{self, FileView};
use super::kind::{Kind, surface_label};
use super::paging::Listing;
use super::sql::{column, count, list, one, rows};
use crate::clock::{Zone, from_ms};
use crate::error::Result;
use crate::when::When;
use crate::wording;

pub const PAGE: i64 = 100;

/// One for each kind, in the order of [`Kind::ALL`].
pub(super) type Queries = [String; Kind::ALL.len()];

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[ts(rename = "StoredRecord")]
pub struct Record {
    /// `None` for a row that only hangs on a record, such as an attachment.
    pub kind: Option<Kind>,
    pub id: i64,
    /// RFC 3339.
    pub at: Option<String>,
    /// The date as it is shown.
    pub when: Option<String>,
    pub surface: Option<String>,
    /// A message's sender and recipient, or a tour leg's place.
    pub byline: String,
    pub outgoing: bool,
    pub title: String,
    pub text: String,
    pub attachments: Vec<FileView>,
}

/// Part of a list, [`PAGE`] long at most.
#[derive(Debug, Serialize, TS)]
pub struct Page<T> {
    pub items: Vec<T>,
    pub total: i64,
}

/// The records of `kind` that pass an SQL filter: people by name, the rest newest first.
pub fn page(db: &Connection, zone: Zone, kind: Kind, filter: &str, offset: i64) -> Result<Page<Record>> {
    let table = kind.table();
    let listed = listed(kind, filter);
    let filter = listed.as_str();
    let total = count(db, table, filter)?;
    // Skipped rows are still read, so a page in the second half is counted from the end.
    let from_end = offset > total / 2;
    let limit = if from_end { PAGE.min(total - offset).max(0) } else { PAGE };
    let offset = if from_end { (total - offset - PAGE).max(0) } else { offset };
    let (key, rising) = if kind == Kind::Prospect { ("name COLLATE NOCASE", !from_end) } else { ("at", from_end) };
    let mut ids = Listing { table, filter, key, rising }.ids(db, limit, offset)?;
    if from_end {
        ids.reverse();
    }
    Ok(Page {
        items: ids.into_iter().filter_map(|id| get(db, zone, kind, id).transpose()).collect::<Result<_>>()?,
        total,
    })
}

/// Whoever she has said is her is no prospect.
fn listed(kind: Kind, filter: &str) -> String {
    match kind {
        Kind::Prospect => format!("({filter}) AND id NOT IN (SELECT id FROM prospects WHERE is_her)"),
        _ => filter.into(),
    }
}

pub(crate) fn page_of_all(db: &Connection, zone: Zone, kind: Kind, offset: i64) -> Result<Page<Record>> {
    page(db, zone, kind, "1", offset)
}

pub(crate) fn page_among(db: &Connection, zone: Zone, kind: Kind, ids: &[i64], offset: i64) -> Result<Page<Record>> {
    page(db, zone, kind, &format!("id IN ({})", list(ids)), offset)
}

/// Rows that are not records in their own right, each as the one line of text that `summary` gives.
pub(super) fn summaries(
    db: &Connection,
    table: &str,
    summary: &str,
    filter: &str,
    offset: i64,
) -> Result<Page<Record>> {
    let sql =
        format!("SELECT id, coalesce({summary}, '') FROM {table} WHERE {filter} ORDER BY id DESC LIMIT ?1 OFFSET ?2");
    let items =
        rows(db, &sql, (PAGE, offset), |row| Ok(Record { id: row.get(0)?, text: row.get(1)?, ..Record::default() }))?;
    Ok(Page { items, total: count(db, table, filter)? })
}

pub fn get(db: &Connection, zone: Zone, kind: Kind, id: i64) -> Result<Option<Record>> {
    static QUERIES: LazyLock<Queries> = LazyLock::new(|| {
        Kind::ALL
            .map(|kind| format!("SELECT {} FROM {} r WHERE {}", columns(kind), kind.table(), listed(kind, "id = ?1")))
    });
    let found = rows(db, &QUERIES[kind as usize], [id], |row| {
        let at: Option<i64> = row.get(0)?;
        let local: Option<String> = row.get(1)?;
        let until: Option<String> = row.get(7)?;
        let show = |when: When| wording::when(when, zone);
        let mut when = When::stored(at, local.as_deref()).map(show);
        if let (Some(start), Some(end)) = (&mut when, When::stored(None, until.as_deref()).map(show))
            && *start != end
        {
            *start = format!("{start} to {end}");
        }
        Ok(Record {
            kind: Some(kind),
            id,
            at: at.map(|at| When::Instant(from_ms(at)).to_string()),
            when,
            surface: row.get::<_, Option<String>>(2)?.as_deref().map(surface_label),
            byline: row.get(3)?,
            outgoing: row.get(4)?,
            title: row.get(5)?,
            text: row.get(6)?,
            attachments: Vec::new(),
        })
    })?;
    let with_files = |record| Ok(Record { attachments: attachments::of(db, kind.name(), id)?, ..record });
    found.into_iter().next().map(with_files).transpose()
}

/// SQL for: at, local time, surface, byline, outgoing, title, text, end.
fn columns(kind: Kind) -> String {
    let who = |handle: &str| {
        format!(
            "(SELECT coalesce((SELECT name FROM prospects WHERE id = h.prospect_id), iif(role IS NULL, 'You', written))
              FROM handles h WHERE h.id = {handle})"
        )
    };
    match kind {
        Kind::Prospect => "NULL, NULL, NULL, '', 0, name, coalesce((SELECT group_concat(written, ' · ') FROM
             (SELECT written FROM handles WHERE prospect_id = r.id AND written <> r.name AND role IS NULL GROUP BY value ORDER BY min(id))), ''), NULL"
            .into(),
        Kind::Message => {
            let outgoing = "(outgoing OR EXISTS (SELECT 1 FROM handles WHERE id = sender_id AND prospect_id IS NULL AND role IS NULL))";
            let from = format!("CASE WHEN {outgoing} THEN 'You' ELSE coalesce({}, 'Unknown') END", who("r.sender_id"));
            let several = "in_group OR EXISTS (SELECT 1 FROM group_recipients WHERE message_id = r.id)";
            let recipient = format!("iif({outgoing}, coalesce(r.with_id, r.recipient_id), r.recipient_id)");
            let to = format!("CASE WHEN {several} THEN 'a group' ELSE nullif({}, 'You') END", who(&recipient));
            format!("at, local_at, surface, concat_ws(' to ', {from}, {to}), {outgoing}, title, body, NULL")
        }
        Kind::TourLeg => "at, local_at, NULL, place, 0, title, body, until".into(),
        Kind::JournalEntry => "at, local_at, NULL, '', 0, title, body, NULL".into(),
        Kind::Post | Kind::Plan | Kind::Persona => "at, local_at, surface, '', 0, title, body, NULL".into(),
    }
}

/// The highest id that a row of `table` has, or 0.
pub fn newest(db: &Connection, table: &str) -> Result<i64> {
    one(db, &format!("SELECT coalesce(max(id), 0) FROM {table}"), [])
}

/// How many records `table` has.
pub(crate) fn total(db: &Connection, table: &str) -> Result<i64> {
    let hers = if table == Kind::Prospect.table() { count(db, table, "is_her")? } else { 0 };
    Ok(count(db, table, "1")? - hers)
}

/// How many of its rows are newer than `id`.
pub(crate) fn total_after(db: &Connection, table: &str, id: i64) -> Result<i64> {
    one(db, &format!("SELECT count(*) FROM {table} WHERE id > ?1"), [id])
}

/// The id of every surface that some row names.
pub(crate) fn surfaces(db: &Connection) -> Result<Vec<String>> {
    let tables = ["content_posts", "content_plans", "personas", "queued_sends", "handles"];
    let each = tables.map(|table| format!("SELECT DISTINCT surface FROM {table} WHERE surface IS NOT NULL"));
    column(db, &format!("{} UNION {}", include_str!("surfaces_of_messages.sql"), each.join(" UNION ")), [])
}
