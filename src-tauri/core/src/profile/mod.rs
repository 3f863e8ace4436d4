//! A profile: one folder of encrypted data, and the way to its keys.
//!
//! The app and any number of commands may use a profile at once. Each piece of work opens the store
//! for itself under a shared lock, so a key change, which takes that lock alone, never swaps a file
//! that is in use. Locks are taken in the order of [`Turn`].

mod create;
mod manifest;
mod rekey;

use std::collections::HashMap;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use chrono::TimeDelta;
use rusqlite::Connection;

use crate::clock::{Clock, Reading, SystemClock, Time, Zone};
use crate::disk::{self, Lock};
use crate::error::{Error, Result};
use crate::keys::{Key, KeyFile, KeyStore, Keychain, Ring};
use crate::store::{self, Database};
pub use create::Setup;
use manifest::{Manifest, PracticeClock};

const PATIENCE: Duration = Duration::from_secs(10);

pub struct Profile {
    folder: PathBuf,
    key_file: Option<PathBuf>,
    keys: Arc<dyn KeyStore>,
    clock: Arc<dyn Clock>,
    practice: bool,
    patience: Duration,
    /// The key that last opened each database, by its name, to spare the keychain a call per query.
    known: Mutex<HashMap<Database, (String, Key)>>,
    pub(crate) context: crate::copilot::context::Cache,
    pub(crate) previewed: Mutex<Option<crate::erasure::preview::Seen>>,
}

/// The locks of a profile.
#[derive(Clone, Copy)]
pub(crate) enum Turn {
    /// One tick at a time. Also guards `profile.json`.
    Worker,
    /// One of schedule, revert and claim at a time. Also guards `state.json`.
    Decision,
    /// Shared by whoever has a database open.
    Files,
    /// Held by the window while she is signed in.
    SignedIn,
}

/// An open database. Hold it for one piece of work: a commit waits for it.
pub struct Session {
    db: Connection,
    _lock: Lock,
}

impl Profile {
    /// Needs no key yet. `key_file` overrides where the profile says that its keys are.
    pub fn open(folder: &Path, key_file: Option<&Path>) -> Result<Self> {
        let manifest = Manifest::read(folder)?;
        let folder = folder.canonicalize().map_err(Error::at(folder))?;
        let key_file = match key_file {
            Some(given) => Some(create::locate_key_file(given, &folder)?),
            // A practice profile and its key file may have been moved together.
            None => manifest.key_file.map(|known| {
                let beside = create::key_file_beside(&folder);
                if !known.exists() && beside.exists() { beside } else { known }
            }),
        };
        Ok(Self::assemble(folder, key_file, manifest.practice.is_some()))
    }

    fn assemble(folder: PathBuf, key_file: Option<PathBuf>, practice: bool) -> Self {
        let keys: Arc<dyn KeyStore> = match &key_file {
            Some(path) => Arc::new(KeyFile::new(path.clone())),
            None => Arc::new(Keychain),
        };
        let (clock, known) = (Arc::new(SystemClock), Mutex::default());
        Self {
            folder,
            key_file,
            keys,
            clock,
            practice,
            patience: PATIENCE,
            known,
            context: Default::default(),
            previewed: Mutex::default(),
        }
    }

    pub fn with_clock(self, clock: Arc<dyn Clock>) -> Self {
        Self { clock, ..self }
    }

    pub fn with_keys(self, keys: Arc<dyn KeyStore>) -> Self {
        Self { keys, known: Mutex::default(), ..self }
    }

    /// How long to wait for another user of the profile before reporting that it is busy.
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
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

    /// Refuses a path where saving a file would harm the profile, or leave readable data inside it.
    pub fn check_destination(&self, path: &Path) -> Result<()> {
        let path = create::full_path(path)?;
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
        let _turn = self.take(Turn::Worker)?;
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
        Ok(session)
    }

    /// Forgets what this process has derived from her records.
    pub fn drop_caches(&self) {
        self.context.clear();
    }

    pub fn vault(&self) -> Result<Session> {
        self.session(Database::Kyc)
    }

    pub(crate) fn attachments(&self) -> store::attachments::Folder {
        store::attachments::Folder::of(&self.folder)
    }

    pub(crate) fn take(&self, turn: Turn) -> Result<Lock> {
        Lock::exclusive(&self.lock_path(turn)?, self.patience)
    }

    /// `None` if someone else has it.
    pub(crate) fn try_take(&self, turn: Turn) -> Result<Option<Lock>> {
        match Lock::exclusive(&self.lock_path(turn)?, Duration::ZERO) {
            Err(Error::Busy) => Ok(None),
            taken => taken.map(Some),
        }
    }

    pub(crate) fn ring(&self) -> Result<Ring<'_>> {
        Ok(self.ring_of(Manifest::read(&self.folder)?.id))
    }

    fn ring_of(&self, id: String) -> Ring<'_> {
        Ring { store: &*self.keys, id, folder: &self.folder, key_file: self.key_file.as_deref() }
    }

    pub(crate) fn lock_path(&self, turn: Turn) -> Result<PathBuf> {
        let locks = self.folder.join("locks");
        // Some backup tools leave out folders of empty files.
        if !locks.exists() {
            disk::create_folder(&locks)?;
        }
        Ok(locks.join(["worker", "decision", "files", "signed-in"][turn as usize]))
    }

    fn session(&self, database: Database) -> Result<Session> {
        let lock = Lock::shared(&self.lock_path(Turn::Files)?, self.patience)?;
        let (mut db, _) = self.connect(database)?;
        store::migrate(&mut db, database)?;
        Ok(Session { db, _lock: lock })
    }

    /// Opens a database, and says which generation of key it is under. The caller holds `Turn::Files`.
    fn connect(&self, database: Database) -> Result<(Connection, u32)> {
        let manifest = Manifest::read(&self.folder)?;
        let (ring, path) = (self.ring_of(manifest.id), database.path(&self.folder));
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let mut had_key = false;
        for generation in [manifest.generation, manifest.generation + 1] {
            let name = ring.key_name(database, generation);
            let remembered = known().get(&database).filter(|known| known.0 == name).map(|known| known.1.clone());
            // It is stale if the profile and its keys have been restored since.
            if let Some(db) = remembered.map_or(Ok(None), |key| store::open(&path, &key, self.patience))? {
                return Ok((db, generation));
            }
            let Some(key) = ring.key(database, generation)? else { continue };
            had_key = true;
            if let Some(db) = store::open(&path, &key, self.patience)? {
                known().insert(database, (name, key));
                return Ok((db, generation));
            }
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
