//! Erasing the tables, each in a transaction of its own, so that a failure rolls back that one alone.

use rusqlite::Connection;

use super::Commit;
use crate::erasure::declaration::{Effect, Place, Rule};
use crate::erasure::scope::Scope;
use crate::error::{Error, Result};
use crate::store::{self, vault};

impl Commit<'_> {
    pub(super) fn erase_tables(&self, db: &mut Connection) -> Result<()> {
        let (_, progress) = self.read(db)?;
        for table in progress.tables.iter().filter(|table| !progress.erased.contains_key(*table)) {
            let place = Place::named(table).ok_or(Error::Newer)?;
            self.step(db, table, |tx, erasure, progress| {
                let erased = if place.effect == Effect::WipeVault {
                    // The vault commits first, so after a crash it is empty and only the preview knows its count.
                    let previewed = erasure.detail.previewed.iter().find(|line| line.table == *table);
                    self.wipe_vault()?.max(previewed.map_or(0, |line| line.count))
                } else {
                    self.erase(tx, place, erasure.scope())?
                };
                progress.erased.insert(table.clone(), erased);
                Ok(())
            })?;
        }
        Ok(())
    }

    fn erase(&self, db: &Connection, place: &Place, scope: &Scope) -> Result<i64> {
        let table = place.table;
        let fixed = format!("SELECT value FROM json_each((SELECT ids FROM erasure_targets WHERE place = '{table}'))");
        let rows = match place.rule(scope) {
            Rule::All => store::unless_all(place.pending()),
            _ => format!(" WHERE id IN ({fixed}) AND {}", place.pending()),
        };
        let sql = match place.effect {
            Effect::Blank { set, .. } => {
                format!(
                    "UPDATE {table} SET {}{rows}",
                    set.replace("{now}", &self.profile.now()?.timestamp_millis().to_string())
                )
            }
            _ => format!("DELETE FROM {table}{rows}"),
        };
        let erased = db.execute(&sql, [])?;
        // Each fixed id was a row's at the claim, so if as many went, none is left.
        let all_went =
            store::first(db, "SELECT json_array_length(ids) FROM erasure_targets WHERE place = ?1", [table])?
                == Some(erased as i64);
        if !all_went {
            none_left(store::one(db, &format!("SELECT count(*) FROM {table}{rows}"), [])?, table)?;
        }
        store::run(db, "DELETE FROM erasure_targets WHERE place = ?1", [table])?;
        Ok(erased as i64)
    }

    fn wipe_vault(&self) -> Result<i64> {
        store::write(&mut *self.profile.vault()?, |tx| {
            let wiped = tx.execute("DELETE FROM documents", [])?;
            none_left(vault::count(tx)?, "the vault").map(|()| wiped as i64)
        })
    }
}

fn none_left(left: i64, place: &str) -> Result<()> {
    if left == 0 { Ok(()) } else { Err(Error::Damaged(format!("Some rows of {place} would not go."))) }
}
