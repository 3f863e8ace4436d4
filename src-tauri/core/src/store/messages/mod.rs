//! Messages. One to a group or to several people has its recipients in a table of their own.

pub mod between;

use rusqlite::{Connection, Row};

use super::fingerprint::Fingerprint;
use super::sql::{change, column, each, first, insert, list, one, rows};
use crate::clock::{Time, Zone};
use crate::error::Result;
use crate::when::When;
pub use between::{page_with, tally_with};

pub struct MessageRow {
    pub fingerprint: Fingerprint,
    pub surface: String,
    pub at: Option<When>,
    pub subject: String,
    pub text: String,
    pub filing: Filing,
}

/// Whose a message is.
pub struct Filing {
    pub outgoing: bool,
    pub in_group: bool,
    /// A handle, as each recipient is.
    pub sender: Option<i64>,
    pub recipients: Vec<i64>,
    pub conversation: Option<i64>,
    /// What other messages call it, if that is not its fingerprint.
    pub reference: Option<Fingerprint>,
    pub answers: Option<Fingerprint>,
    /// False if it was filed by identifier alone, as format 1 did.
    pub sorted: bool,
}

impl Filing {
    pub fn handles(&self) -> impl Iterator<Item = i64> + '_ {
        self.sender.iter().chain(&self.recipients).copied()
    }

    fn only_recipient(&self) -> Option<i64> {
        self.recipients.first().copied().filter(|_| self.recipients.len() == 1 && !self.in_group)
    }
}

const RECORD: &str = "fingerprint, surface, at, local_at, title, body";
const FILING: &str = "outgoing, in_group, sender_id, recipient_id, conversation_id, reference, answers, sorted";

pub fn add(db: &Connection, zone: Zone, message: &MessageRow) -> Result<i64> {
    let MessageRow { fingerprint, surface, subject, text, filing, .. } = message;
    let Filing { outgoing, in_group, sender, conversation, reference, answers, sorted, .. } = filing;
    let (at, local_at) = When::columns(message.at, zone);
    let sql = format!(
        "INSERT INTO engagement_events ({RECORD}, {FILING})
         VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14)"
    );
    let recipient = filing.only_recipient();
    let row = (
        fingerprint,
        surface,
        at,
        local_at,
        subject,
        text,
        outgoing,
        in_group,
        sender,
        recipient,
        conversation,
        reference,
        answers,
        sorted,
    );
    let id = insert(db, &sql, row)?;
    add_several_recipients(db, id, filing)?;
    Ok(id)
}

fn add_several_recipients(db: &Connection, id: i64, filing: &Filing) -> Result<()> {
    if filing.only_recipient().is_none() {
        for handle in &filing.recipients {
            change(db, "INSERT INTO group_recipients (message_id, handle_id) VALUES (?1, ?2)", (id, handle))?;
        }
    }
    Ok(())
}

pub fn refile(db: &Connection, id: i64, filing: &Filing) -> Result<()> {
    let Filing { outgoing, in_group, sender, conversation, reference, answers, sorted, .. } = filing;
    let sql = format!("UPDATE engagement_events SET ({FILING}) = (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) WHERE id = ?1");
    let recipient = filing.only_recipient();
    change(db, &sql, (id, outgoing, in_group, sender, recipient, conversation, reference, answers, sorted))?;
    change(db, "DELETE FROM group_recipients WHERE message_id = ?1", [id])?;
    add_several_recipients(db, id, filing)
}

/// Each with its id, the oldest first.
pub fn for_each(db: &Connection, mut visit: impl FnMut(i64, MessageRow) -> Result<()>) -> Result<()> {
    each(db, &format!("SELECT id, {RECORD}, {FILING} FROM engagement_events ORDER BY id"), [], |row| {
        let id = row.get("id")?;
        let message = MessageRow {
            fingerprint: row.get("fingerprint")?,
            surface: row.get("surface")?,
            at: When::stored(row.get("at")?, row.get::<_, Option<String>>("local_at")?.as_deref()),
            subject: row.get("title")?,
            text: row.get("body")?,
            filing: with_several_recipients(db, id, read_filing(row)?)?,
        };
        visit(id, message)
    })
}

fn read_filing(row: &Row) -> rusqlite::Result<Filing> {
    Ok(Filing {
        outgoing: row.get("outgoing")?,
        in_group: row.get("in_group")?,
        sender: row.get("sender_id")?,
        recipients: Vec::from_iter(row.get::<_, Option<i64>>("recipient_id")?),
        conversation: row.get("conversation_id")?,
        reference: row.get("reference")?,
        answers: row.get("answers")?,
        sorted: row.get("sorted")?,
    })
}

fn with_several_recipients(db: &Connection, id: i64, mut filing: Filing) -> Result<Filing> {
    let sql = "SELECT handle_id FROM group_recipients WHERE message_id = ?1 ORDER BY id";
    filing.recipients.extend(column::<i64>(db, sql, [id])?);
    Ok(filing)
}

pub fn filing(db: &Connection, id: i64) -> Result<Filing> {
    let sql = format!("SELECT {FILING} FROM engagement_events WHERE id = ?1");
    let filing = db.prepare_cached(&sql)?.query_row([id], read_filing)?;
    with_several_recipients(db, id, filing)
}

pub fn is_sorted(db: &Connection, id: i64) -> Result<bool> {
    one(db, "SELECT sorted FROM engagement_events WHERE id = ?1", [id])
}

/// The fingerprint of its conversation.
pub fn conversation_of(db: &Connection, id: i64) -> Result<Option<Fingerprint>> {
    let sql = "SELECT (SELECT fingerprint FROM conversations WHERE id = conversation_id) FROM engagement_events WHERE id = ?1";
    one(db, sql, [id])
}

pub fn time_and_text(db: &Connection, id: i64) -> Result<(Option<When>, String)> {
    let mut statement = db.prepare_cached("SELECT at, local_at, body FROM engagement_events WHERE id = ?1")?;
    let (at, local_at, text): (_, Option<String>, _) = statement.query_row([id], |row| row.try_into())?;
    Ok((When::stored(at, local_at.as_deref()), text))
}

/// Its text, unless it is stored with another surface or time.
pub fn text_if_from(db: &Connection, zone: Zone, id: i64, surface: &str, at: Option<When>) -> Result<Option<String>> {
    let (at, local_at) = When::columns(at, zone);
    let sql =
        "SELECT body FROM engagement_events WHERE id = ?1 AND surface = ?2 AND coalesce(local_at = ?4, at = ?3, 1)";
    first(db, sql, (id, surface, at, local_at))
}

/// Whether it went to the handle with this value or alias alone. `None` if it has no recipient yet.
pub fn went_to(db: &Connection, id: i64, key: &str) -> Result<Option<bool>> {
    let is_them = "SELECT ?2 IN (value, coalesce(alias, '')) FROM handles WHERE id = recipient_id";
    one(db, &format!("SELECT iif(in_group, 0, ({is_them})) FROM engagement_events WHERE id = ?1"), (id, key))
}

/// Her messages of this instant that are called `reference`, each with its recipient as written and by name.
pub(crate) fn sent_with_reference(
    db: &Connection,
    at: Time,
    reference: Fingerprint,
) -> Result<Vec<(i64, [Option<String>; 2])>> {
    let sql = "SELECT m.id, h.written, h.name FROM engagement_events m LEFT JOIN handles h ON h.id = m.recipient_id
               WHERE m.at = ?1 AND m.reference = ?2 AND m.outgoing ORDER BY m.id";
    rows(db, sql, (at.timestamp_millis(), reference), |row| Ok((row.get(0)?, [row.get(1)?, row.get(2)?])))
}

/// The time of the latest message from one of these handles, or to it alone, among those with an id up to `newest`.
pub(crate) fn latest_with(db: &Connection, handles: &[i64], newest: i64) -> Result<Option<i64>> {
    let handles = list(handles);
    let theirs = format!("sender_id IN ({handles}) OR recipient_id IN ({handles})");
    one(db, &format!("SELECT max(+at) FROM engagement_events WHERE ({theirs}) AND +id <= ?1"), [newest])
}

/// The time of a surface's latest message that is not dated after `now`.
pub(crate) fn latest_on(db: &Connection, surface: &str, now: Time) -> Result<Option<i64>> {
    let sql = "SELECT at FROM engagement_events WHERE surface = ?1 AND at <= ?2 ORDER BY at DESC LIMIT 1";
    first(db, sql, (surface, now.timestamp_millis()))
}

pub(crate) fn latest_among(db: &Connection, ids: &[i64]) -> Result<Option<i64>> {
    let sql = "SELECT max(+at) FROM engagement_events WHERE id IN (SELECT value FROM json_each(?1))";
    one(db, sql, [serde_json::to_string(ids)?])
}

pub fn set_recipient(db: &Connection, id: i64, handle: Option<i64>) -> Result<()> {
    change(db, "UPDATE engagement_events SET recipient_id = ?2 WHERE id = ?1", (id, handle))
}

pub fn set_text(db: &Connection, id: i64, text: &str) -> Result<()> {
    change(db, "UPDATE engagement_events SET body = ?2 WHERE id = ?1", (id, text))
}
