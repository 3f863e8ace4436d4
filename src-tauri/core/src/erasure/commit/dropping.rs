//! Steps 2 and 3. Each table is erased in a transaction of its own, so that a failure rolls back that one alone.

use rusqlite::Connection;

use super::step::Commit;
use crate::disk::meanwhile;
use crate::erasure::ledger::Erasure;
use crate::erasure::progress::Phase;
use crate::erasure::scope::Scope;
use crate::error::{Error, Result};
use crate::store::declaration::{Effect, Place};
use crate::store::{self, documents, dropping, outbox, prospects, search};

/// A power cut may undo the last of these transactions, which are then made again. The one in [`rebuild_derived`]
/// puts them all on the disk before any key changes.
pub fn erase_tables(commit: &Commit, db: &mut Connection) -> Result<()> {
    dropping::without_syncing(db, |db| erase_tables_left(commit, db))
}

fn erase_tables_left(commit: &Commit, db: &mut Connection) -> Result<()> {
    let (_, progress) = commit.read(db)?;
    let left: Vec<&String> = progress.tables.iter().filter(|table| !progress.erased.contains_key(*table)).collect();
    let through_attachments = left.iter().position(|table| *table == "attachments").map_or(0, |place| place + 1);
    let (first, rest) = left.split_at(through_attachments);
    first.iter().try_for_each(|table| erase_table(commit, db, table))?;

    // Files are removed meanwhile, since that mostly waits on the disk.
    let folder = commit.profile.attachments();
    let strays = folder.strays(db)?;
    meanwhile(|| folder.remove(&strays), || rest.iter().try_for_each(|table| erase_table(commit, db, table)))
}

fn erase_table(commit: &Commit, db: &mut Connection, table: &str) -> Result<()> {
    let place = Place::named(table).ok_or(Error::Newer)?;
    commit.step(db, table, |tx, erasure, progress| {
        let erased = match place.effect {
            Effect::WipeVault if *erasure.scope() == Scope::Account => wipe_vault(commit, erasure, place)?,
            Effect::WipeVault => erase_documents(commit, &erasure.detail.target.documents)?,
            _ => dropping::erase(tx, place, erasure.scope().kind(), commit.profile.now()?)?,
        };
        progress.erased.insert(table.into(), erased);
        Ok(())
    })
}

fn wipe_vault(commit: &Commit, erasure: &Erasure, place: &Place) -> Result<i64> {
    let wiped = store::write(&mut *commit.profile.vault()?, |tx| dropping::wipe_vault(tx))?;
    // The vault commits first, so after a crash it is empty and only the preview knows its count.
    let previewed = erasure.detail.previewed.iter().find(|line| line.table == place.table);
    Ok(wiped.max(previewed.map_or(0, |line| line.count)))
}

fn erase_documents(commit: &Commit, ids: &[i64]) -> Result<i64> {
    store::write(&mut *commit.profile.vault()?, |tx| documents::erase(tx, ids))?;
    Ok(ids.len() as i64)
}

pub fn rebuild_derived(commit: &Commit, db: &mut Connection) -> Result<()> {
    let profile = commit.profile;
    let fold_log = || {
        // This only saves time. The key change does whatever it does not.
        let _ = profile.store().and_then(|db| dropping::fold_log(&db));
        Ok(())
    };
    meanwhile(fold_log, || rebuild_index(commit, db))?;
    profile.drop_caches();
    profile.attachments().sweep(db)?;
    (commit.reached)("attachment files removed");
    Ok(())
}

fn rebuild_index(commit: &Commit, db: &mut Connection) -> Result<()> {
    commit.step(db, "derived data rebuilt", |tx, erasure, progress| {
        if progress.phase >= Phase::Rebuilt {
            return Ok(());
        }
        // A survivor's name, and what they are found by, may have come from an erased handle or note.
        let people_changed = ["handles", "contact_notes"].iter().any(|table| progress.erased.contains_key(*table));
        if people_changed {
            prospects::rename_after(tx, 0)?;
        }
        search::purge(tx, people_changed)?;
        dropping::drop_planner_statistics(tx)?;
        erasure.queue_event(tx, commit.profile.now()?, outbox::INVALIDATE)?;
        progress.phase = Phase::Rebuilt;
        Ok(())
    })
}
