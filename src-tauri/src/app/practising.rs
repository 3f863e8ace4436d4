//! Practice beside real data. The window shows a throwaway profile, while the tray, the reminders, the scheduler and
//! the lock stay with the real one.
//!
//! Its folder holds its key file too, so no keychain has anything of it, and removing the folder removes it all.

use std::fs;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::thread;
use std::time::Duration;

use cocotte_core::erasure::countdown::{self, State};
use cocotte_core::profile::{Setup, StateFile};
use cocotte_core::{Error, Profile, Result, disk, sample};
use tauri::AppHandle;

use super::events::{self, tell_window};
use super::state::{App, Practice, in_background, signed_in_profile, tick_soon};
use crate::location::Location;
use crate::system::notify;

const RELEASE_INTERVAL: Duration = Duration::from_millis(50);

pub fn begin(app: &AppHandle) -> Result<()> {
    if signed_in_profile(app)?.is_practice() {
        return Err(Error::refused("This is practice already."));
    }
    let state = App::of(app);
    let reminder_before = state.reminder.get();
    let parent = state.location.throwaway_folder()?;
    disk::create_folder(&parent)?;
    let folder = tempfile::tempdir_in(&parent)?;
    let setup = Setup { practice: true, key_file: Some(folder.path().join("keys")) };
    let profile = Profile::create(&folder.path().join("profile"), &setup)?;
    sample::fill(&profile, 1)?;
    if state.reminder.get() != reminder_before {
        return Err(Error::refused("A reminder about your real erasure has just come. Read it before you practise."));
    }

    state.practice.set(Some(Arc::new(Practice::new(profile, folder))));
    state.forget_what_was_shown();
    tell_window(app, events::CHANGED, ());
    tick_soon(app);
    Ok(())
}

/// Returns the window to the real profile at once, if it was not there. Never waits, so it is safe on any thread.
pub fn end(app: &AppHandle) {
    let state = App::of(app);
    // First, so that no command is given the real profile without seeing it.
    state.window_is_behind.fetch_or(state.is_practising(), Ordering::SeqCst);
    let Some(practice) = state.practice.take() else { return };
    state.forget_what_was_shown();
    tell_window(app, events::CHANGED, ());
    in_background(app, move |_| {
        // Work that still has the profile would write its folder again.
        while Arc::strong_count(&practice.profile) > 1 {
            thread::sleep(RELEASE_INTERVAL);
        }
        notify::withdraw(&practice.profile);
    });
}

/// For when the app quits, and there is no time to wait for anything.
pub fn end_with_the_app(app: &AppHandle) {
    let state = App::of(app);
    if let Some(practice) = state.practice.take() {
        notify::withdraw(&practice.profile);
    }
    sweep(&state.location);
}

/// Removes whatever a practice has left. Only for the one running app, as it starts or quits.
pub fn sweep(location: &Location) {
    if let Ok(folder) = location.throwaway_folder() {
        // Nearly always it is not there. What will not go now is tried again at the next start.
        let _ = fs::remove_dir_all(folder);
    }
}

/// While this holds, practice posts no notification, and a reminder's click or a link is about the real erasure.
pub fn real_erasure_is_pending(app: &AppHandle) -> bool {
    App::of(app).profile_if_any().is_some_and(|real| StateFile::read(&real).commits_at.is_some())
}

/// Keeps the window in step with the practice's countdown.
pub fn follow_countdown(app: &AppHandle) {
    let Some(practice) = App::of(app).practice.get() else { return };
    // If the clock cannot be read, the window's overview gives the cause.
    let Ok(countdown) = countdown::glance(&practice.profile) else { return };
    let before = practice.shown_countdown.replace(Some(countdown.clone()));
    if before.as_ref() == Some(&countdown) {
        return;
    }
    if countdown.state != State::CoolingOff {
        practice.reminder.set(None);
        notify::withdraw(&practice.profile);
    }
    tell_window(app, events::CHANGED, ());
    if before.is_some_and(|before| before.state != countdown.state) && countdown.state != State::Partial {
        tick_soon(app);
    }
}
