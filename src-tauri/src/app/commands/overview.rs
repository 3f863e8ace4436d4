//! Which screen the window shows, and how the profile stands.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Duration;

use cocotte_core::erasure::countdown::{self, Countdown, State};
use cocotte_core::erasure::restored;
use cocotte_core::erasure::schedule::Pending;
use cocotte_core::keys::Keychain;
use cocotte_core::status::{self, Status};
use cocotte_core::{Error, Profile, Refusal, Result, backups, outbox, wording};
use serde::Serialize;
use tauri::AppHandle;
use ts_rs::TS;

use crate::app::state::{App, tick_soon};

#[derive(Serialize, TS)]
pub struct Overview {
    #[serde(flatten)]
    pub screen: Screen,
    /// A reminder that no notification could carry.
    pub reminder: Option<String>,
    /// That the profile was restored with its erasure pending.
    pub restored: Option<String>,
    /// What the last revert does not protect her from.
    pub revert_warning: Option<String>,
    /// Her records are refused until `note_practice_ended`.
    pub practice_ended: bool,
    pub refusals: Refusals,
}

/// A command's error reaches the window as text. These are the ones for which it offers a way on.
#[derive(Serialize, TS)]
pub struct Refusals {
    pub full_disk_access: String,
    pub would_change_scope: String,
}

#[derive(Serialize, TS)]
#[ts(rename = "MainScreen")]
#[serde(tag = "screen", rename_all = "snake_case")]
pub enum Screen {
    /// There is no profile yet. With no `keychain` and no `key_file`, real data needs a key file chosen.
    FirstRun {
        keychain: bool,
        key_file: Option<PathBuf>,
    },
    /// The store cannot be opened just now. The countdown and revert go on.
    Unavailable {
        error: String,
        countdown: Option<Countdown>,
        practice: bool,
    },
    /// The device secret or the keychain's entry is missing. The countdown and revert go on.
    Recovery {
        countdown: Countdown,
        practice: bool,
        needs_key_file: bool,
    },
    SignedOut {
        countdown: Countdown,
        practice: bool,
    },
    /// No record may be on screen, and the store may be closed for its key change.
    Committing {
        countdown: Countdown,
        practice: bool,
    },
    Open(Box<Open>),
}

#[derive(Serialize, TS)]
pub struct Open {
    pub status: Status,
    /// The erasure that is cooling off or committing.
    pub pending: Option<Pending>,
    /// The scope that waits at the coop reminder, in words.
    pub draft: Option<String>,
    /// The latest that is done. When it changes, nothing read before may stay on screen.
    pub last_erasure: Option<i64>,
    /// What its receipt is waiting for.
    pub receipt_wait: Option<String>,
    pub has_passphrase: bool,
    /// From a commit until its new recovery code is confirmed.
    pub recovery_notice: Option<String>,
    /// Ask for a fresh export.
    pub export_wanted: bool,
    /// The profile's date, as it is shown.
    pub today: String,
    /// Where the keys are, to follow "in".
    pub keys_place: String,
    /// Why Redis could not be used when it was last tried.
    pub redis_problem: Option<String>,
    /// Why notifications do not work, and how to fix it.
    pub notifications_problem: Option<String>,
}

/// The real profile, while she practises beside it.
#[derive(Serialize, TS)]
pub struct RealProfile {
    pub countdown: Countdown,
}

/// What the window can draw first. It opens no database, so it takes the same time whatever the profile holds.
pub fn banner(app: &AppHandle) -> Result<Option<Countdown>> {
    // The overview that follows gives the cause.
    Ok(App::of(app).shown_profile().and_then(|profile| countdown::glance(&profile)).ok())
}

pub fn real_profile(app: &AppHandle) -> Result<Option<RealProfile>> {
    let state = App::of(app);
    if !state.is_practising() {
        return Ok(None);
    }
    let profile = state.profile()?;
    Ok(Some(RealProfile { countdown: countdown::glance(&profile)? }))
}

/// Never fails: whatever goes wrong is a screen of its own.
pub fn overview(app: &AppHandle) -> Result<Overview> {
    let state = App::of(app);
    // The screen must be that of the real profile if this says so.
    let practice_ended = state.window_is_behind.load(Ordering::SeqCst) && !state.is_practising();
    let screen = match state.shown_profile() {
        Ok(profile) => screen_for(state, &profile).unwrap_or_else(|error| unavailable(&profile, &error)),
        Err(Error::NoProfile(_)) => {
            Screen::FirstRun { keychain: Keychain::exists(), key_file: state.location.key_file.clone() }
        }
        Err(error) => Screen::Unavailable { error: error.to_string(), countdown: None, practice: false },
    };
    // The tick has kept out of the way of a new window until now.
    if state.window_is_new.swap(false, Ordering::SeqCst) {
        tick_soon(app);
    }
    // The screen has said why there is none.
    let profile = state.shown_profile().ok();
    let store_opens = matches!(screen, Screen::SignedOut { .. } | Screen::Open(_));
    // It has only just opened. If it fails now, the next overview says so.
    let restored = profile.as_ref().filter(|_| store_opens).and_then(|profile| restored::notice(profile).ok()?);
    Ok(Overview {
        screen,
        reminder: profile.and_then(|profile| todays_reminder(state, &profile)),
        restored: restored.map(Into::into),
        revert_warning: state.revert_warning.get(),
        practice_ended,
        refusals: Refusals {
            full_disk_access: Refusal::NeedsFullDiskAccess.sentence().into(),
            would_change_scope: Refusal::WouldChangeScope.sentence().into(),
        },
    })
}

fn todays_reminder(state: &App, profile: &Profile) -> Option<String> {
    let (day, text) = match state.practice.get() {
        Some(practice) => practice.reminder.get()?,
        None => state.reminder.get()?,
    };
    // She may have been told only here, so a clock that cannot be read does not hide it.
    profile.now().map_or(true, |now| profile.zone().day(now) == day).then_some(text)
}

fn unavailable(profile: &Profile, error: &Error) -> Screen {
    // If this fails too, the first error is the one to show.
    let countdown = countdown::glance(profile).ok();
    Screen::Unavailable { error: error.to_string(), countdown, practice: profile.is_practice() }
}

fn screen_for(state: &App, profile: &Profile) -> Result<Screen> {
    let countdown = countdown::glance(profile)?;
    let practice = profile.is_practice();
    // Only a secret that is known to be missing calls for the code. Other failures have their own screens.
    if !state.is_practising() && needs_recovery(state, profile, &countdown).unwrap_or(false) {
        let needs_key_file = !practice && state.location.key_file.is_none() && !Keychain::exists();
        return Ok(Screen::Recovery { countdown, practice, needs_key_file });
    }
    if countdown.state == State::Committing {
        return Ok(Screen::Committing { countdown, practice });
    }
    if state.is_locked()? {
        return Ok(Screen::SignedOut { countdown, practice });
    }
    Ok(Screen::Open(Box::new(open_screen(state, profile)?)))
}

fn needs_recovery(state: &App, profile: &Profile, countdown: &Countdown) -> Result<bool> {
    if countdown.state != State::Committing {
        return backups::needs_recovery(profile);
    }
    // A backup may have caught a commit half done. But records must leave the screen without waiting for a live one.
    backups::needs_recovery(&state.location.open()?.with_patience(Duration::ZERO))
}

fn open_screen(state: &App, profile: &Profile) -> Result<Open> {
    let status = status::status(profile)?;
    let erasure = status::erasure_overview(profile)?;
    let today = profile.zone().day(profile.now()?);
    let pending = if status.countdown.commits_at.is_some() { erasure.pending } else { None };
    Ok(Open {
        status,
        pending,
        draft: erasure.draft,
        last_erasure: erasure.last_erasure,
        receipt_wait: erasure.receipt_wait,
        has_passphrase: state.has_passphrase()?,
        recovery_notice: backups::notice(profile)?.map(String::from),
        export_wanted: erasure.export_wanted,
        today: wording::date(today),
        keys_place: profile.keys_place(),
        redis_problem: outbox::redis_problem(profile)?,
        notifications_problem: state.notifications_problem.get(),
    })
}
