//! The commit. Every step records its progress and can be repeated, so a crash anywhere resumes on
//! the next tick. There is a receipt only when all of it has been done and checked.

mod block;
mod claim;
mod tables;

use rusqlite::Connection;
use serde_json::json;

use super::countdown::{Beacon, State};
use super::declaration::{Effect, PLACES};
use super::ledger::{Failure, HeldBack, Progress};
use super::receipt::Receipt;
use super::scope::Scope;
use super::{Erasure, verify};
use crate::error::{Error, Result};
use crate::profile::{Profile, Turn};
use crate::store::{self, audit, chat, people, search, settings};
pub(super) use claim::{claim, preflight};

/// Told the name of each step as it ends.
pub type Observer<'a> = &'a dyn Fn(&str);

struct Commit<'a> {
    profile: &'a Profile,
    reached: Observer<'a>,
}

impl Commit<'_> {
    /// Step 1, the claim, is behind us.
    fn steps(&self) -> Result<Receipt> {
        let (erasure, Progress { generation, held_back, .. }) = self.read(&*self.profile.store()?)?;
        if held_back.is_none() {
            // 2. Drop table by table, wipe the vault, redact the audit rows, flush memory and queues.
            self.erase_tables()?;
            // 3. Rebuild what is derived, and remove the attachment files.
            self.rebuild_derived()?;
            // 4 and 5. Write the survivors under new keys, swap the files, destroy the old keys.
            self.profile.change_keys(generation + 1, self.reached)?;
        }
        if *erasure.scope() != Scope::Account {
            // 6. Verify that nothing in scope is left.
            return self.finish(self.verify()?);
        }
        // 7. The account's address, settings and outbox were held back. They go now, with another key.
        if held_back.is_none() {
            self.verify()?;
            self.drop_held_back()?;
        }
        self.profile.change_keys(generation + 2, self.reached)?;
        self.finish(self.verify()?)
    }

    fn read(&self, db: &Connection) -> Result<(Erasure, Progress)> {
        let claimed = Erasure::open(db)?.and_then(|erasure| Some((erasure.detail.progress.clone()?, erasure)));
        claimed
            .map(|(progress, erasure)| (erasure, progress))
            .ok_or_else(|| Error::refused("No erasure has been claimed."))
    }

    /// One transaction that does a step's work and records that it did.
    fn step(&self, name: &str, work: impl FnOnce(&Connection, &Erasure, &mut Progress) -> Result<()>) -> Result<()> {
        store::write(&mut *self.profile.store()?, |tx| {
            let (mut erasure, mut progress) = self.read(tx)?;
            work(tx, &erasure, &mut progress)?;
            erasure.detail.progress = Some(progress);
            erasure.save(tx)
        })?;
        (self.reached)(name);
        Ok(())
    }

    fn rebuild_derived(&self) -> Result<()> {
        self.step("derived data rebuilt", |tx, erasure, progress| {
            if !std::mem::replace(&mut progress.rebuilt, true) {
                // A survivor's name may have come from an erased surface.
                people::rename(tx, "1")?;
                search::rebuild(tx)?;
                // Planner statistics hold samples of indexed values.
                tx.execute_batch("DROP TABLE IF EXISTS sqlite_stat1; DROP TABLE IF EXISTS sqlite_stat4")?;
                let now = self.profile.now()?;
                erasure.publish(tx, now, "cache.invalidate.user")?;
                erasure.publish(tx, now, "erasure.committed")?;
            }
            Ok(())
        })?;
        self.profile.attachments().sweep(&mut *self.profile.store()?)?;
        (self.reached)("attachment files removed");
        Ok(())
    }

    fn drop_held_back(&self) -> Result<()> {
        self.step("held-back data dropped", |tx, _, progress| {
            progress.held_back = Some(HeldBack::of(tx)?);
            for place in PLACES.iter().filter(|place| place.effect == Effect::DropLast) {
                tx.execute(&format!("DELETE FROM {}", place.table), [])?;
            }
            Ok(tx.execute_batch("DELETE FROM coop_reports; UPDATE users SET email = NULL")?)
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

    fn finish(&self, checked: Vec<String>) -> Result<Receipt> {
        let (now, original) = (self.profile.now()?, self.profile.original()?);
        store::write(&mut *self.profile.store()?, |tx| {
            let (erasure, mut progress) = self.read(tx)?;
            // The erasure's own rows hold no user text, so redacting the last of them needs no new key.
            erasure.audit(tx, now, "erasure", "erasure_committed", &json!({}))?;
            let own =
                format!("UPDATE agent_actions SET {} WHERE target_kind = 'erasure' AND target_id = ?1", audit::REDACT);
            *progress.erased.entry("agent_actions".into()).or_default() += store::run(tx, &own, [erasure.id])? as i64;
            let coops = progress.held_back.clone().map_or_else(|| HeldBack::of(tx), Ok)?;
            let day = self.profile.zone().day(now);
            let receipt = Receipt::new(&erasure, day, &progress.erased, &coops, checked, original.as_deref());
            erasure.close(tx, Some(serde_json::to_string(&receipt)?))?;
            if !receipt.account {
                settings::set(tx, crate::export::WANTED, &true)?;
                chat::announce(tx, now, "Erasure complete. The receipt is in Settings → Privacy & data.")?;
            }
            Ok(receipt)
        })
    }

    /// Records a failure once per incident. If the store cannot take it, `state.json` still shows it.
    fn record_failure(&self, cause: &str) -> Result<()> {
        let now = self.profile.now()?;
        self.step("failure recorded", |tx, erasure, progress| {
            let (done, all) = (progress.erased.len(), progress.tables.len());
            let before = progress.failure.replace(Failure { cause: cause.into(), tables_done: done });
            if before.is_none_or(|before| before.tables_done != done) {
                let outcome = json!({ "tables_done": done, "tables": all, "table": progress.tables.get(done) });
                erasure.audit(tx, now, "erasure", "erasure_partial", &outcome)?;
                if progress.held_back.is_none() {
                    erasure.publish(tx, now, "erasure.partial")?;
                }
                chat::announce(tx, now, &format!("Erasure incomplete — {done} of {all} tables done. Retrying."))?;
            }
            Ok(())
        })
    }
}

impl HeldBack {
    fn of(db: &Connection) -> Result<Self> {
        let count = |state: &str| store::one(db, "SELECT count(*) FROM coop_reports WHERE state = ?1", [state]);
        Ok(Self { reports_published: count("published")?, withdrawals_unconfirmed: count("requested")? })
    }
}

/// Takes a claimed erasure as far as it will go. The caller holds `Turn::Worker` and no session.
pub(super) fn run(profile: &Profile, reached: Observer) -> Result<Receipt> {
    let commit = Commit { profile, reached };
    let done = commit.steps();
    let failure = done.as_ref().err().map(ToString::to_string);
    if let Some(cause) = &failure {
        let _ = commit.record_failure(cause);
    }
    let _ = profile.take(Turn::Decision).and_then(|_turn| {
        let beacon = profile.store().and_then(|db| Beacon::of(profile, &db)).unwrap_or_else(|_| Beacon::read(profile));
        if failure.is_some() { Beacon { state: State::Partial, failure, ..beacon } } else { beacon }.write(profile)
    });
    done
}
