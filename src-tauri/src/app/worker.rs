//! The minute's tick, and keeping the tray and window in step with the profile, whoever changed it.

use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use cocotte_core::erasure::commit::Observer;
use cocotte_core::erasure::countdown::{self, State};
use cocotte_core::erasure::reminder::{Notifier, Reminder};
use cocotte_core::erasure::tick::{Tick, tick};
use cocotte_core::store::Database;
use cocotte_core::{Profile, Result};
use tauri::async_runtime::{spawn, spawn_blocking};
use tauri::{AppHandle, Emitter};
use tokio::time::{sleep, timeout};

use super::instance::Instance;
use super::{App, Launch, Route, notices, profile, tray, window};
use crate::system::{notify, scheduler};

const GLANCE: Duration = Duration::from_secs(1);
/// At login the panel may start after the app does.
const TRAY_GRACE: Duration = Duration::from_secs(5);

pub fn start(app: &AppHandle, instance: Instance, launch: Launch) {
    let ticking = app.clone();
    spawn(async move {
        loop {
            let app = ticking.clone();
            let _ = spawn_blocking(move || with_notifier(&app, tick)).await;
            // On the minute, so that the reminder comes at 09:00 and not at 09:00:59.
            let into_minute = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() % 60_000;
            let _ =
                timeout(Duration::from_millis(60_050 - into_minute as u64), App::of(&ticking).wake.notified()).await;
        }
    });
    let watching = app.clone();
    spawn(async move {
        let mut seen = [None; 3];
        loop {
            if let Some(Launch::Window(route)) = instance.take_launch() {
                window::open(&watching, route);
            }
            // A command in a terminal may have changed the profile. Its times tell, with no file opened.
            if let Ok(profile) = profile(&watching) {
                let folder = profile.folder();
                let now = [Database::Platform.path(folder), folder.join("state.json"), folder.into()]
                    .map(|path| path.metadata().and_then(|file| file.modified()).ok());
                if now[0] != seen[0] {
                    profile.drop_caches();
                    let _ = watching.emit("changed", ());
                }
                if std::mem::replace(&mut seen, now) != now {
                    refresh(&watching);
                }
            }
            sleep(GLANCE).await;
        }
    });
    let app = app.clone();
    spawn(async move {
        sleep(TRAY_GRACE).await;
        if launch == Launch::Background && !tray::is_visible(&app) {
            window::open(&app, None);
        }
    });
}

/// For a change that services or specialists should hear of now.
pub fn tick_soon(app: &AppHandle) {
    App::of(app).wake.notify_one();
}

/// Runs a tick, or several, and shows what came of it.
pub fn with_notifier(
    app: &AppHandle,
    work: impl FnOnce(&Profile, &dyn Notifier, Observer) -> Result<Tick>,
) -> Result<()> {
    let profile = profile(app)?;
    let reached = |step: &str| drop(app.emit("commit_step", step));
    let done = work(&profile, &InFront { app, profile: &profile }, &reached);
    if done.as_ref().is_ok_and(|tick| tick.receipt.is_some()) {
        // A copy of her records may linger in the webview, though nothing there is meant to keep any.
        window::get(app).inspect(|window| drop(window.clear_all_browsing_data()));
        App::of(app).held_notice.set(Some("Erasure complete. The receipt is in Cocotte."));
    }
    notices::catch_up(app, &profile);
    redraw(app, None);
    check_system(app, &profile);
    done.map(drop)
}

/// Reads `state.json`, which needs no key, and acts if it has changed. Not for the main thread.
pub fn refresh(app: &AppHandle) {
    refresh_saying(app, None);
}

/// `remark` stands in the tray until the countdown next changes.
pub fn refresh_saying(app: &AppHandle, remark: Option<&str>) {
    if redraw(app, remark)
        && let Ok(profile) = profile(app)
    {
        check_system(app, &profile);
    }
}

/// True if the countdown has changed.
fn redraw(app: &AppHandle, remark: Option<&str>) -> bool {
    // One thread at a time, or an older reading could be shown last. The holder waits on the main thread.
    static DRAWING: Mutex<()> = Mutex::new(());
    let _turn = DRAWING.lock();
    let profile = profile(app).ok();
    let countdown = profile.as_ref().and_then(|profile| countdown::glance(profile).ok());
    let before = App::of(app).shown.set(countdown.clone());
    if before != countdown || remark.is_some() {
        let _ = tray::show(app, countdown.as_ref(), remark);
    }
    if before == countdown {
        return false;
    }
    let _ = app.emit("changed", ());
    if let Some((profile, countdown)) = profile.zip(countdown) {
        if countdown.state != State::CoolingOff {
            App::of(app).reminder.set(None);
            notify::withdraw(&profile);
        }
        if before.is_some_and(|before| before.state != countdown.state) && countdown.state != State::Partial {
            tick_soon(app);
        }
    }
    true
}

/// Keeps the scheduler's entries right, and finds out for the window whether reminders can reach her.
fn check_system(app: &AppHandle, profile: &Profile) {
    let state = App::of(app);
    let unscheduled = scheduler::sync(profile, state.location.key_file.as_deref()).err();
    let unscheduled =
        unscheduled.map(|cause| format!("Your system will not start Cocotte for you ({cause}). Keep it running."));
    if window::get(app).is_none() {
        return;
    }
    let problem = notify::problem().into_iter().chain(unscheduled).reduce(|first, second| format!("{first} {second}"));
    if state.notifications_problem.set(problem.clone()) != problem {
        let _ = app.emit("changed", ());
    }
}

/// A notification if one can be shown, and the window if not.
struct InFront<'a> {
    app: &'a AppHandle,
    profile: &'a Profile,
}

impl Notifier for InFront<'_> {
    fn remind(&self, reminder: &Reminder) -> Result<()> {
        let in_window = notify::Desktop(self.profile).remind(reminder).is_err() || reminder.last_call;
        let today = self.profile.zone().day(self.profile.now()?);
        App::of(self.app).reminder.set(in_window.then(|| (today, reminder.text.clone())));
        if in_window {
            window::open(self.app, reminder.last_call.then_some(Route::Revert));
            let _ = self.app.emit("changed", ());
        }
        Ok(())
    }
}
