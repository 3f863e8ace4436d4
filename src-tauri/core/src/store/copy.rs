//! Writing a database's live rows, and nothing that lies between them, to a new file under a new key.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use rusqlite::Connection;

use super::connection::open;
use super::migrations::{schema, version};
use super::sql::{column, one};
use crate::disk;
use crate::error::{Error, Result};
use crate::keys::Key;

/// The rows of each table.
type Counts<'t> = BTreeMap<&'t str, i64>;

/// Copies `db` to a new file under `key`, syncs it, and opens it again to check it.
pub(crate) fn copy_checked(db: &mut Connection, to: &Path, key: &Key) -> Result<()> {
    export(db, to, key)?;
    let tables = tables(db)?;
    let counts = tables.iter().map(|table| Ok((table.as_str(), count(db, table)?))).collect::<Result<Counts>>()?;
    let names = schema(db)?;
    db.execute_batch("PRAGMA shrink_memory")?;

    let settle_both = move || {
        // Closing `db` would otherwise have to do this.
        db.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?;
        disk::sync_file(to)
    };
    let (copy, found) = disk::meanwhile(settle_both, || read_back(to, key, &tables))?;
    if found != counts {
        return Err(unusable("does not hold the same records"));
    }
    if schema(&copy)? != names {
        return Err(unusable("does not have the same tables"));
    }
    switch_to_log(&copy)?;
    copy.close().map_err(|(_, error)| error)?;
    disk::sync_file(to)
}

fn unusable(why: &str) -> Error {
    Error::Damaged(format!("The new copy of the store {why}. The old one was kept."))
}

fn export(db: &Connection, to: &Path, key: &Key) -> Result<()> {
    drop(disk::create_file(to)?);
    let path = to.to_str().ok_or_else(|| unusable("needs a folder whose name is valid Unicode"))?;
    db.execute("ATTACH ?1 AS next KEY ?2", (path, key.for_sqlcipher().as_str()))?;
    // A copy that is cut short is thrown away, so it needs no journal.
    db.execute_batch("PRAGMA foreign_keys = OFF; PRAGMA next.journal_mode = OFF; PRAGMA next.synchronous = OFF")?;
    db.query_row("SELECT sqlcipher_export('next')", [], |_| Ok(())).map_err(|error| {
        // The function reports every failure under the general code.
        if error.to_string().contains("disk is full") { Error::DiskFull } else { error.into() }
    })?;
    db.pragma_update(Some("next"), "user_version", version(db)? as i64)?;
    Ok(db.execute_batch("DETACH next")?)
}

/// Checks and counts each table of the copy at `path`, and gives the only connection to it that is left.
///
/// That takes nearly as long as writing it, so two threads share out the tables.
fn read_back<'t>(path: &Path, key: &Key, tables: &'t [String]) -> Result<(Connection, Counts<'t>)> {
    let reopen = || open(path, key, Duration::ZERO)?.ok_or_else(|| unusable("does not open"));
    let next = AtomicUsize::new(0);
    let check_a_share = |copy: &Connection| {
        let mut counts = BTreeMap::new();
        while let Some(table) = tables.get(next.fetch_add(1, Ordering::Relaxed)) {
            if one::<String>(copy, &format!("PRAGMA quick_check('{table}')"), [])? != "ok" {
                return Err(unusable("is damaged"));
            }
            counts.insert(table.as_str(), count(copy, table)?);
        }
        Ok(counts)
    };
    std::thread::scope(|threads| {
        let other = threads.spawn(|| check_a_share(&reopen()?));
        let copy = reopen()?;
        let mut counts = check_a_share(&copy)?;
        counts.extend(other.join().map_err(|_| unusable("could not be checked"))??);
        Ok((copy, counts))
    })
}

/// A copy that fails here is thrown away, so this needs no journal, and the caller syncs it.
fn switch_to_log(copy: &Connection) -> Result<()> {
    copy.execute_batch("PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF")?;
    // It writes only after it has given its row, so a failure shows only to whoever asks for the next.
    let modes: Vec<String> = column(copy, "PRAGMA journal_mode = WAL", [])?;
    if modes == ["wal"] { Ok(()) } else { Err(unusable("cannot keep a log")) }
}

/// Lets go of the file that a failed [`copy_checked`] may still have attached.
pub(crate) fn abandon_copy(db: &Connection) {
    // It fails only if nothing is attached.
    let _ = db.execute_batch("DETACH next");
}

/// The largest first, as far as that is known.
fn tables(db: &Connection) -> Result<Vec<String>> {
    let sql = "SELECT name FROM main.sqlite_schema WHERE type = 'table' ORDER BY name <> 'engagement_events', name <> 'search_index'";
    column(db, sql, [])
}

fn count(db: &Connection, table: &str) -> Result<i64> {
    let table = if table == "search_index" { "search_index_docsize" } else { table };
    one(db, &format!("SELECT count(*) FROM main.\"{table}\""), [])
}
