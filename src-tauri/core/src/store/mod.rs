//! The two encrypted databases: opening, migrating and copying them. One module below per kind of record.

pub mod account;
pub mod attachments;
pub mod audit;
pub mod blocks;
pub mod chat;
pub mod coops;
mod copy;
pub mod fingerprint;
pub mod identifier;
pub(crate) mod ids;
pub mod kind;
pub mod links;
pub mod outbox;
pub mod people;
pub mod records;
pub mod search;
pub mod settings;
pub mod terms;
pub mod vault;

use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::Duration;

use rusqlite::types::FromSql;
use rusqlite::{Connection, ErrorCode, OpenFlags, Params, Row, Transaction, TransactionBehavior};

use crate::disk;
use crate::error::{Error, Result};
use crate::keys::Key;
pub(crate) use copy::copy_checked;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Database {
    Platform,
    Kyc,
}

impl Database {
    pub const BOTH: [Self; 2] = [Self::Platform, Self::Kyc];

    pub fn name(self) -> &'static str {
        match self {
            Self::Platform => "platform",
            Self::Kyc => "kyc",
        }
    }

    pub fn path(self, profile: &Path) -> PathBuf {
        profile.join(format!("{}.db", self.name()))
    }

    /// A released migration is never edited: add the next one.
    fn migrations(self) -> &'static [&'static str] {
        match self {
            Self::Platform => &[include_str!("migrations/platform-1.sql")],
            Self::Kyc => &[include_str!("migrations/kyc-1.sql")],
        }
    }
}

pub(crate) fn create(path: &Path, key: &Key) -> Result<Connection> {
    drop(disk::create_file(path)?);
    let db = connect(path, key, Duration::ZERO)?;
    db.pragma_update(None, "journal_mode", "WAL")?;
    configure(db)
}

/// `None` if the file is not under this key.
pub(crate) fn open(path: &Path, key: &Key, patience: Duration) -> Result<Option<Connection>> {
    // SQLite would take an empty file for a new database.
    if path.metadata().map_err(Error::at(path))?.len() == 0 {
        return Ok(None);
    }
    let db = connect(path, key, patience)?;
    match db.query_row("SELECT count(*) FROM sqlite_schema", [], |_| Ok(())) {
        Ok(()) => configure(db).map(Some),
        Err(error) => match error.sqlite_error() {
            Some(cause) if cause.code == ErrorCode::NotADatabase => Ok(None),
            // The log's shared index is the first thing that a full disk has no room for.
            Some(cause) if cause.extended_code == rusqlite::ffi::SQLITE_IOERR_SHMSIZE => Err(Error::DiskFull),
            _ => Err(error.into()),
        },
    }
}

fn connect(path: &Path, key: &Key, patience: Duration) -> Result<Connection> {
    static TUNED: Once = Once::new();
    // SAFETY: this option takes one integer. Once SQLite has started, the call is refused and does nothing.
    // Memory statistics put a lock round every allocation, which two threads would then fight over.
    TUNED.call_once(|| _ = unsafe { rusqlite::ffi::sqlite3_config(rusqlite::ffi::SQLITE_CONFIG_MEMSTATUS, 0) });
    let db = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    key.unlock(&db)?;
    db.execute_batch("PRAGMA cipher_log_level = NONE")?;
    db.busy_timeout(patience)?;
    Ok(db)
}

fn configure(db: Connection) -> Result<Connection> {
    // Temporary files would not be encrypted. Overwriting deleted rows buys nothing, since a commit
    // replaces the whole file and destroys its key.
    db.execute_batch(
        "PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY; PRAGMA secure_delete = OFF;
         PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA cache_size = -65536",
    )?;
    db.set_prepared_statement_cache_capacity(64);
    terms::register(&db)?;
    Ok(db)
}

pub(crate) fn migrate(db: &mut Connection, database: Database) -> Result<()> {
    apply(db, database.migrations())
}

fn apply(db: &mut Connection, migrations: &[&str]) -> Result<()> {
    if version(db)? == migrations.len() {
        return Ok(());
    }
    write(db, |tx| {
        for migration in migrations.get(version(tx)?..).ok_or(Error::Newer)? {
            tx.execute_batch(migration)?;
        }
        Ok(tx.pragma_update(None, "user_version", migrations.len() as i64)?)
    })
}

fn version(db: &Connection) -> Result<usize> {
    Ok(one::<u32>(db, "PRAGMA main.user_version", [])? as usize)
}

/// One transaction: all of `work` or none of it.
pub(crate) fn write<T>(db: &mut Connection, work: impl FnOnce(&Transaction) -> Result<T>) -> Result<T> {
    let tx = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let done = work(&tx)?;
    tx.commit()?;
    Ok(done)
}

/// Keeps every other connection out, ours or another program's, until `db` is closed.
pub(crate) fn hold_alone(db: &Connection) -> Result<()> {
    Ok(db.execute_batch("PRAGMA main.locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")?)
}

/// The one value that a query gives.
pub(crate) fn one<T: FromSql>(db: &Connection, sql: &str, params: impl Params) -> Result<T> {
    Ok(db.prepare_cached(sql)?.query_row(params, |row| row.get(0))?)
}

/// The first value that a query gives, if it gives a row.
pub(crate) fn first<T: FromSql>(db: &Connection, sql: &str, params: impl Params) -> Result<Option<T>> {
    Ok(db.prepare_cached(sql)?.query_map(params, |row| row.get(0))?.next().transpose()?)
}

pub(crate) fn column<T: FromSql>(db: &Connection, sql: &str, params: impl Params) -> Result<Vec<T>> {
    rows(db, sql, params, |row| row.get(0))
}

pub(crate) fn rows<T>(
    db: &Connection,
    sql: &str,
    params: impl Params,
    read: impl FnMut(&Row) -> rusqlite::Result<T>,
) -> Result<Vec<T>> {
    Ok(db.prepare_cached(sql)?.query_map(params, read)?.collect::<Result<_, _>>()?)
}

/// Visits rows one at a time, for results too large to hold.
pub(crate) fn each(
    db: &Connection,
    sql: &str,
    params: impl Params,
    mut visit: impl FnMut(&Row) -> Result<()>,
) -> Result<()> {
    let mut statement = db.prepare(sql)?;
    let mut rows = statement.query(params)?;
    while let Some(row) = rows.next()? {
        visit(row)?;
    }
    Ok(())
}

/// Runs a statement and gives the number of rows that it changed.
pub(crate) fn run(db: &Connection, sql: &str, params: impl Params) -> Result<usize> {
    Ok(db.prepare_cached(sql)?.execute(params)?)
}

/// Runs an `INSERT` and gives the new row's id.
pub(crate) fn insert(db: &Connection, sql: &str, params: impl Params) -> Result<i64> {
    Ok(db.prepare_cached(sql)?.insert(params)?)
}

/// A `WHERE` clause, or none for the filter `1`. Only with none does SQLite count or empty a table
/// without visiting each row.
pub(crate) fn unless_all(filter: &str) -> String {
    if filter == "1" { String::new() } else { format!(" WHERE {filter}") }
}

/// Ids as an SQL list.
pub(crate) fn list(ids: &[i64]) -> String {
    ids.iter().map(i64::to_string).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::copy::schema;
    use super::*;

    #[test]
    fn a_migration_that_fails_leaves_the_store_as_it_was() {
        let mut db = Connection::open_in_memory().unwrap();
        apply(&mut db, &["CREATE TABLE a (x)"]).unwrap();
        assert!(apply(&mut db, &["CREATE TABLE a (x)", "CREATE TABLE b (x); NONSENSE"]).is_err());
        assert_eq!((version(&db).unwrap(), schema(&db).unwrap()), (1, vec!["a".into()]));

        apply(&mut db, &["CREATE TABLE a (x)", "CREATE TABLE b (x)"]).unwrap();
        assert_eq!((version(&db).unwrap(), schema(&db).unwrap().len()), (2, 2));
    }
}
