//! The key change that ends every commit, and which folder may make it.
//!
//! At every moment each database opens under the manifest's generation or the next, and that key is
//! saved. An old key is destroyed only after both new files have been checked and swapped in.

use std::path::{Path, PathBuf};

use rusqlite::Connection;

use super::manifest::{Manifest, Origin};
use super::{Profile, Turn};
use crate::disk;
use crate::error::{Error, Result};
use crate::keys::{Key, Ownership, random_id};
use crate::store::{self, Database};

impl Profile {
    pub(crate) fn generation(&self) -> Result<u32> {
        Ok(Manifest::read(&self.folder)?.generation)
    }

    /// Brings both databases under the keys of `generation` and destroys the ones before. Can be
    /// repeated after a crash at any point. The caller holds `Turn::Worker` and no session.
    pub(crate) fn change_keys(&self, generation: u32, reached: &dyn Fn(&str)) -> Result<()> {
        self.take_own_keys()?;
        let _alone = self.take(Turn::Files)?;
        let (ring, mut manifest) = (self.ring()?, Manifest::read(&self.folder)?);
        for database in Database::BOTH {
            let (db, current) = self.connect(database)?;
            if current < generation {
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
        self.known.lock().unwrap_or_else(std::sync::PoisonError::into_inner).clear();
        for database in Database::BOTH {
            // Read from the key store again: the old key goes only if the new one opens the file.
            drop(self.connect(database)?);
            ring.destroy_key(database, generation - 1)?;
            reached("old key destroyed");
        }
        Ok(())
    }

    /// Writes the live rows, and nothing that lies between them, to a new file that replaces the old.
    fn rewrite(&self, database: Database, db: Connection, key: &Key, reached: &dyn Fn(&str)) -> Result<()> {
        let path = database.path(&self.folder);
        let next = disk::with_suffix(&path, ".next");
        let written = (|| {
            store::hold_alone(&db)?;
            remove_with_journals(&next)?;
            store::copy_checked(&db, &next, key)
        })();
        if written.is_err() {
            // Above all on a full disk, where it holds the space that recording the failure needs.
            let _ = db.execute_batch("DETACH next");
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

    /// Fails if a key change could not run now, without changing anything.
    pub(crate) fn rehearse_key_change(&self) -> Result<()> {
        let ring = self.ring()?;
        ring.ownership()?;
        ring.rehearse()?;
        let _alone = self.take(Turn::Files)?;
        Database::BOTH.into_iter().try_for_each(|database| store::hold_alone(&self.connect(database)?.0))
    }

    /// A copy takes an id and entries of its own, so that it never destroys the original's keys.
    fn take_own_keys(&self) -> Result<()> {
        let (ring, mut manifest) = (self.ring()?, Manifest::read(&self.folder)?);
        let Ownership::CopyOf(folder) = ring.ownership()? else { return Ok(()) };
        let own_keys = ring.keys_are_a_copy()?;
        let begun = manifest.copied_from.take().filter(|origin| origin.id == ring.id && origin.heir.1 == self.folder);
        let heir = match begun {
            Some(origin) => origin.heir.0,
            None if own_keys => ring.id.clone(),
            None => random_id()?,
        };
        let (id, generation) = (ring.id.clone(), manifest.generation);
        manifest.copied_from =
            Some(Origin { id, generation, folder, own_keys, heir: (heir.clone(), self.folder.clone()) });
        manifest.write(&self.folder)?;
        self.ring_of(heir.clone()).inherit(&ring, generation)?;
        manifest.id = heir;
        manifest.key_file.clone_from(&self.key_file);
        manifest.write(&self.folder)
    }

    /// The folder that this profile was copied from, while its key may still open older copies.
    pub fn original(&self) -> Result<Option<PathBuf>> {
        if let Ownership::CopyOf(folder) = self.ring()?.ownership()? {
            return Ok(Some(folder));
        }
        let Some(origin) = Manifest::read(&self.folder)?.copied_from else { return Ok(None) };
        let opens = origin.own_keys || self.ring_of(origin.id).key(Database::Platform, origin.generation)?.is_some();
        Ok(opens.then_some(origin.folder))
    }

    /// Makes this folder the owner of its keys, after a move to another disk.
    pub fn adopt(&self) -> Result<()> {
        drop(self.store()?);
        let _turn = self.take(Turn::Worker)?;
        let ring = self.ring()?;
        if let Ok(Ownership::CopyOf(folder)) = ring.ownership()
            && Manifest::read(&folder).is_ok_and(|original| original.id == ring.id)
        {
            let folder = folder.display();
            return Err(Error::refused(format!("The original is still in {folder}, and needs these keys.")));
        }
        ring.claim_home()
    }

    /// What an unfinished key change, or a finished one that did not clean up, would leave.
    pub(crate) fn key_change_remains(&self) -> Result<Vec<String>> {
        let (ring, generation) = (self.ring()?, self.generation()?);
        let mut remains = Vec::new();
        for database in Database::BOTH {
            if ring.key(database, generation - 1)?.is_some() {
                remains.push(format!("the old {} key", database.name()));
            }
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
