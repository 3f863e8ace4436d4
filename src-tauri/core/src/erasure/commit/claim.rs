//! The point of no return, and the checks before it.

use rusqlite::Connection;

use super::block;
use crate::erasure::countdown::{Beacon, State};
use crate::erasure::declaration::Effect;
use crate::erasure::ledger::Progress;
use crate::erasure::selection::Selection;
use crate::erasure::{Erasure, revert};
use crate::error::{Error, Result};
use crate::profile::{Profile, Turn};
use crate::store::{self, Database, vault};
use crate::{disk, wording};

/// Fails if the commit could not finish as things stand. The caller holds no session.
pub fn preflight(profile: &Profile) -> Result<()> {
    let size = |database: Database| database.path(profile.folder()).metadata().map_or(0, |file| file.len());
    // The log of the drops and the new file can each be as large as the store.
    let needed = 2 * Database::BOTH.map(size).iter().sum::<u64>() + (1 << 20);
    let free = disk::free_bytes(profile.folder())?;
    if free < needed {
        return Err(Error::refused(format!("The disk is too full. Free {} more.", wording::size(needed - free))));
    }
    profile.rehearse_key_change()
}

/// Fixes the rows that will go. False if a revert came first.
pub fn claim(profile: &Profile, id: i64) -> Result<bool> {
    let _turn = profile.take(Turn::Decision)?;
    let mut db = profile.store()?;
    revert::settle(profile, &mut db)?;
    let Some(mut erasure) = Erasure::open(&db)?.filter(|erasure| erasure.id == id) else { return Ok(false) };
    // Before the store, so that a revert which cannot open the store is never told that it was in time.
    let cooling = Beacon::of(profile, &db)?;
    Beacon { state: State::Committing, failure: None, ..cooling.clone() }.write(profile)?;
    let claimed = store::write(&mut db, |tx| {
        let selection = Selection::new(tx, &erasure.detail.target)?;
        let tables = fix_targets(profile, tx, &selection, id)?;
        block::leave(tx, &erasure, &selection)?;
        for shared in selection.staying() {
            let sql = "UPDATE handles SET prospect_id = ?2, name = NULL WHERE id = ?1";
            store::run(tx, sql, (shared.handle.id, shared.with))?;
        }
        keep_groups(tx, &selection)?;
        erasure.detail.progress = Some(Progress { tables, generation: profile.generation()?, ..Progress::default() });
        erasure.save(tx)
    });
    if claimed.is_err() {
        let _ = cooling.write(profile);
    }
    claimed.map(|()| true)
}

/// A message to several people that loses one of them must not pass for one-to-one in a later erasure.
fn keep_groups(db: &Connection, selection: &Selection) -> Result<()> {
    if !selection.target.people().is_empty() {
        let (recipients, going) = (selection.filter_of("group_recipients"), selection.filter_of("engagement_events"));
        let losing = format!("SELECT message_id FROM group_recipients WHERE {recipients}");
        db.execute(&format!("UPDATE engagement_events SET in_group = 1 WHERE id IN ({losing}) AND NOT {going}"), [])?;
    }
    Ok(())
}

/// The rules read other tables, which are about to change, so their answers are written down first.
fn fix_targets(profile: &Profile, db: &Connection, selection: &Selection, erasure: i64) -> Result<Vec<String>> {
    let mut tables = Vec::new();
    for place in selection.places() {
        let table = place.table;
        let any = match place.effect {
            Effect::DropLast | Effect::Rebuild => false,
            Effect::WipeVault => vault::count(&*profile.vault()?)? > 0,
            _ => match selection.ids(place) {
                None => {
                    store::one(db, &format!("SELECT EXISTS (SELECT 1 FROM {table} WHERE {})", place.pending()), [])?
                }
                Some(ids) => {
                    let sql = "SELECT id FROM agent_actions WHERE target_kind = 'erasure' AND target_id = ?1";
                    let own = if table == "agent_actions" { store::column(db, sql, [erasure])? } else { Vec::new() };
                    let ids: Vec<i64> = ids.iter().chain(own).collect();
                    let sql = "INSERT INTO erasure_targets (place, ids) VALUES (?1, ?2)";
                    !ids.is_empty() && store::run(db, sql, (table, serde_json::to_string(&ids)?))? > 0
                }
            },
        };
        tables.extend(any.then(|| table.to_owned()));
    }
    Ok(tables)
}
