//! Full-text search. The index is derived from the records and holds none of their text whole.

use std::sync::LazyLock;

use rusqlite::Connection;

use super::ids::Ids;
use super::kind::Kind;
use super::records::{self, Queries};
use super::sql::{change_once, column, first, list, one};
use super::terms;
use crate::error::Result;
#[doc(hidden)]
pub use crate::released::search::*;

/// A record's row in the index is its id times this, plus its kind.
const KINDS: i64 = 16;
/// No index finds the middle of a word, so only so many of each kind are read for one.
const SCANNED: i64 = 20_000;

/// SQL for the record `r`'s own text, with the names of its files.
pub fn text_of(kind: Kind) -> String {
    text_with(kind, "a.name")
}

/// The same with the text inside those files, which is all that the index holds of it.
fn whole_text_of(kind: Kind) -> String {
    text_with(kind, "concat_ws(char(10), a.name, (SELECT t.body FROM attachment_texts t WHERE t.id = a.id))")
}

/// `file` is SQL for the text of the attachment `a`.
fn text_with(kind: Kind, file: &str) -> String {
    let lines = |column: &str, from: &str| format!("(SELECT group_concat({column}, char(10)) FROM {from})");
    let files = lines(file, &format!("attachments a WHERE owner_kind = '{}' AND owner_id = r.id", kind.name()));
    let parts = match kind {
        Kind::Prospect => [
            "r.name".into(),
            lines("name", "(SELECT name FROM contact_cards WHERE prospect_id = r.id UNION SELECT name FROM handles WHERE prospect_id = r.id
                            UNION SELECT written FROM handles WHERE prospect_id = r.id) WHERE name <> r.name"),
            lines("body", "contact_notes WHERE card_id IN (SELECT id FROM contact_cards WHERE prospect_id = r.id)"),
        ]
        .join(", "),
        Kind::TourLeg => "nullif(r.title, ''), nullif(r.place, ''), nullif(r.body, '')".into(),
        _ => format!("nullif(r.title, ''), nullif(r.body, ''), {files}"),
    };
    format!("concat_ws(char(10), {parts})")
}

fn add(db: &Connection, kind: Kind, filter: &str) -> Result<()> {
    let table = kind.table();
    let text = whole_text_of(kind);
    let code = kind as i64;
    let sql = format!(
        "INSERT INTO search_index (rowid, terms) SELECT r.id * {KINDS} + {code}, index_terms({text}) FROM {table} r WHERE {filter}"
    );
    change_once(db, &sql)
}

/// Indexes the records newer than `id`, in one statement: one each would write a segment each.
pub fn add_after(db: &Connection, kind: Kind, id: i64) -> Result<()> {
    add(db, kind, &format!("r.id > {id}"))
}

/// The same for one of several large rounds. FTS5 then merges segments sixteen at a time and not four, so that it
/// writes each entry less often. Call inside a transaction, whose failure also undoes the setting.
pub(crate) fn add_round_after(db: &Connection, kind: Kind, id: i64) -> Result<()> {
    let merge_at = |segments: u8| {
        change_once(db, &format!("INSERT INTO search_index (search_index, rank) VALUES ('automerge', {segments})"))
    };
    merge_at(16)?;
    add_after(db, kind, id)?;
    merge_at(4)
}

/// Indexes these records as they now are, or not at all if they are gone.
pub fn refresh(db: &Connection, kind: Kind, ids: &[i64]) -> Result<()> {
    let rows: Vec<i64> = ids.iter().map(|id| id * KINDS + kind as i64).collect();
    db.execute(&format!("DELETE FROM search_index WHERE rowid IN ({})", list(&rows)), [])?;
    add(db, kind, &format!("r.id IN ({})", list(ids)))
}

/// Starts again from nothing.
pub fn rebuild(db: &Connection) -> Result<()> {
    db.execute("INSERT INTO search_index (search_index) VALUES ('delete-all')", [])?;
    change_once(db, "UPDATE profile SET index_outdated = 0")?;
    Kind::ALL.into_iter().try_for_each(|kind| add_after(db, kind, 0))
}

/// Leaves no term of a record that is gone, nor with `people_too` of a prospect's former text.
///
/// Deleting an entry only marks it. With anything marked, `optimize` writes the whole index afresh from
/// the entries that are left, and drops every old page with its heading. That is quicker than a
/// rebuild while few entries go.
pub fn purge(db: &Connection, people_too: bool) -> Result<()> {
    let mut stale = strays(db)?;
    if stale.len() as i64 * 10 >= one(db, "SELECT count(*) FROM search_index_docsize", [])? {
        return rebuild(db);
    }
    if people_too {
        stale.extend(column::<i64>(
            db,
            &format!("SELECT id * {KINDS} + {} FROM prospects", Kind::Prospect as i64),
            [],
        )?);
    }
    db.execute(
        "DELETE FROM search_index WHERE rowid IN (SELECT value FROM json_each(?1))",
        [serde_json::to_string(&stale)?],
    )?;
    if people_too {
        add_after(db, Kind::Prospect, 0)?;
    }
    db.execute("INSERT INTO search_index (search_index) VALUES ('optimize')", [])?;
    // If a merge was already under way, what it had written is kept, with its marks.
    if has_marks(db)? { rebuild(db) } else { Ok(()) }
}

/// FTS5 numbers its pages of tombstones from here up.
fn has_marks(db: &Connection) -> Result<bool> {
    one(db, "SELECT EXISTS (SELECT 1 FROM search_index_data WHERE id >= 1 << 53)", [])
}

/// The entries of the index that belong to no record.
pub fn strays(db: &Connection) -> Result<Vec<i64>> {
    let stored = Kind::ALL
        .iter()
        .map(|kind| Ids::of(db, &format!("SELECT id FROM {}", kind.table())))
        .collect::<Result<Vec<_>>>()?;
    let mut entries = column::<i64>(db, "SELECT id FROM search_index_docsize", [])?;
    entries.retain(|row| !stored.get((row % KINDS) as usize).is_some_and(|ids| ids.holds(row / KINDS)));
    Ok(entries)
}

/// The records that match an FTS5 expression, the last added first. A negative `limit` is none.
pub fn matching(db: &Connection, expression: &str, limit: i64) -> Result<Vec<(Kind, i64)>> {
    let sql = "SELECT rowid FROM search_index WHERE search_index MATCH ?1 ORDER BY rowid DESC LIMIT ?2";
    let found = column::<i64>(db, sql, (expression, limit))?;
    Ok(found.into_iter().filter_map(|row| Some((*Kind::ALL.get((row % KINDS) as usize)?, row / KINDS))).collect())
}

/// The records that hold every word of `text`, or a word that begins with it.
pub(crate) fn with_words(db: &Connection, text: &str, limit: i64) -> Result<Vec<(Kind, i64)>> {
    let expression = expression(text);
    if expression.is_empty() { Ok(Vec::new()) } else { matching(db, &expression, limit) }
}

/// The records that hold any of `phrases`, each of which is terms with a space between them.
pub(crate) fn with_any_phrase(db: &Connection, phrases: &[String], limit: i64) -> Result<Vec<(Kind, i64)>> {
    let quoted: Vec<String> = phrases.iter().map(|phrase| format!("\"{phrase}\"")).collect();
    matching(db, &quoted.join(" OR "), limit)
}

/// The records that hold `text` anywhere, up to `limit` of each kind. This finds punctuation and,
/// among the last added, the middle of a word.
pub(crate) fn with_text(db: &Connection, text: &str, limit: i64) -> Result<Vec<(Kind, i64)>> {
    let has_words = !expression(text).is_empty();
    let mut found = Vec::new();
    for kind in Kind::ALL {
        let after = if has_words { records::newest(db, kind.table())? - SCANNED } else { 0 };
        let sql = format!("SELECT id FROM ({}) WHERE id > {after} ORDER BY id DESC LIMIT ?2", holding(kind));
        found.extend(column::<i64>(db, &sql, (text.trim(), limit))?.into_iter().map(|id| (kind, id)));
    }
    Ok(found)
}

/// SQL for the `id` of each record that holds the text `?1` anywhere.
fn holding(kind: Kind) -> String {
    let holds = |text: &str| format!("instr(lower({text}), lower(?1))");
    // Reading each table through is several times quicker than gathering each record's text.
    if kind != Kind::Prospect {
        let elsewhere = if kind == Kind::TourLeg {
            holds("place")
        } else {
            let files = format!("attachments WHERE owner_kind = '{}' AND {}", kind.name(), holds("name"));
            format!("+id IN (SELECT owner_id FROM {files})")
        };
        return format!("SELECT id FROM {} WHERE {} OR {} OR {elsewhere}", kind.table(), holds("body"), holds("title"));
    }
    format!(
        "SELECT prospect_id AS id FROM contact_cards WHERE {name} OR id IN (SELECT card_id FROM contact_notes WHERE {})
         UNION SELECT prospect_id FROM handles WHERE {name} OR {}",
        holds("body"),
        holds("written"),
        name = holds("name")
    )
}

/// Terms hold no quotes, so the user's text cannot become query syntax.
fn expression(text: &str) -> String {
    let phrases = text.split_whitespace().map(terms::words).filter(|words| !words.is_empty());
    phrases.map(|words| format!("\"{words}\"*")).collect::<Vec<_>>().join(" ")
}

/// [`with_words`] for prospects alone.
pub(crate) fn prospects_with_words(db: &Connection, text: &str) -> Result<Vec<i64>> {
    let expression = expression(text);
    if expression.is_empty() { Ok(Vec::new()) } else { prospects_matching(db, &expression) }
}

/// Whole words only, which is far quicker than their beginnings.
pub(crate) fn prospects_with_any_word<'a>(
    db: &Connection,
    words: impl IntoIterator<Item = &'a str>,
) -> Result<Vec<i64>> {
    let folded = words.into_iter().map(terms::words).filter(|word| !word.is_empty());
    let phrases: Vec<String> = folded.map(|word| format!("\"{word}\"")).collect();
    if phrases.is_empty() { Ok(Vec::new()) } else { prospects_matching(db, &phrases.join(" OR ")) }
}

/// [`matching`] for prospects alone.
pub(crate) fn prospects_matching(db: &Connection, expression: &str) -> Result<Vec<i64>> {
    let code = Kind::Prospect as i64;
    let sql =
        format!("SELECT rowid / {KINDS} FROM search_index WHERE search_index MATCH ?1 AND rowid % {KINDS} = {code}");
    column(db, &sql, [expression])
}

/// Empty if the record is gone.
pub fn text_by_id(db: &Connection, kind: Kind, id: i64) -> Result<String> {
    static QUERIES: LazyLock<Queries> = LazyLock::new(|| queries_by_id(text_of));
    Ok(first(db, &QUERIES[kind as usize], [id])?.unwrap_or_default())
}

/// The same with the text inside its files.
pub(crate) fn whole_text_by_id(db: &Connection, kind: Kind, id: i64) -> Result<String> {
    static QUERIES: LazyLock<Queries> = LazyLock::new(|| queries_by_id(whole_text_of));
    Ok(first(db, &QUERIES[kind as usize], [id])?.unwrap_or_default())
}

fn queries_by_id(text: fn(Kind) -> String) -> Queries {
    Kind::ALL.map(|kind| format!("SELECT {} FROM {} r WHERE id = ?1", text(kind), kind.table()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deleted_entry_is_marked_until_the_index_is_written_afresh() {
        crate::store::start_sqlite();
        let db = Connection::open_in_memory().unwrap();
        db.execute_batch(include_str!("migrations/platform-1.sql")).unwrap();
        db.execute_batch("WITH n (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n LIMIT 99) INSERT INTO search_index (rowid, terms) SELECT id, 'a' FROM n").unwrap();
        let marked = [
            "SELECT 1",
            "DELETE FROM search_index WHERE rowid = 1",
            "INSERT INTO search_index (search_index) VALUES ('optimize')",
        ];
        assert_eq!(marked.map(|sql| db.execute_batch(sql).is_ok() && has_marks(&db).unwrap()), [false, true, false]);
    }
}
