//! The commit. Every step records its progress and can be repeated, so a crash anywhere resumes on
//! the next tick. There is a receipt only when all of it has been done and checked.

mod account;
mod block;
mod checked;
mod claim;
mod dropping;
mod failure;
mod groups;
mod step;

use super::countdown;
use super::progress::Phase;
use super::receipt::Receipt;
use super::scope::Scope;
use crate::error::Result;
use crate::outbox::Budget;
use crate::profile::{AfterCommit, Change, Profile};
pub(crate) use claim::{check_space, claim};
use step::Commit;
pub use step::Observer;

/// Fails if the commit could not finish as things stand. The caller holds `ProfileLock::Tick` and no session.
pub(crate) fn preflight(profile: &Profile) -> Result<()> {
    // If a sealing were left half done, the commit would take its new files for its own and not rewrite them.
    profile.settle_sealing(&|_| {})?;
    profile.rehearse_sealed_commit()?;
    claim::preflight(profile)
}

/// Step 1, the claim, is behind us. Only the account's receipt comes from here: a narrower erasure is
/// over after step 6, and the tick delivers its receipt.
fn steps(commit: &Commit) -> Result<Option<Receipt>> {
    let mut db = commit.open()?;
    let (erasure, progress) = commit.read(&db)?;
    let is_account = *erasure.scope() == Scope::Account;
    if progress.phase < Phase::Verified {
        // 2. Drop table by table, wipe the vault, redact the audit rows, flush memory and queues.
        dropping::erase_tables(commit, &mut db)?;
        // 3. Rebuild what is derived, and remove the attachment files.
        dropping::rebuild_derived(commit, &mut db)?;
        // 4 and 5. Write the survivors under new keys, swap the files, destroy the old keys.
        let after = if is_account { AfterCommit::SameCode } else { AfterCommit::NewCode };
        commit.profile.change_keys(db, progress.generation + 1, after, commit.reached)?;
        // 6. Verify that nothing in scope is left. Only then is there a receipt.
        db = commit.open()?;
        let checked = checked::verify(commit, &mut db)?;
        checked::write_receipt(commit, &mut db, checked)?;
    }
    if !is_account {
        return Ok(None);
    }
    // 7. The account's address, settings and outbox were held back. Send, drop them, change the key again.
    if progress.phase < Phase::HeldBackDropped {
        // No database is open while a server is called.
        drop(db);
        let Some(dropped_from) = account::send_and_drop_held_back(commit)? else { return Ok(None) };
        db = dropped_from;
    }
    commit.profile.change_keys(db, progress.generation + 2, AfterCommit::Unsealed, commit.reached)?;
    let mut db = commit.profile.store()?;
    let checked = checked::verify(commit, &mut db)?;
    account::close(commit, &mut db, checked).map(Some)
}

/// Takes a claimed erasure as far as it will go. The caller holds `ProfileLock::Tick` and no session.
pub(crate) fn run(profile: &Profile, reached: Observer, budget: &Budget) -> Result<Option<Receipt>> {
    let commit = Commit { profile, reached, budget };
    let done = steps(&commit);
    let failed = done.as_ref().err().map(|error| failure::report(&commit, error));
    // The outcome stands whether or not the banner can be told, and the next tick writes it again.
    let _ = show_outcome(profile, failed);
    done
}

fn show_outcome(profile: &Profile, failed: Option<Change>) -> Result<()> {
    let decision = profile.locks().decision()?;
    // A store that cannot be read has failed the commit too, and that failure is what must be shown.
    let stored = profile.store().and_then(|db| countdown::in_store(profile, &db)).ok();
    profile.change_state(&decision, stored.map(Change::StoreRead).into_iter().chain(failed))
}
