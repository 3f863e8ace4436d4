//! Opening a profile, and each of its databases.

use std::collections::HashMap;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use chrono::TimeDelta;
use rusqlite::Connection;

use super::caches::Caches;
use super::locks::{Locks, ProfileLock};
use super::manifest::{Manifest, PracticeClock};
use super::paths;
use super::seal_record::Sealing;
use crate::clock::{Clock, Reading, SystemClock, Time, Zone};
use crate::disk::Lock;
use crate::error::{Error, Result};
use crate::keys::{Database, DeviceFolder, Impatient, Key, KeyFile, KeyRing, KeyStore, Keychain, KeysName};
use crate::refusal::Refusal;
use crate::store;

const PATIENCE: Duration = Duration::from_secs(10);

/// One folder of encrypted data. Nearly every function of this crate starts from it.
pub struct Profile {
    pub(super) folder: PathBuf,
    pub(super) key_file: Option<PathBuf>,
    keys: Arc<dyn KeyStore>,
    pub(super) device: DeviceFolder,
    pub(super) clock: Arc<dyn Clock>,
    practice: bool,
    patience: Duration,
    /// The key that last opened each database, by its name, to spare the keychain a call per query.
    remembered_keys: Mutex<HashMap<Database, (String, Key)>>,
    pub(super) has_recorded_place: AtomicBool,
    caches: Caches,
    memos: Caches,
}

/// An open database. Hold it for one piece of work: a commit waits for it.
pub struct Session {
    db: Connection,
    keys: KeysName,
    _lock: Lock,
}

impl Session {
    /// As [`Profile::connect`] gives it. Only for the holder of `ProfileLock::Tick`, since nobody else changes a key.
    pub(super) fn without_lock(self) -> (Connection, KeysName) {
        (self.db, self.keys)
    }
}

impl Profile {
    /// Needs no key yet. `key_file` overrides where the profile says that its keys are.
    pub fn open(folder: &Path, key_file: Option<&Path>) -> Result<Self> {
        let manifest = Manifest::read(folder)?;
        let folder = folder.canonicalize().map_err(Error::at(folder))?;
        let key_file = match key_file {
            Some(given) => Some(paths::locate_key_file(given, &folder)?),
            // A practice profile and its key file may have been moved together.
            None => manifest.key_file.map(|known| {
                let beside = paths::key_file_beside(&folder);
                if !known.exists() && beside.exists() { beside } else { known }
            }),
        };
        Ok(Self::assemble(folder, key_file, manifest.practice.is_some()))
    }

    pub(super) fn assemble(folder: PathBuf, key_file: Option<PathBuf>, practice: bool) -> Self {
        let keys: Arc<dyn KeyStore> = match &key_file {
            Some(path) => Arc::new(KeyFile::new(path.clone())),
            None => Arc::new(Keychain),
        };
        Self {
            folder,
            key_file,
            keys,
            device: DeviceFolder::of_this_user(),
            clock: Arc::new(SystemClock),
            practice,
            patience: PATIENCE,
            remembered_keys: Mutex::default(),
            has_recorded_place: AtomicBool::new(false),
            caches: Caches::default(),
            memos: Caches::default(),
        }
    }

    pub fn with_clock(self, clock: Arc<dyn Clock>) -> Self {
        Self { clock, ..self }
    }

    pub fn with_keys(self, keys: Arc<dyn KeyStore>) -> Self {
        Self { keys, remembered_keys: Mutex::default(), ..self }
    }

    /// Where a sealed profile's device secret is kept, if not in the system's usual place.
    pub fn with_device_folder(self, folder: PathBuf) -> Self {
        Self { device: DeviceFolder::at(folder), remembered_keys: Mutex::default(), ..self }
    }

    /// How long to wait for another user of the profile before reporting that it is busy.
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// The same profile for one piece of work, which waits so long for the key store in all, and so long
    /// for each other user of the profile.
    pub(crate) fn in_a_hurry(&self, for_keys: Duration, patience: Duration) -> Self {
        Self {
            folder: self.folder.clone(),
            key_file: self.key_file.clone(),
            keys: Arc::new(Impatient::over(self.keys.clone(), for_keys)),
            device: self.device.clone(),
            clock: self.clock.clone(),
            practice: self.practice,
            patience: patience.min(self.patience),
            remembered_keys: Mutex::new(self.remembered_keys().clone()),
            has_recorded_place: AtomicBool::new(false),
            caches: Caches::default(),
            memos: Caches::default(),
        }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn is_practice(&self) -> bool {
        self.practice
    }

    /// Where the keys are, to follow "in" in a sentence.
    pub fn keys_place(&self) -> String {
        self.keys.describe()
    }

    /// The same without a path, for a receipt.
    pub(crate) fn keys_kind(&self) -> &'static str {
        if self.key_file.is_some() { "the key file" } else { "the system keychain" }
    }

    pub(crate) fn has_key_file(&self) -> bool {
        self.key_file.is_some()
    }

    /// Refuses a path where saving a file would harm the profile, or leave readable data inside it.
    pub fn check_destination(&self, path: &Path) -> Result<()> {
        let path = paths::full_path(path)?;
        if path.starts_with(&self.folder) || Some(&path) == self.key_file.as_ref() {
            return Err(Error::refused("Choose a place outside the profile's folder, and not its key file."));
        }
        Ok(())
    }

    pub fn zone(&self) -> Zone {
        self.clock.zone()
    }

    pub fn now(&self) -> Result<Time> {
        Ok(self.read_clock()?.wall)
    }

    pub(crate) fn read_clock(&self) -> Result<Reading> {
        let mut reading = self.clock.read();
        if self.practice {
            let moved = Manifest::read(&self.folder)?.practice.unwrap_or_default();
            reading.wall += TimeDelta::milliseconds(moved.ahead_ms);
            reading.up_ms += moved.ahead_ms;
            reading.awake_ms += moved.ahead_ms - moved.asleep_ms;
        }
        Ok(reading)
    }

    /// Lets time pass in a practice profile.
    pub(crate) fn move_clock(&self, by: TimeDelta, asleep: bool) -> Result<()> {
        let _tick = self.locks().take(ProfileLock::Tick)?;
        let mut manifest = Manifest::read(&self.folder)?;
        if let Some(PracticeClock { ahead_ms, asleep_ms }) = &mut manifest.practice {
            *ahead_ms += by.num_milliseconds();
            *asleep_ms += if asleep { by.num_milliseconds() } else { 0 };
        }
        manifest.write(&self.folder)
    }

    pub fn store(&self) -> Result<Session> {
        let session = self.session(Database::Platform)?;
        // The store has the last word, so that editing `profile.json` cannot move real data's clock.
        if store::account::is_practice(&session)? != self.practice {
            return Err(Error::Damaged(
                "profile.json and the store disagree on whether this is a practice profile.".into(),
            ));
        }
        self.record_any_move();
        Ok(session)
    }

    /// Forgets what this process has derived from her records.
    pub fn drop_caches(&self) {
        self.caches.clear();
    }

    /// This process's one value of type `T` for the profile, until [`Self::drop_caches`].
    pub(crate) fn cache<T: Default + Send + 'static>(&self) -> Arc<Mutex<T>> {
        self.caches.get()
    }

    /// The same for a value that holds none of her text and checks for itself that it is current, so it is never dropped.
    pub(crate) fn memo<T: Default + Send + 'static>(&self) -> Arc<Mutex<T>> {
        self.memos.get()
    }

    pub fn vault(&self) -> Result<Session> {
        self.session(Database::Kyc)
    }

    pub(crate) fn attachments(&self) -> store::attachments::Folder {
        store::attachments::Folder::of(&self.folder)
    }

    pub(crate) fn locks(&self) -> Locks<'_> {
        Locks { profile: &self.folder, patience: self.patience }
    }

    pub(crate) fn key_ring(&self) -> Result<KeyRing<'_>> {
        Ok(self.key_ring_of(Manifest::read(&self.folder)?.id))
    }

    pub(super) fn key_ring_of(&self, id: String) -> KeyRing<'_> {
        KeyRing {
            store: &*self.keys,
            device: &self.device,
            id,
            folder: &self.folder,
            key_file: self.key_file.as_deref(),
        }
    }

    /// Of the keys that the databases are under.
    pub(crate) fn generation(&self) -> Result<u32> {
        Ok(Manifest::read(&self.folder)?.generation)
    }

    pub(super) fn remembered_keys(&self) -> MutexGuard<'_, HashMap<Database, (String, Key)>> {
        self.remembered_keys.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn session(&self, database: Database) -> Result<Session> {
        let lock = self.locks().share(ProfileLock::Databases)?;
        let (mut db, keys) = self.connect(database)?;
        store::migrate_after(&mut db, database, || Manifest::raise_format(&self.folder))?;
        Ok(Session { db, keys, _lock: lock })
    }

    /// Opens a database, and says which keys it is under. The caller holds `ProfileLock::Databases`.
    pub(super) fn connect(&self, database: Database) -> Result<(Connection, KeysName)> {
        let manifest = Manifest::read(&self.folder)?;
        let ring = self.key_ring_of(manifest.id);
        let path = database.path(&self.folder);
        let listed = Sealing::read(&self.folder)?.names();
        // A backup from before the sealing may have been put back over the folder, whatever is listed.
        let plain = [manifest.generation, manifest.generation + 1].map(KeysName::plain);
        let unlisted = plain.iter().filter(|name| !listed.contains(name));
        let mut had_key = false;
        let mut lacks_listed_key = false;
        for &name in listed.iter().rev().chain(unlisted) {
            let entry = ring.entry_name(database, name);
            let remembered = self.remembered_keys().get(&database).cloned();
            let remembered = remembered.filter(|(known_entry, _)| *known_entry == entry).map(|(_, key)| key);
            // It is stale if the profile and its keys have been restored since.
            if let Some(db) = remembered.map_or(Ok(None), |key| store::open(&path, &key, self.patience))? {
                return Ok((db, name));
            }
            if name.is_sealed() {
                // The records can be used without the mark. A commit and the self-check insist on it.
                let _ = self.put_mark_back();
            }
            let key = match ring.key_in(database, name) {
                // There may be no keychain at all on the computer that a backup was restored to.
                Err(_) if lacks_listed_key && !listed.contains(&name) => break,
                found => found?,
            };
            let Some(key) = key else {
                lacks_listed_key |= listed.contains(&name);
                continue;
            };
            had_key = true;
            if let Some(db) = store::open(&path, &key, self.patience)? {
                self.remembered_keys().insert(database, (entry, key));
                return Ok((db, name));
            }
        }
        if lacks_listed_key {
            return Err(Refusal::NeedsRecoveryCode.into());
        }
        Err(match had_key {
            true => Error::Damaged(format!(
                "{} does not open with its key. It is damaged, or from before an erasure. Nothing was changed.",
                path.display()
            )),
            false => Error::KeyMissing(self.keys.describe()),
        })
    }
}

impl Deref for Session {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        &self.db
    }
}

impl DerefMut for Session {
    fn deref_mut(&mut self) -> &mut Connection {
        &mut self.db
    }
}
