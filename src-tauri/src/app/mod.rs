//! The running app: a tray, a worker, and a window when one is wanted.

mod commands;
mod instance;
mod notices;
mod tray;
mod window;
mod worker;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};

use chrono::NaiveDate;
use cocotte_core::erasure::countdown::Countdown;
use cocotte_core::signin::SignedIn;
use cocotte_core::{Error, Profile, Result};
use serde::Serialize;
use tauri::menu::MenuItem;
use tauri::{AppHandle, Manager, RunEvent, State, Wry};
use tokio::sync::Notify;
use ts_rs::TS;

use crate::location::Location;
use crate::system::{self, notify};
use instance::Instance;

/// The only place that anything outside the window can send it to.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Route {
    Revert,
}

/// What a launch asks for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Launch {
    Background,
    Window(Option<Route>),
}

impl Launch {
    /// A link opens the revert screen, or just the window. It never does anything.
    pub fn for_link(link: &str) -> Self {
        Self::Window(link.trim_end_matches('/').eq_ignore_ascii_case("cocotte://revert").then_some(Route::Revert))
    }
}

pub struct App {
    location: Location,
    profile: Slot<Arc<Profile>>,
    route: Slot<Route>,
    /// What the tray last showed.
    shown: Slot<Countdown>,
    tray_items: Slot<Vec<MenuItem<Wry>>>,
    /// A reminder that no notification could carry, and its day.
    reminder: Slot<(NaiveDate, String)>,
    notifications_problem: Slot<String>,
    /// A notice that waits for quiet hours to end.
    held_notice: Slot<&'static str>,
    /// The newest proposed action that she has been told of.
    announced_action: Slot<i64>,
    signed_in: Slot<Arc<SignedIn>>,
    /// Asks for a tick before the minute is up.
    wake: Notify,
    /// Asks an import or export to stop.
    cancelled: AtomicBool,
}

/// A value that threads share.
struct Slot<T>(Mutex<Option<T>>);

impl<T: Clone> Slot<T> {
    const fn new() -> Self {
        Self(Mutex::new(None))
    }

    fn get(&self) -> Option<T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Gives what it held.
    fn set(&self, value: Option<T>) -> Option<T> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), value)
    }
}

impl App {
    fn of(app: &AppHandle) -> State<'_, Self> {
        app.state()
    }

    fn profile(&self) -> Result<Arc<Profile>> {
        if let Some(profile) = self.profile.get() {
            return Ok(profile);
        }
        let profile = Arc::new(self.location.open()?);
        self.profile.set(Some(profile.clone()));
        Ok(profile)
    }

    fn sign_out(&self) {
        self.signed_in.set(None);
        self.profile.get().inspect(|profile| profile.drop_caches());
    }

    fn forget_profile(&self) {
        self.sign_out();
        self.profile.set(None);
    }
}

fn profile(app: &AppHandle) -> Result<Arc<Profile>> {
    App::of(app).profile()
}

pub fn run(location: Location, launch: Launch) -> Result<()> {
    let Some(instance) = Instance::claim(&location, launch)? else { return Ok(()) };
    if !system::has_display() {
        return Err(Error::refused(
            "There is no display to open a window on. Try `cocotte practice`, or `cocotte --help`.",
        ));
    }
    // Commands block on the store or on a dialog, so the runtime needs more threads than a small laptop has cores.
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(8).enable_time().build()?;
    tauri::async_runtime::set(runtime.handle().clone());
    let state = App {
        location,
        profile: Slot::new(),
        route: Slot::new(),
        shown: Slot::new(),
        tray_items: Slot::new(),
        reminder: Slot::new(),
        notifications_problem: Slot::new(),
        held_notice: Slot::new(),
        announced_action: Slot::new(),
        signed_in: Slot::new(),
        wake: Notify::new(),
        cancelled: AtomicBool::new(false),
    };
    let app = tauri::Builder::default()
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_notification::init())
        .manage(state)
        .invoke_handler(commands::handler())
        .on_menu_event(tray::on_menu)
        .on_window_event(window::on_event)
        .setup(move |app| {
            let app = app.handle().clone();
            let clicks = app.clone();
            notify::listen(profile(&app).ok().as_deref(), move || window::open(&clicks, Some(Route::Revert)));
            tray::create(&app);
            worker::start(&app, instance, launch);
            if let Launch::Window(route) = launch {
                window::open(&app, route);
            }
            Ok(())
        })
        .build(tauri::generate_context!())
        .map_err(|error| Error::refused(format!("The app could not start: {error}.")))?;
    app.run(|_app, event| match event {
        // The last window has closed. The tray and the worker go on.
        RunEvent::ExitRequested { code: None, api, .. } => api.prevent_exit(),
        #[cfg(target_os = "macos")]
        RunEvent::Reopen { .. } => window::open(_app, None),
        #[cfg(target_os = "macos")]
        RunEvent::Opened { urls } => {
            for url in urls {
                if let Launch::Window(route) = Launch::for_link(url.as_str()) {
                    window::open(_app, route);
                }
            }
        }
        _ => {}
    });
    Ok(())
}
