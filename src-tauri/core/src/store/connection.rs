//! Opening an encrypted database.

use std::path::Path;
use std::sync::Once;
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::terms;
use crate::disk;
use crate::error::{Error, Result};
use crate::keys::Key;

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

/// Call before opening any connection. SQLite counts as started before SQLCipher has set itself up, so a second thread
/// that came in between would have its key refused.
pub(crate) fn start_sqlite() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        // Memory statistics put a lock round every allocation, which two threads would then fight over.
        // SAFETY: this option takes one integer. Once SQLite has started, the call is refused and does nothing.
        _ = unsafe { rusqlite::ffi::sqlite3_config(rusqlite::ffi::SQLITE_CONFIG_MEMSTATUS, 0) };
        // SAFETY: it takes no arguments. If it fails, so does opening the connection.
        _ = unsafe { rusqlite::ffi::sqlite3_initialize() };
    });
}

fn connect(path: &Path, key: &Key, patience: Duration) -> Result<Connection> {
    start_sqlite();
    let db = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    // An SQL error would quote the statement, and so the key.
    db.pragma_update(None, "key", key.for_sqlcipher().as_str())
        .map_err(|_| Error::Keys("The key was refused.".into()))?;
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
    db.set_prepared_statement_cache_capacity(128);
    // Or a statement on a table with a partial index is planned again whenever it is given new values.
    db.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    terms::register(&db)?;
    Ok(db)
}

/// Keeps every other connection out, ours or another program's, until `db` is closed.
pub(crate) fn hold_alone(db: &Connection) -> Result<()> {
    Ok(db.execute_batch("PRAGMA main.locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")?)
}

/// Runs `work` while another thread syncs what the open transaction has written to the log so far. That commits
/// nothing, and leaves the commit less to wait for.
pub(crate) fn while_syncing_log(db: &Connection, work: impl FnOnce() -> Result<()>) -> Result<()> {
    // Closing a file drops the process's locks on it, and SQLite holds none on this one.
    let Some(log) = db.path().map(|path| disk::with_suffix(Path::new(path), "-wal")) else { return work() };
    disk::meanwhile(|| disk::sync_file(&log), work)
}

/// Runs `work` inside a transaction that is already open, and undoes it alone if it fails.
///
/// The inner result is the work's, and the outer one the store's.
pub(crate) fn undo_on_failure<T>(db: &Connection, work: impl FnOnce() -> Result<T>) -> Result<Result<T>> {
    db.execute_batch("SAVEPOINT part")?;
    let done = work();
    // A full disk may have rolled back the whole transaction, and the savepoint with it.
    if done.is_err() && db.is_autocommit() {
        return done.map(Ok);
    }
    if done.is_err() {
        db.execute_batch("ROLLBACK TO part")?;
    }
    db.execute_batch("RELEASE part")?;
    Ok(done)
}

#[cfg(test)]
mod tests {
    use rusqlite::StatementStatus;

    use super::*;

    #[test]
    fn a_statement_is_planned_once_whatever_values_it_is_given() {
        start_sqlite();
        let db = configure(Connection::open_in_memory().unwrap()).unwrap();
        db.execute_batch("CREATE TABLE t (kind TEXT); CREATE INDEX some ON t (kind) WHERE kind = 'a'").unwrap();
        let mut statement = db.prepare("SELECT 1 FROM t WHERE kind = ?1").unwrap();
        for kind in ["a", "b", "c"] {
            statement.exists([kind]).unwrap();
        }
        assert_eq!(statement.get_status(StatementStatus::RePrepare), 0);
    }
}
