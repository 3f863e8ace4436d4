//! The key change that sealing, unsealing, recovering and a sealed commit all are. docs/backups.md gives
//! its writes, and what a crash between any two leaves.
//!
//! It begins by listing the new keys in `sealing.json`, and from there anyone can finish it. The caller
//! holds `ProfileLock::Tick` throughout.

use rusqlite::Connection;

use super::locks::ProfileLock;
use super::manifest::Manifest;
use super::open::Profile;
use super::seal_record::{Code, ListedKeys, Sealing, WaitingCode};
use crate::error::{Error, Result};
use crate::keys::{Database, KeyPair, KeyRing, KeysName, RecoveryCode};
use crate::refusal::Refusal;

/// What a commit's key change makes of a sealed profile.
#[derive(Clone, Copy, PartialEq)]
pub enum AfterCommit {
    NewCode,
    /// The account's first change. There will be nothing left for a new code to open.
    SameCode,
    /// The account's second. No sheet is needed any more, and a fresh start chooses for itself.
    Unsealed,
}

/// The keys that a change leads to.
pub(super) enum NextKeys<'a> {
    /// Sealed, with the confirmed code kept under them if it is at hand.
    Sealed(Option<&'a RecoveryCode>),
    SealedWithNewCode,
    Plain,
}

/// Opens a database that is to be rewritten, and says which keys it is under.
pub(super) type Opener<'a> = &'a dyn Fn(Database) -> Result<(Connection, KeysName)>;

impl Profile {
    /// Finishes what a crash or a restore has left half done. The caller holds no session.
    pub(crate) fn settle_sealing(&self, reached: &dyn Fn(&str)) -> Result<()> {
        self.settle_sealing_through(&|database| self.connect(database), reached)
    }

    pub(super) fn settle_sealing_through(&self, open: Opener, reached: &dyn Fn(&str)) -> Result<()> {
        let sealing = Sealing::read(&self.folder)?;
        let Some(newest) = sealing.newest() else { return Ok(()) };
        // The records can be used without the mark. A commit and the self-check insist on it.
        let _ = self.put_mark_back();
        let in_use = [self.keys_in_use(Database::Platform)?, self.keys_in_use(Database::Kyc)?];
        if !in_use.iter().any(|name| sealing.names().contains(name)) {
            // A backup from before the sealing has been put back over the folder.
            return self.change_sealing(Sealing::abandon).map(drop);
        }
        let is_finished =
            sealing.keys.len() == 1 && in_use == [newest.name; 2] && self.generation()? == newest.name.generation;
        // Asked first, since a copy is about to take another id.
        let is_confirmed = newest.waiting.is_some() && self.device.is_confirmed(&self.key_ring()?.id, newest.name);
        if !is_finished {
            self.take_own_keys()?;
            let _alone = self.locks().take(ProfileLock::Databases)?;
            self.finish_change(open, reached)?;
        }
        if is_confirmed {
            self.change_sealing(Sealing::confirm_waiting_code)?;
        }
        Ok(())
    }

    /// A commit's key change. The caller has settled the sealing, and holds `ProfileLock::Databases` alone.
    pub(super) fn change_sealed_keys(
        &self,
        open: Opener,
        generation: u32,
        after: AfterCommit,
        reached: &dyn Fn(&str),
    ) -> Result<()> {
        // An account that was recovered at its very last step has the generation, and is still to be unsealed.
        if self.generation()? < generation || after == AfterCommit::Unsealed {
            let next = match after {
                AfterCommit::NewCode => NextKeys::SealedWithNewCode,
                AfterCommit::SameCode => NextKeys::Sealed(None),
                AfterCommit::Unsealed => NextKeys::Plain,
            };
            self.begin_change(Sealing::read(&self.folder)?, generation, next, reached)?;
        }
        self.finish_change(open, reached)
    }

    /// Saves new keys, and then writes `sealing` with them listed last.
    pub(super) fn begin_change(
        &self,
        mut sealing: Sealing,
        generation: u32,
        next: NextKeys,
        reached: &dyn Fn(&str),
    ) -> Result<()> {
        let confirmed = sealing.confirmed.clone().ok_or(Refusal::NotSealed)?.public_half;
        // Or an attempt that fails every minute would leave new secrets every minute.
        self.destroy_keys_but(&sealing.every_name(), &[], &|_| {})?;
        let ring = self.key_ring()?;
        // An unsealing that was cut short may have saved these, and no device secret leads to them.
        sealing.leave(ring.plain_names(generation..=generation)?);
        let mut waiting = None;
        let (name, keys) = match next {
            NextKeys::Sealed(code) => ring.new_sealed_keys(generation, code, reached)?,
            NextKeys::SealedWithNewCode => {
                let code = RecoveryCode::generate()?;
                let (name, keys) = ring.new_sealed_keys(generation, Some(&code), reached)?;
                let code = self.record_of(&code, self.local_time()?)?;
                waiting = Some(waiting_code(code, &keys)?);
                (name, keys)
            }
            NextKeys::Plain => {
                let keys = ring.plain_keys_or_new(generation)?;
                reached("key saved");
                (KeysName::plain(generation), keys)
            }
        };
        sealing.keys.push(ListedKeys { name, wrapped: keys.wrap_to(&confirmed)?, waiting });
        sealing.write(&self.folder)?;
        reached("keys wrapped");
        Ok(())
    }

    /// Brings both databases under the newest keys, and destroys the others. Can be repeated after a crash at any
    /// point. The caller holds `ProfileLock::Databases` alone.
    pub(super) fn finish_change(&self, open: Opener, reached: &dyn Fn(&str)) -> Result<()> {
        let sealing = Sealing::read(&self.folder)?;
        let target = sealing.newest().ok_or(Refusal::NotSealed)?.name;
        // From the key store and the device folder, not from memory: no file goes under keys that are not saved.
        let keys = self.key_ring()?.keys(target)?.ok_or(Refusal::NeedsRecoveryCode)?;
        // The store last, so that a recovered profile whose store opens has a vault that opens.
        for database in [Database::Kyc, Database::Platform] {
            let (db, under) = open(database)?;
            if under != target {
                self.rewrite(database, db, keys.of(database), reached)?;
                reached("file swapped");
            }
        }
        let mut manifest = Manifest::read(&self.folder)?;
        if manifest.generation != target.generation {
            manifest.generation = target.generation;
            manifest.write(&self.folder)?;
            reached("generation recorded");
        }
        self.remembered_keys().clear();
        for database in Database::BOTH {
            // Read once more: the old keys go only if the new ones open the file.
            if self.connect(database)?.1 != target {
                return Err(Error::Damaged("A database is not under its new key. The old one was kept.".into()));
            }
        }
        if !sealing.recovering {
            self.destroy_keys_but(&[target], &sealing.every_name(), reached)?;
        }
        self.change_sealing(Sealing::end_key_change)?;
        reached("old keys unlisted");
        Ok(())
    }

    /// Ends the key change of a profile that is not sealed, and may once have been.
    pub(super) fn destroy_what_sealing_left(&self, generation: u32, reached: &dyn Fn(&str)) -> Result<()> {
        Sealing::remove_unfinished_write(&self.folder)?;
        self.destroy_keys_but(&[KeysName::plain(generation)], &Sealing::read(&self.folder)?.left, reached)?;
        self.change_sealing(|sealing| sealing.left.clear()).map(drop)
    }

    /// Destroys the `known` keys and all that have a device secret, but for those to `keep`. Only for the folder
    /// that owns them.
    pub(super) fn destroy_keys_but(&self, keep: &[KeysName], known: &[KeysName], reached: &dyn Fn(&str)) -> Result<()> {
        let ring = self.key_ring()?;
        let found = self.sealed_names_in(&ring)?;
        let unknown = found.iter().filter(|name| !known.contains(name));
        for name in known.iter().chain(unknown).filter(|name| !keep.contains(name)) {
            ring.destroy_keys(*name)?;
            reached("old key destroyed");
        }
        Ok(())
    }

    /// Of a ring's keys that have a device secret.
    pub(super) fn sealed_names_in(&self, ring: &KeyRing) -> Result<Vec<KeysName>> {
        if Sealing::was_ever_used(&self.folder) { ring.sealed_names() } else { Ok(Vec::new()) }
    }

    /// Writes `sealing.json` only if `change` makes a difference, and gives what it holds now.
    pub(crate) fn change_sealing(&self, change: impl FnOnce(&mut Sealing)) -> Result<Sealing> {
        let before = Sealing::read(&self.folder)?;
        let mut after = before.clone();
        change(&mut after);
        if after != before {
            after.write(&self.folder)?;
        }
        Ok(after)
    }

    pub(super) fn keys_in_use(&self, database: Database) -> Result<KeysName> {
        let _shared = self.locks().share(ProfileLock::Databases)?;
        let (_, name) = self.connect(database)?;
        Ok(name)
    }
}

fn waiting_code(code: Code, keys: &KeyPair) -> Result<WaitingCode> {
    Ok(WaitingCode { wrapped: keys.wrap_to(&code.public_half)?, code })
}
