//! Making and leaving a profile, signing in and out of it, and moving a practice profile's clock.

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use cocotte_core::keys::Keychain;
use cocotte_core::practice::{self, Skip};
use cocotte_core::profile::Setup;
use cocotte_core::{Profile, Result, sample, signin, status};
use tauri::AppHandle;

use super::dialogs;
use crate::app::launch::Route;
use crate::app::state::{App, refuse_during_practice, signed_in_outside_practice, signed_in_profile};
use crate::app::{display, locking, practising, window, worker};

/// Where a notification, a menu or a link has asked the window to go, once.
pub fn take_route(app: &AppHandle) -> Result<Option<Route>> {
    Ok(App::of(app).route.take())
}

pub fn choose_key_file(app: &AppHandle) -> Result<Option<PathBuf>> {
    Ok(dialogs::choose_where_to_save(app, "Choose where to keep the key file", "cocotte.keys"))
}

/// With `practice`, the profile is filled with the sample.
pub fn create_profile(app: &AppHandle, practice: bool, key_file: Option<PathBuf>) -> Result<()> {
    refuse_during_practice(app)?;
    Keychain::may_prompt_again();
    let location = &App::of(app).location;
    let setup = Setup { practice, key_file: key_file.or(location.key_file.clone()) };
    let profile = Profile::create(&location.new_folder(practice), &setup)?;
    if practice {
        sample::fill(&profile, 1)?;
    }
    Ok(())
}

/// Shows a throwaway sample in the real profile's place.
pub fn begin_practice(app: &AppHandle) -> Result<()> {
    practising::begin(app)?;
    // She may have closed the window while the sample was being made.
    if window::get(app).is_none() {
        practising::end(app);
    }
    Ok(())
}

/// Throws the practice away, and returns to the real profile or, with none, to the first run.
pub fn leave_practice(app: &AppHandle) -> Result<()> {
    // This needs no sign-in, since it is the way to a real revert.
    if !App::of(app).profile()?.is_practice() {
        practising::end(app);
        return note_practice_ended(app);
    }
    signed_in_profile(app)?.discard()?;
    App::of(app).forget_profile();
    display::refresh(app);
    Ok(())
}

/// The window no longer shows anything of the practice.
pub fn note_practice_ended(app: &AppHandle) -> Result<()> {
    App::of(app).window_is_behind.store(false, Ordering::SeqCst);
    Ok(())
}

pub fn start_fresh(app: &AppHandle) -> Result<()> {
    let profile = signed_in_profile(app)?;
    status::start_fresh(&profile)
}

/// `Skip a day`, or `Skip to the end`.
pub fn skip(app: &AppHandle, to_the_end: bool) -> Result<()> {
    // In a practice profile of its own, days that pass signed out or with the keychain locked are part of the rehearsal.
    if App::of(app).is_practising() {
        signed_in_profile(app)?;
    }
    let skip = if to_the_end { Skip::ToTheEnd } else { Skip::Days(1) };
    worker::run_ticks(app, |profile, notifier, step_reached| practice::skip(profile, skip, notifier, step_reached))
}

pub fn sign_in(app: &AppHandle, passphrase: String) -> Result<()> {
    locking::sign_in(app, &passphrase)
}

/// `Try again`, after she has refused one.
pub fn allow_keychain_prompt(_: &AppHandle) -> Result<()> {
    Keychain::may_prompt_again();
    Ok(())
}

pub fn sign_out(app: &AppHandle) -> Result<()> {
    locking::sign_out(app);
    Ok(())
}

/// The window stays open.
pub fn set_passphrase(app: &AppHandle, current: String, next: String) -> Result<()> {
    let profile = signed_in_outside_practice(app)?;
    let state = App::of(app);
    if !state.is_signed_in() {
        locking::sign_in(app, &current)?;
    }
    let outcome = signin::set_passphrase(&profile, &current, &next);
    // With no passphrase there is nothing to lock.
    if matches!(state.has_passphrase(), Ok(false)) {
        locking::sign_out(app);
    }
    outcome
}
