//! What was previewed is what goes: every write of the user's data passes through here, and one that
//! would add to or change a scheduled erasure's scope is rolled back.

use rusqlite::{Connection, Transaction};

use super::declaration::{Place, Rule};
use super::selection::Selection;
use super::{Erasure, revert};
use crate::error::{Error, Result};
use crate::profile::Profile;
use crate::store::{self, account};

/// The scheduled scope, if there is one, and its seal before the write.
pub struct Shield(Option<(Selection, String)>);

pub fn write<T>(profile: &Profile, work: impl FnOnce(&Transaction, &Shield) -> Result<T>) -> Result<T> {
    attempt(profile, true, work)
}

/// With `keep` false, the work is done and judged and then rolled back.
pub fn attempt<T>(profile: &Profile, keep: bool, work: impl FnOnce(&Transaction, &Shield) -> Result<T>) -> Result<T> {
    let mut db = profile.store()?;
    revert::catch_up(profile, &mut db)?;
    let tx = db.transaction_with_behavior(rusqlite::TransactionBehavior::Immediate)?;
    let shield = match Erasure::open(&tx)? {
        Some(erasure) if erasure.is_claimed() => {
            return Err(Error::refused("An erasure is in progress. Nothing can be added until it has finished."));
        }
        Some(erasure) => {
            let selection = Selection::new(&tx, &erasure.detail.target)?;
            let seal = selection.seal(&tx)?;
            Shield(Some((selection, seal)))
        }
        None => account::require_open(&tx).map(|()| Shield(None))?,
    };
    let done = work(&tx, &shield)?;
    if !shield.holds(&tx)? {
        return Err(refusal());
    }
    if keep {
        account::revise(&tx)?;
        tx.commit()?;
    }
    Ok(done)
}

impl Shield {
    /// Whether the scope is still what it was.
    pub fn holds(&self, db: &Connection) -> Result<bool> {
        self.0
            .as_ref()
            .map_or(Ok(true), |(selection, seal)| Ok(Selection::new(db, &selection.target)?.seal(db)? == *seal))
    }

    /// For an edit in place, which no count would show.
    pub fn check_edit(&self, db: &Connection, table: &str, id: i64) -> Result<()> {
        let Some((selection, _)) = &self.0 else { return Ok(()) };
        let sql = format!("SELECT EXISTS (SELECT 1 FROM {table} WHERE id = ?1 AND {})", selection.filter_of(table));
        if store::one(db, &sql, [id])? { Err(refusal()) } else { Ok(()) }
    }

    /// For a write to the vault, which the store's transaction cannot roll back.
    pub fn check_vault(&self) -> Result<()> {
        let wiped = |(selection, _): &(Selection, String)| {
            Place::named("documents").is_some_and(|vault| vault.rule(&selection.target.scope) != Rule::Keep)
        };
        if self.0.as_ref().is_some_and(wiped) { Err(refusal()) } else { Ok(()) }
    }
}

fn refusal() -> Error {
    Error::refused(
        "Not saved: an erasure is scheduled, and this would change what it erases. Revert it first, or wait until it commits.",
    )
}
