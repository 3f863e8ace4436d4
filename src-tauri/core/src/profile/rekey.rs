//! The key change that ends every commit.
//!
//! At every moment each database opens under the manifest's generation or the next, and that key is
//! saved. An old key is destroyed only after both new files have been checked and swapped in. A sealed
//! profile's change is in `sealed_change`.

use std::cell::Cell;
use std::path::Path;

use rusqlite::Connection;

use super::locks::ProfileLock;
use super::manifest::Manifest;
use super::open::{Profile, Session};
use super::seal_record::Sealing;
use super::sealed_change::{AfterCommit, Opener};
use crate::disk;
use crate::error::{Error, Result};
use crate::keys::{Database, Key, KeysName, Ownership};
use crate::store;

impl Profile {
    /// Brings both databases under the keys of `generation` and destroys the ones before. Can be
    /// repeated after a crash at any point. The caller holds `ProfileLock::Tick`, and no session but `store`.
    ///
    /// The copy is made through `store`, so that the pages which it has at hand are not decrypted again.
    pub(crate) fn change_keys(
        &self,
        store: Session,
        generation: u32,
        after: AfterCommit,
        reached: &dyn Fn(&str),
    ) -> Result<()> {
        // Whichever rewrites the store first must take it, since it would keep any other connection from doing so.
        let at_hand = Cell::new(Some(store.without_lock()));
        let open = |database| match database {
            Database::Platform => at_hand.take().map_or_else(|| self.connect(database), Ok),
            Database::Kyc => self.connect(database),
        };
        self.settle_sealing_through(&open, reached)?;
        self.take_own_keys()?;
        let _alone = self.locks().take(ProfileLock::Databases)?;
        if Sealing::read(&self.folder)?.is_sealed() {
            return self.change_sealed_keys(&open, generation, after, reached);
        }
        self.change_plain_keys(&open, generation, reached)?;
        self.destroy_what_sealing_left(generation, reached)
    }

    fn change_plain_keys(&self, open: Opener, generation: u32, reached: &dyn Fn(&str)) -> Result<()> {
        let ring = self.key_ring()?;
        let mut manifest = Manifest::read(&self.folder)?;
        for database in Database::BOTH {
            let (db, current) = open(database)?;
            if current.generation < generation {
                let key = ring.key_or_new(database, generation)?;
                reached("key saved");
                self.rewrite(database, db, &key, reached)?;
                reached("file swapped");
            }
        }
        if manifest.generation < generation {
            manifest.generation = generation;
            manifest.write(&self.folder)?;
            reached("generation recorded");
        }
        self.remembered_keys().clear();
        for database in Database::BOTH {
            // Read from the key store again: the old key goes only if the new one opens the file.
            drop(self.connect(database)?);
            ring.destroy_key(database, generation - 1)?;
            reached("old key destroyed");
        }
        Ok(())
    }

    /// Writes the live rows, and nothing that lies between them, to a new file that replaces the old.
    pub(super) fn rewrite(
        &self,
        database: Database,
        mut db: Connection,
        key: &Key,
        reached: &dyn Fn(&str),
    ) -> Result<()> {
        let path = database.path(&self.folder);
        let next = disk::with_suffix(&path, ".next");
        let written = (|| {
            store::hold_alone(&db)?;
            remove_with_journals(&next)?;
            store::copy_checked(&mut db, &next, key)
        })();
        if written.is_err() {
            store::abandon_copy(&db);
            // On a full disk it holds the space that recording the failure needs. If it will not go
            // now, the next attempt removes it, and the verification fails until then.
            let _ = remove_with_journals(&next);
        }
        written?;
        reached("file written");
        db.close().map_err(|(_, error)| error)?;
        // A log left by the old file would be replayed into the new one.
        if disk::with_suffix(&path, "-wal").exists() {
            return Err(Error::Busy);
        }
        disk::remove(&disk::with_suffix(&path, "-shm"))?;
        disk::rename(&next, &path)
    }

    /// Fails if a key change could not run now. It leaves the same keys as it found.
    pub(crate) fn rehearse_key_change(&self) -> Result<()> {
        let ring = self.key_ring()?;
        let ownership = ring.ownership()?;
        ring.rehearse()?;
        let _alone = self.locks().take(ProfileLock::Databases)?;
        for database in Database::BOTH {
            let (db, _) = self.connect(database)?;
            // A commit may have the store open while it waits for the lock held here, so this gives up first.
            db.busy_timeout(self.locks().patience() / 4)?;
            store::hold_alone(&db)?;
        }
        let generation = self.generation()?;
        let present = Sealing::read(&self.folder)?.newest().map_or(KeysName::plain(generation), |keys| keys.name);
        // A copy destroys only keys that it has saved itself.
        if ownership == Ownership::Home {
            ring.rehearse_destroying(present)?;
        }
        Ok(())
    }

    /// What an unfinished key change, or a finished one that did not clean up, would leave.
    pub(crate) fn key_change_remains(&self) -> Result<Vec<String>> {
        let ring = self.key_ring()?;
        let generation = self.generation()?;
        let mut remains = Vec::new();
        for database in Database::BOTH {
            if ring.key(database, generation - 1)?.is_some() {
                remains.push(format!("the old {} key", database.name()));
            }
        }
        if Sealing::read(&self.folder)?.keys.len() > 1 {
            remains.push("old keys that the recovery code still opens".into());
        }
        if self.sealed_names_in(&ring)?.iter().any(|name| name.generation < generation) {
            remains.push("an old device secret".into());
        }
        for file in std::fs::read_dir(&self.folder).map_err(Error::at(&self.folder))? {
            let name = file?.file_name().to_string_lossy().into_owned();
            if name.contains(".db.next") {
                remains.push(name);
            }
        }
        Ok(remains)
    }
}

fn remove_with_journals(path: &Path) -> Result<()> {
    ["-wal", "-shm", "-journal", ""].into_iter().try_for_each(|suffix| disk::remove(&disk::with_suffix(path, suffix)))
}
