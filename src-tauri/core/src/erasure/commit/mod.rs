//! The commit. Every step records its progress and can be repeated, so a crash anywhere resumes on
//! the next tick. There is a receipt only when all of it has been done and checked.

mod block;
mod claim;
mod failure;
mod tables;

use rusqlite::Connection;
use serde_json::json;

use super::countdown::{Beacon, State};
use super::declaration::{Effect, PLACES};
use super::delivery::Delivery;
use super::ledger::Progress;
use super::receipt::Receipt;
use super::scope::Scope;
use super::{Erasure, verify};
use crate::error::{Error, Result};
use crate::outbox;
use crate::profile::{Profile, Session, Turn};
use crate::store::{self, account, audit, coops, people, search, settings};
pub(super) use claim::{claim, preflight};

/// Told the name of each step as it ends.
pub type Observer<'a> = &'a dyn Fn(&str);

struct Commit<'a> {
    profile: &'a Profile,
    reached: Observer<'a>,
}

impl Commit<'_> {
    /// Step 1, the claim, is behind us. Only the account's receipt comes from here: a narrower
    /// erasure is over after step 6, and the tick delivers its receipt.
    fn steps(&self) -> Result<Option<Receipt>> {
        let (erasure, Progress { generation, checked, held_back_dropped, .. }) = self.read(&*self.profile.store()?)?;
        if !checked {
            // 2. Drop table by table, wipe the vault, redact the audit rows, flush memory and queues.
            let mut db = self.open()?;
            self.erase_tables(&mut db)?;
            // 3. Rebuild what is derived, and remove the attachment files.
            self.rebuild_derived(&mut db)?;
            drop(db);
            // 4 and 5. Write the survivors under new keys, swap the files, destroy the old keys.
            self.profile.change_keys(generation + 1, self.reached)?;
            // 6. Verify that nothing in scope is left. Only then is there a receipt.
            self.write_receipt(self.verify()?)?;
        }
        if *erasure.scope() != Scope::Account {
            return Ok(None);
        }
        // 7. The account's address, settings and outbox were held back. Send, drop them, change the key again.
        if !held_back_dropped {
            if !self.send()? {
                return Ok(None);
            }
            self.drop_held_back()?;
        }
        self.profile.change_keys(generation + 2, self.reached)?;
        self.close_account(self.verify()?).map(Some)
    }

    fn read(&self, db: &Connection) -> Result<(Erasure, Progress)> {
        let claimed = Erasure::open(db)?.and_then(|erasure| Some((erasure.detail.progress.clone()?, erasure)));
        claimed
            .map(|(progress, erasure)| (erasure, progress))
            .ok_or_else(|| Error::refused("No erasure has been claimed."))
    }

    /// The store, set up for dropping much of it.
    fn open(&self) -> Result<Session> {
        let db = self.profile.store()?;
        // Checked row by row, links cost more than all the rest. The verification checks them once.
        db.pragma_update(None, "foreign_keys", false)?;
        // A page that a large drop changes is encrypted again each time that it is pushed out of the cache.
        db.pragma_update(None, "cache_size", -140_000)?;
        db.pragma_update(None, "wal_autocheckpoint", 0)?;
        Ok(db)
    }

    /// One transaction that does a step's work and records that it did.
    fn step(
        &self,
        db: &mut Connection,
        name: &str,
        work: impl FnOnce(&Connection, &Erasure, &mut Progress) -> Result<()>,
    ) -> Result<()> {
        store::write(db, |tx| {
            let (mut erasure, mut progress) = self.read(tx)?;
            work(tx, &erasure, &mut progress)?;
            let over = progress.checked && *erasure.scope() != Scope::Account;
            erasure.detail.progress = Some(progress);
            erasure.save(tx)?;
            account::revise(tx)?;
            if over { erasure.close(tx) } else { Ok(()) }
        })?;
        (self.reached)(name);
        Ok(())
    }

    fn rebuild_derived(&self, db: &mut Connection) -> Result<()> {
        let profile = self.profile;
        std::thread::scope(|threads| {
            // The log of the drops is folded into the file meanwhile. Closing the store does whatever this does not.
            threads.spawn(|| profile.store().map(|db| db.execute_batch("PRAGMA wal_checkpoint(PASSIVE)")).is_ok());
            self.rebuild_index(db)
        })?;
        profile.drop_caches();
        profile.attachments().sweep(db)?;
        (self.reached)("attachment files removed");
        Ok(())
    }

    fn rebuild_index(&self, db: &mut Connection) -> Result<()> {
        self.step(db, "derived data rebuilt", |tx, erasure, progress| {
            if !std::mem::replace(&mut progress.rebuilt, true) {
                // A survivor's name, and what they are found by, may have come from an erased handle or note.
                let people_changed =
                    ["handles", "contact_notes"].iter().any(|table| progress.erased.contains_key(*table));
                if people_changed {
                    people::rename(tx, "1")?;
                }
                search::purge(tx, people_changed)?;
                // Planner statistics hold samples of indexed values.
                tx.execute_batch("DROP TABLE IF EXISTS sqlite_stat1; DROP TABLE IF EXISTS sqlite_stat4")?;
                erasure.publish(tx, self.profile.now()?, store::outbox::INVALIDATE)?;
            }
            Ok(())
        })
    }

    fn verify(&self) -> Result<Vec<String>> {
        let report = verify::verify(self.profile)?;
        if let Some(failed) = report.checks.iter().find(|check| !check.passed) {
            return Err(Error::Damaged(format!("The check after the erasure failed. {}", failed.text)));
        }
        (self.reached)("verified");
        Ok(report.checks.into_iter().map(|check| check.text).collect())
    }

    fn write_receipt(&self, checked: Vec<String>) -> Result<()> {
        let (now, original) = (self.profile.now()?, self.profile.original()?);
        self.step(&mut *self.open()?, "receipt written", |tx, erasure, progress| {
            erasure.audit(tx, now, "erasure", "erasure_committed", &json!({}))?;
            *progress.erased.entry("agent_actions".into()).or_default() += redact_own(tx, erasure)?;
            let coops = erasure.scope().has_coop_reminder();
            let reports = coops
                && coops::count(tx, coops::ReportState::Published)? + coops::count(tx, coops::ReportState::Requested)?
                    > 0;
            let receipt = Receipt::new(
                erasure,
                self.profile.zone().day(now),
                &progress.erased,
                reports,
                checked,
                original.as_deref(),
            );
            // The backups of a copy still open, with the keys that the original keeps.
            if !receipt.account && original.is_none() {
                settings::set(tx, crate::export::WANTED, &true)?;
            }
            let paged = std::mem::take(&mut progress.paged) || Beacon::read(self.profile).paged;
            (progress.checked, progress.failure) = (true, None);
            Delivery::new(receipt, now, erasure.publish(tx, now, "erasure.committed")?, coops, paged).save(tx)
        })
    }

    fn delivery(&self, db: &Connection) -> Result<Delivery> {
        Delivery::all(db)?.pop().ok_or_else(|| Error::Damaged("The erasure's receipt is missing.".into()))
    }

    /// False while the services or the mail server are still being given time.
    fn send(&self) -> Result<bool> {
        // Whoever could not be reached is named on the receipt.
        let _ = outbox::flush(self.profile);
        let mut delivery = self.delivery(&*self.profile.store()?)?;
        delivery.advance(self.profile)?;
        self.step(&mut *self.open()?, "last words sent", |_, _, progress| {
            (progress.waiting, progress.failure) = (!delivery.is_done(), None);
            Ok(())
        })?;
        Ok(delivery.is_done())
    }

    fn drop_held_back(&self) -> Result<()> {
        self.step(&mut *self.open()?, "held-back data dropped", |tx, _, progress| {
            progress.held_back_dropped = true;
            for place in PLACES.iter().filter(|place| place.effect == Effect::DropLast) {
                tx.execute(&format!("DELETE FROM {}", place.table), [])?;
            }
            Ok(tx.execute_batch("DELETE FROM coop_reports; UPDATE users SET email = NULL")?)
        })
    }

    fn close_account(&self, checked: Vec<String>) -> Result<Receipt> {
        store::write(&mut *self.profile.store()?, |tx| {
            let ((erasure, _), mut receipt) = (self.read(tx)?, self.delivery(tx)?.receipt);
            receipt.checked = checked;
            receipt.mail = receipt.mail.map(|said| format!("{said} Your address has been erased."));
            redact_own(tx, &erasure)?;
            let sql = "UPDATE erasures SET receipt = ?2, delivery = NULL WHERE id = ?1";
            store::run(tx, sql, (erasure.id, serde_json::to_string(&receipt)?))?;
            erasure.close(tx).map(|()| receipt)
        })
    }
}

/// The erasure's own rows hold no user text, so redacting the last of them needs no new key.
fn redact_own(db: &Connection, erasure: &Erasure) -> Result<i64> {
    let sql = format!("UPDATE agent_actions SET {} WHERE target_kind = 'erasure' AND target_id = ?1", audit::REDACT);
    Ok(store::run(db, &sql, [erasure.id])? as i64)
}

/// Takes a claimed erasure as far as it will go. The caller holds `Turn::Worker` and no session.
pub(super) fn run(profile: &Profile, reached: Observer) -> Result<Option<Receipt>> {
    let commit = Commit { profile, reached };
    let done = commit.steps();
    let failure = done.as_ref().err().map(|error| (error.to_string(), commit.report_failure(error)));
    let _ = profile.take(Turn::Decision).and_then(|_turn| {
        let beacon = profile.store().and_then(|db| Beacon::of(profile, &db)).unwrap_or_else(|_| Beacon::read(profile));
        match failure {
            Some((cause, paged)) => Beacon { state: State::Partial, failure: Some(cause), paged, ..beacon },
            None => beacon,
        }
        .write(profile)
    });
    done
}
