//! Which profile is open and how it stands.

use std::path::PathBuf;

use cocotte_core::erasure::countdown::{self, Countdown, State};
use cocotte_core::erasure::delivery;
use cocotte_core::erasure::schedule::{self, Pending};
use cocotte_core::keys::Keychain;
use cocotte_core::practice::{self, Skip};
use cocotte_core::profile::Setup;
use cocotte_core::status::{self, Status};
use cocotte_core::store::audit::{self as audit_log, AuditRow};
use cocotte_core::store::records::Page;
use cocotte_core::store::settings;
use cocotte_core::{Error, Profile, export, sample, signin};
use serde::Serialize;
use tauri::AppHandle;
use ts_rs::TS;

use super::Answer;
use crate::app::{App, Route, worker};

#[derive(Serialize, TS)]
#[serde(tag = "screen", rename_all = "snake_case")]
pub enum Overview {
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
    /// Ask for a fresh export.
    pub export_wanted: bool,
    /// The profile's date, as it is shown.
    pub today: String,
    /// Where the keys are, to follow "in".
    pub keys_place: String,
    /// A reminder that no notification could carry.
    pub reminder: Option<String>,
    /// Why notifications do not work, and how to fix it.
    pub notifications_problem: Option<String>,
}

#[tauri::command(async)]
pub fn overview(app: AppHandle) -> Overview {
    Keychain::may_prompt_again();
    let state = App::of(&app);
    let profile = match state.profile() {
        Ok(profile) => profile,
        Err(Error::NoProfile(_)) => {
            return Overview::FirstRun { keychain: Keychain::exists(), key_file: state.location.key_file.clone() };
        }
        Err(error) => return Overview::Unavailable { error: error.to_string(), countdown: None, practice: false },
    };
    of(&state, &profile).unwrap_or_else(|error| Overview::Unavailable {
        error: error.to_string(),
        countdown: countdown::glance(&profile).ok(),
        practice: profile.is_practice(),
    })
}

fn of(state: &App, profile: &Profile) -> cocotte_core::Result<Overview> {
    let (countdown, practice) = (countdown::glance(profile)?, profile.is_practice());
    Ok(if countdown.state == State::Committing {
        Overview::Committing { countdown, practice }
    } else if state.signed_in.get().is_none() && signin::has_passphrase(profile)? {
        Overview::SignedOut { countdown, practice }
    } else {
        Overview::Open(Box::new(open(state, profile)?))
    })
}

fn open(state: &App, profile: &Profile) -> cocotte_core::Result<Open> {
    let (status, db) = (status::status(profile)?, profile.store()?);
    let today = profile.zone().day(profile.now()?);
    Ok(Open {
        pending: schedule::pending(&db, profile.zone())?.filter(|_| status.countdown.commits_at.is_some()),
        draft: schedule::draft_described(&db)?,
        last_erasure: delivery::latest(&db)?,
        receipt_wait: delivery::waiting(&db)?,
        has_passphrase: signin::has_passphrase(profile)?,
        export_wanted: settings::get(&db, export::WANTED)?.unwrap_or(false),
        today: cocotte_core::wording::date(today),
        keys_place: profile.keys_place(),
        reminder: state.reminder.get().filter(|(day, _)| *day == today).map(|(_, text)| text),
        notifications_problem: state.notifications_problem.get(),
        status,
    })
}

/// Where a notification, the tray or a link has asked the window to go, once.
#[tauri::command]
pub fn take_route(app: AppHandle) -> Option<Route> {
    App::of(&app).route.set(None)
}

#[tauri::command(async)]
pub fn choose_key_file(app: AppHandle) -> Option<PathBuf> {
    super::ask_where_to_save(&app, "Choose where to keep the key file", "cocotte.keys")
}

/// With `practice`, the profile is filled with the sample.
#[tauri::command(async)]
pub fn create_profile(app: AppHandle, practice: bool, key_file: Option<PathBuf>) -> Answer<()> {
    let location = &App::of(&app).location;
    let profile = Profile::create(
        &location.new_folder(practice),
        &Setup { practice, key_file: key_file.or(location.key_file.clone()) },
    )?;
    if practice {
        sample::fill(&profile, 1)?;
    }
    Ok(())
}

/// Throws the practice profile away, and returns to the first run.
#[tauri::command(async)]
pub fn leave_practice(app: AppHandle) -> Answer<()> {
    let state = App::of(&app);
    super::profile(&app)?.discard()?;
    state.forget_profile();
    worker::refresh(&app);
    Ok(())
}

#[tauri::command(async)]
pub fn start_fresh(app: AppHandle) -> Answer<()> {
    Ok(status::start_fresh(&*super::profile(&app)?)?)
}

/// `Skip a day`, or `Skip to the end`.
#[tauri::command(async)]
pub fn skip(app: AppHandle, to_the_end: bool) -> Answer<()> {
    let skip = if to_the_end { Skip::ToTheEnd } else { Skip::Days(1) };
    Ok(worker::with_notifier(&app, |profile, notifier, reached| practice::skip(profile, skip, notifier, reached))?)
}

/// The newest first.
#[tauri::command(async)]
pub fn audit(app: AppHandle, offset: i64) -> Answer<Page<AuditRow>> {
    let profile = super::profile(&app)?;
    Ok(audit_log::page(&*profile.store()?, profile.zone(), offset)?)
}
