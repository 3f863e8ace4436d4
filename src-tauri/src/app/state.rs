//! What the app's threads share. None of it outlives the process.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use chrono::NaiveDate;
use cocotte_core::backups::ShownCode;
use cocotte_core::config::desk::{self, DeskSettings};
use cocotte_core::erasure::countdown::Countdown;
use cocotte_core::signin::{self, SignedIn};
use cocotte_core::{Error, Profile, Refusal, Result};
use tauri::menu::MenuItem;
use tauri::{AppHandle, Manager, Wry};
use tempfile::TempDir;
use tokio::sync::Notify;

use super::launch::Route;
use super::work::Workload;
use crate::location::Location;

pub struct App {
    pub location: Location,
    profile: Slot<Arc<Profile>>,
    /// What the window shows in the profile's place, while she practises beside real data.
    pub practice: Slot<Arc<Practice>>,
    /// The practice has ended, and the window may still show it. A click there must not reach her real records.
    pub window_is_behind: AtomicBool,
    /// Held only while there is a passphrase, and she has given it.
    pub signed_in: Slot<Arc<SignedIn>>,
    /// There has been input since the lock last looked.
    pub was_active: AtomicBool,
    /// The recovery code in the window, until she confirms it, closes it or signs out.
    pub shown_code: Slot<Arc<ShownCode>>,
    /// Where the window has been asked to go, until it takes it.
    pub route: Slot<Route>,
    /// The text size, once she has changed it. At the first run there is no profile to keep it in.
    pub text_percent: Slot<u32>,
    /// What the tray last showed.
    pub shown_countdown: Slot<Countdown>,
    pub tray_items: Slot<Vec<MenuItem<Wry>>>,
    /// A reminder that no notification could carry, and its day.
    pub reminder: Slot<(NaiveDate, String)>,
    pub notifications_problem: Slot<String>,
    /// What the last revert does not protect her from, until she has read it.
    pub revert_warning: Slot<String>,
    /// A notice that waits for quiet hours to end.
    pub held_notice: Slot<&'static str>,
    /// The newest proposed action that she has been told of.
    pub announced_action: Slot<i64>,
    /// Asks for a tick before the minute is up.
    pub tick_wanted: Notify,
    pub practice_tick_wanted: Notify,
    /// Asks an import or export to stop.
    pub cancelled: AtomicBool,
    pub workload: Workload,
    /// The window has opened, and has yet to be given its first overview.
    pub window_is_new: AtomicBool,
    pub has_had_window: AtomicBool,
}

/// A throwaway profile, and what the app keeps for it.
pub struct Practice {
    pub profile: Arc<Profile>,
    pub shown_countdown: Slot<Countdown>,
    /// As [`App::reminder`].
    pub reminder: Slot<(NaiveDate, String)>,
    /// Removed with this, key file and all.
    _folder: TempDir,
}

impl Practice {
    pub fn new(profile: Profile, folder: TempDir) -> Self {
        Self { profile: Arc::new(profile), shown_countdown: Slot::empty(), reminder: Slot::empty(), _folder: folder }
    }
}

impl App {
    pub fn new(location: Location) -> Self {
        Self {
            location,
            profile: Slot::empty(),
            practice: Slot::empty(),
            window_is_behind: AtomicBool::new(false),
            signed_in: Slot::empty(),
            was_active: AtomicBool::new(false),
            shown_code: Slot::empty(),
            route: Slot::empty(),
            text_percent: Slot::empty(),
            shown_countdown: Slot::empty(),
            tray_items: Slot::empty(),
            reminder: Slot::empty(),
            notifications_problem: Slot::empty(),
            revert_warning: Slot::empty(),
            held_notice: Slot::empty(),
            announced_action: Slot::empty(),
            tick_wanted: Notify::new(),
            practice_tick_wanted: Notify::new(),
            cancelled: AtomicBool::new(false),
            workload: Workload::default(),
            window_is_new: AtomicBool::new(false),
            has_had_window: AtomicBool::new(false),
        }
    }

    pub fn of(app: &AppHandle) -> &Self {
        app.state::<Self>().inner()
    }

    /// The profile that the app was started for, opened on first use, whether or not she is signed in.
    pub fn profile(&self) -> Result<Arc<Profile>> {
        if let Some(profile) = self.profile.get() {
            return Ok(profile);
        }
        let profile = Arc::new(self.location.open()?);
        self.profile.set(Some(profile.clone()));
        Ok(profile)
    }

    /// For work that goes on without a profile. Why there is none is for the window's overview to say.
    pub fn profile_if_any(&self) -> Option<Arc<Profile>> {
        self.profile().ok()
    }

    /// The one that the window shows: the practice while there is one.
    pub fn shown_profile(&self) -> Result<Arc<Profile>> {
        match self.practice.get() {
            Some(practice) => Ok(practice.profile.clone()),
            None => self.profile(),
        }
    }

    pub fn is_practising(&self) -> bool {
        self.practice.get().is_some()
    }

    pub fn desk(&self) -> DeskSettings {
        self.profile_if_any().map(|profile| desk::read(&profile)).unwrap_or_default()
    }

    pub fn is_signed_in(&self) -> bool {
        self.signed_in.get().is_some()
    }

    /// The real profile's passphrase also locks a practice beside it.
    pub fn has_passphrase(&self) -> Result<bool> {
        let profile = self.profile()?;
        signin::has_passphrase(&profile)
    }

    pub fn is_locked(&self) -> Result<bool> {
        Ok(!self.is_signed_in() && self.has_passphrase()?)
    }

    pub fn sign_out(&self) {
        self.signed_in.set(None);
        self.forget_what_was_shown();
    }

    pub fn forget_what_was_shown(&self) {
        self.shown_code.set(None);
        if let Some(profile) = self.profile.get() {
            profile.drop_caches();
        }
        if let Some(practice) = self.practice.get() {
            practice.profile.drop_caches();
        }
    }

    pub fn forget_profile(&self) {
        self.sign_out();
        self.profile.set(None);
    }

    /// Whether an erasure was cooling off or committing when the tray was last drawn.
    pub fn shows_banner(&self) -> bool {
        self.shown_countdown.get().is_some_and(|countdown| countdown.banner.is_some())
    }
}

/// The profile that the window shows, if she is signed in. Only the banner, the overview, signing in, recovery, revert
/// and the practice clock go round this.
pub fn signed_in_profile(app: &AppHandle) -> Result<Arc<Profile>> {
    let state = App::of(app);
    let profile = state.shown_profile()?;
    if state.is_locked()? {
        return Err(Refusal::SignedOut.into());
    }
    if state.window_is_behind.load(Ordering::SeqCst) {
        return Err(Error::refused("The practice has ended."));
    }
    Ok(profile)
}

/// For a setting that is the real profile's even while she practises beside it.
pub fn signed_in_outside_practice(app: &AppHandle) -> Result<Arc<Profile>> {
    refuse_during_practice(app)?;
    signed_in_profile(app)
}

pub fn refuse_during_practice(app: &AppHandle) -> Result<()> {
    if App::of(app).is_practising() {
        return Err(Error::refused("This belongs to your real profile. Leave practice to change it."));
    }
    Ok(())
}

/// For a change that services or specialists should hear of now.
pub fn tick_soon(app: &AppHandle) {
    let state = App::of(app);
    state.tick_wanted.notify_one();
    state.practice_tick_wanted.notify_one();
}

/// Runs `job` on a thread that may wait. It counts as work from this call on.
pub fn in_background(app: &AppHandle, job: impl FnOnce(&AppHandle) + Send + 'static) {
    let work = App::of(app).workload.begin();
    let app = app.clone();
    tauri::async_runtime::spawn_blocking(move || {
        job(&app);
        drop(work);
    });
}

/// A value that threads share. It is only ever swapped whole, so a panic elsewhere cannot leave it half changed.
pub struct Slot<T>(Mutex<Option<T>>);

impl<T: Clone> Slot<T> {
    const fn empty() -> Self {
        Self(Mutex::new(None))
    }

    pub fn get(&self) -> Option<T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn set(&self, value: Option<T>) {
        self.replace(value);
    }

    /// Gives what it held.
    pub fn replace(&self, value: Option<T>) -> Option<T> {
        let mut held = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut *held, value)
    }

    pub fn take(&self) -> Option<T> {
        self.replace(None)
    }
}
