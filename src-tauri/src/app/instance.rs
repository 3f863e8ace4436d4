//! One running app per profile. A second launch leaves a note for the first, and exits.
//!
//! A file lock, unlike a bus name, holds on every system and with no session bus.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use cocotte_core::disk::{self, Lock};
use cocotte_core::{Error, Result};

use super::{Launch, Route};
use crate::location::{Location, runtime_file};

pub struct Instance {
    _lock: Lock,
    note: PathBuf,
}

impl Instance {
    /// `None` if the app is already running, in which case it has been told of this launch.
    pub fn claim(location: &Location, launch: Launch) -> Result<Option<Self>> {
        let folder = location.new_folder(false);
        let note = runtime_file(&folder, "open")?;
        match (Lock::exclusive(&runtime_file(&folder, "lock")?, Duration::ZERO), launch) {
            (Ok(lock), _) => disk::remove(&note).map(|()| Some(Self { _lock: lock, note })),
            (Err(Error::Busy), Launch::Background) => Ok(None),
            (Err(Error::Busy), Launch::Window(route)) => {
                disk::replace(&note, if route.is_some() { b"revert" } else { b"" }).map(|()| None)
            }
            (Err(error), _) => Err(error),
        }
    }

    /// What a later launch has asked for, once.
    pub fn take_launch(&self) -> Option<Launch> {
        let note = fs::read(&self.note).ok()?;
        fs::remove_file(&self.note).ok()?;
        Some(Launch::Window((note == b"revert").then_some(Route::Revert)))
    }
}
