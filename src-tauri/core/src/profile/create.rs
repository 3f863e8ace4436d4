//! Making a profile, and throwing a practice one away.

use std::fs;
use std::path::{Path, PathBuf};

use super::manifest::{self, Manifest, PracticeClock};
use super::{Profile, Turn};
use crate::disk;
use crate::error::{Error, Result};
use crate::keys::{Keychain, random_id};
use crate::store::{self, Database};

#[derive(Debug, Clone, Default)]
pub struct Setup {
    pub practice: bool,
    /// `None` for the system keychain.
    pub key_file: Option<PathBuf>,
}

impl Profile {
    /// Whether `folder` holds a profile, or any part of one.
    pub fn exists(folder: &Path) -> bool {
        folder.join(manifest::FILE).exists() || Database::BOTH.iter().any(|database| database.path(folder).exists())
    }

    pub fn create(folder: &Path, setup: &Setup) -> Result<Self> {
        if Self::exists(folder) {
            return Err(Error::refused(format!("There is already a profile in {}.", folder.display())));
        }
        // An erasure removes every attachment that no record holds. Empty locks are left by a failed attempt.
        let hers = |name: &&str| {
            let mut files = walkdir::WalkDir::new(folder.join(name)).into_iter().flatten();
            files.any(|file| file.metadata().is_ok_and(|file| file.is_file() && (file.len() > 0 || *name != "locks")))
        };
        if let Some(name) = crate::erasure::declaration::FILES.iter().map(|(name, _)| *name).find(hers) {
            return Err(Error::refused(format!("{} already holds {name}. Choose an empty folder.", folder.display())));
        }
        let no_keychain = setup.key_file.is_none() && !Keychain::exists();
        if no_keychain && !setup.practice {
            return Err(Error::Keys(
                "No system keychain answered. Start one, or choose a key file outside the profile with --key-file."
                    .into(),
            ));
        }
        let was_there = folder.exists();
        disk::create_folder(folder)?;
        let made = folder.canonicalize().map_err(Error::at(folder)).and_then(|folder| {
            let key_file = match &setup.key_file {
                Some(given) => Some(locate_key_file(given, &folder)?),
                None => no_keychain.then(|| key_file_beside(&folder)),
            };
            let profile = Self::assemble(folder, key_file, setup.practice);
            profile.furnish().map(|()| profile)
        });
        if made.is_err() && !was_there && !Self::exists(folder) {
            let _ = fs::remove_dir_all(folder);
        }
        made
    }

    fn furnish(&self) -> Result<()> {
        let _turn = self.take(Turn::Worker)?;
        if Self::exists(&self.folder) {
            return Err(Error::Busy);
        }
        let real = self.clock.read().wall;
        let now = if self.practice { self.zone().at_hour(self.zone().day(real), 12) } else { real };
        let manifest = Manifest {
            format: manifest::FORMAT,
            id: random_id()?,
            generation: 1,
            key_file: self.key_file.clone(),
            practice: self.practice.then(|| PracticeClock { ahead_ms: (now - real).num_milliseconds(), asleep_ms: 0 }),
            copied_from: None,
        };
        let ring = self.ring_of(manifest.id.clone());
        let made = (|| {
            ring.claim_home()?;
            for database in Database::BOTH {
                let mut db = store::create(&database.path(&self.folder), &ring.key_or_new(database, 1)?)?;
                store::migrate(&mut db, database)?;
                if database == Database::Platform {
                    store::account::found(&db, self.practice, now)?;
                }
            }
            self.attachments().create()?;
            // Made now, since a full disk may not allow it when a revert needs them.
            drop((self.take(Turn::Decision)?, self.take(Turn::Files)?));
            manifest.write(&self.folder)
        })();
        if made.is_err() {
            // Nothing of the user's is in these yet, and they would block the next attempt.
            let _ = Database::BOTH.map(|database| disk::remove(&database.path(&self.folder)));
            let _ = ring.discard(1);
        }
        made
    }

    /// Removes a practice profile and its keys. Real data leaves only by an erasure.
    pub fn discard(&self) -> Result<()> {
        drop(self.store()?);
        if !self.practice {
            return Err(Error::refused("Only a practice profile can be thrown away."));
        }
        let (_worker, _files) = (self.take(Turn::Worker)?, self.take(Turn::Files)?);
        let ring = self.ring()?;
        if ring.ownership()? == crate::keys::Ownership::Home {
            ring.discard(self.generation()?)?;
        }
        // By name, since she may have made the profile in a folder that holds other things.
        for path in crate::erasure::declaration::FILES.iter().map(|(name, _)| self.folder.join(name)) {
            if path.is_dir() { fs::remove_dir_all(&path).map_err(Error::at(&path))? } else { disk::remove(&path)? }
        }
        let _ = fs::remove_dir(&self.folder);
        Ok(())
    }
}

pub(super) fn key_file_beside(folder: &Path) -> PathBuf {
    disk::with_suffix(folder, ".keys")
}

/// The path, with no links in it, of a file that need not exist yet.
pub(super) fn full_path(given: &Path) -> Result<PathBuf> {
    let absolute = std::path::absolute(given).map_err(Error::at(given))?;
    let in_its_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    Ok(absolute.canonicalize().ok().or_else(in_its_folder).unwrap_or(absolute.clone()))
}

pub(super) fn locate_key_file(given: &Path, profile: &Path) -> Result<PathBuf> {
    let path = full_path(given)?;
    if path.starts_with(profile) {
        return Err(Error::refused(
            "The key file must be outside the profile's folder, or every backup of the profile would hold its key.",
        ));
    }
    Ok(path)
}
