//! The statements of a commit: fixing which rows go, and dropping them.

use rusqlite::Connection;

use super::audit;
use super::declaration::{Effect, PLACES, Place, Rule, ScopeKind};
use super::selection::RowsInScope;
use super::sql::{change, change_once, count, first, one, rows, unless_all};
use crate::clock::Time;
use crate::error::{Error, Result};

/// Sets a connection up for dropping much of the store.
pub fn prepare(db: &Connection) -> Result<()> {
    // Checked row by row, links cost more than all the rest. The verification checks them once.
    db.pragma_update(None, "foreign_keys", false)?;
    // A page that a large drop changes is encrypted again each time that it is pushed out of the cache.
    db.pragma_update(None, "cache_size", -140_000)?;
    db.pragma_update(None, "wal_autocheckpoint", 0)?;
    Ok(())
}

/// No transaction of `work` waits for the disk. Each is still whole or not at all, and none outlasts an earlier one.
pub fn without_syncing(db: &mut Connection, work: impl FnOnce(&mut Connection) -> Result<()>) -> Result<()> {
    db.pragma_update(None, "synchronous", "NORMAL")?;
    let done = work(db);
    db.pragma_update(None, "synchronous", "FULL")?;
    done
}

/// Writes down which rows of `place` go, since its rule reads other tables that are about to change.
/// False if none does.
pub fn fix_targets(db: &Connection, rows: &RowsInScope, place: &Place, erasure: i64) -> Result<bool> {
    let table = place.table;
    let Some(ids) = rows.ids(place) else {
        return one(db, &format!("SELECT EXISTS (SELECT 1 FROM {table} WHERE {})", place.pending()), []);
    };
    let mut ids: Vec<i64> = ids.iter().collect();
    if table == "agent_actions" {
        ids.extend(audit::of_erasure(db, erasure)?);
    }
    if ids.is_empty() {
        return Ok(false);
    }
    change(db, "INSERT INTO erasure_targets (place, ids) VALUES (?1, ?2)", (table, serde_json::to_string(&ids)?))?;
    Ok(true)
}

/// What loses one of its people must not pass for another's alone, in a later import or erasure.
pub fn keep_groups(db: &Connection, rows: &RowsInScope) -> Result<()> {
    let losing = format!("SELECT message_id FROM group_recipients WHERE {}", rows.filter_of("group_recipients"));
    let going = rows.filter_of("engagement_events");
    change_once(db, &format!("UPDATE engagement_events SET in_group = 1 WHERE id IN ({losing}) AND NOT {going}"))?;

    let losing = format!("SELECT conversation_id FROM participants WHERE {}", rows.filter_of("participants"));
    let going = rows.filter_of("conversations");
    change_once(
        db,
        &format!("UPDATE conversations SET is_group = 1 WHERE is_loose AND id IN ({losing}) AND NOT {going}"),
    )?;

    let going = rows.filter_of("handles");
    let values = format!("SELECT value FROM handles WHERE {going}");
    change_once(db, &format!("UPDATE handles SET pinned = 1 WHERE role = 'nobody' AND value IN ({values})"))?;
    let reply_tos = format!("SELECT behalf_id FROM handles WHERE behalf_id IS NOT NULL AND {going}");
    change_once(db, &format!("UPDATE handles SET pinned = 1 WHERE role = 'nobody' AND id IN ({reply_tos})"))?;
    let replying_to_them = format!("behalf_id IN (SELECT id FROM handles WHERE {going}) AND NOT {going}");
    change_once(db, &format!("UPDATE handles SET behalf_id = NULL WHERE {replying_to_them}"))
}

/// Drops or blanks the rows that [`fix_targets`] chose, and gives their number.
pub fn erase(db: &Connection, place: &Place, scope: ScopeKind, now: Time) -> Result<i64> {
    let table = place.table;
    let filter = if place.rule_for(scope) == Rule::All {
        place.pending().to_owned()
    } else {
        let fixed = format!("SELECT value FROM json_each((SELECT ids FROM erasure_targets WHERE place = '{table}'))");
        format!("id IN ({fixed}) AND {}", place.pending())
    };
    let statement = match place.effect {
        Effect::Blank { set, .. } => {
            format!("UPDATE {table} SET {}", set.replace("{now}", &now.timestamp_millis().to_string()))
        }
        _ => format!("DELETE FROM {table}"),
    };
    let fixed: Option<i64> = first(db, "SELECT json_array_length(ids) FROM erasure_targets WHERE place = ?1", [table])?;
    let visits_many = match fixed {
        Some(fixed) => fixed * 3 >= count(db, table, "1")?,
        // A table that is emptied whole is not visited row by row.
        None => filter != "1",
    };
    let run = || Ok(db.execute(&format!("{statement}{}", unless_all(&filter)), [])? as i64);
    let erased = if visits_many { without_indexes(db, table, run)? } else { run()? };
    // Each fixed id was a row's at the claim, so if as many went, none is left.
    if fixed != Some(erased) {
        require_none_left(count(db, table, &filter)?, table)?;
    }
    change(db, "DELETE FROM erasure_targets WHERE place = ?1", [table])?;
    Ok(erased)
}

/// Makes the table's indexes afresh after `work`, which is quicker than changing a third of their entries one by one.
/// Those that keep a column unique stay. Call inside a transaction, whose failure brings them all back.
fn without_indexes(db: &Connection, table: &str, work: impl FnOnce() -> Result<i64>) -> Result<i64> {
    let sql = "SELECT name, sql FROM sqlite_schema WHERE tbl_name = ?1 AND sql LIKE 'CREATE INDEX %'";
    let indexes = rows(db, sql, [table], |row| <(String, String)>::try_from(row))?;
    for (name, _) in &indexes {
        change_once(db, &format!("DROP INDEX {name}"))?;
    }
    let done = work()?;
    for (_, definition) in &indexes {
        change_once(db, definition)?;
    }
    Ok(done)
}

/// Gives the number of documents.
pub fn wipe_vault(vault: &Connection) -> Result<i64> {
    let wiped = vault.execute("DELETE FROM documents", [])?;
    require_none_left(count(vault, "documents", "1")?, "the vault")?;
    Ok(wiped as i64)
}

fn require_none_left(left: i64, place: &str) -> Result<()> {
    if left == 0 { Ok(()) } else { Err(Error::Damaged(format!("Some rows of {place} would not go."))) }
}

/// They hold samples of indexed values.
pub fn drop_planner_statistics(db: &Connection) -> Result<()> {
    Ok(db.execute_batch("DROP TABLE IF EXISTS sqlite_stat1; DROP TABLE IF EXISTS sqlite_stat4")?)
}

/// Moves as much of the log into the file as can go without waiting for anyone.
pub fn fold_log(db: &Connection) -> Result<()> {
    Ok(db.execute_batch("PRAGMA wal_checkpoint(PASSIVE)")?)
}

/// Drops what an erased account kept for its last events and its receipt.
pub fn drop_held_back(db: &Connection) -> Result<()> {
    for place in PLACES.iter().filter(|place| place.effect == Effect::DropLast) {
        change_once(db, &format!("DELETE FROM {}", place.table))?;
    }
    Ok(db.execute_batch("DELETE FROM coop_reports; UPDATE users SET email = NULL")?)
}
