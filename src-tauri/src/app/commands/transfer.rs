//! Import and export. Both send `progress` events and can be cancelled.

use std::cell::Cell;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use cocotte_core::Result;
use cocotte_core::import::{Answer, Imported, Options, Progress, Request, Summary};
use tauri::AppHandle;

use super::dialogs;
use crate::app::events::{self, tell_window};
use crate::app::state::{App, signed_in_profile};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Empty if she cancelled the dialog. It has no filter: formats are told by content, and mail often has no extension.
pub fn choose_import(app: &AppHandle, folder: bool) -> Result<Vec<PathBuf>> {
    let title = "Choose what to import";
    let paths = if folder { dialogs::choose_folders(app, title) } else { dialogs::choose_files(app, title) };
    Ok(paths)
}

/// With `keep` false nothing is saved, and the summary says what would be.
pub fn import(app: &AppHandle, paths: Vec<PathBuf>, options: Options, keep: bool) -> Result<Summary> {
    let profile = signed_in_profile(app)?;
    let watcher = start_watching(app);
    cocotte_core::import::import(&profile, &paths, &options, keep, &watcher)
}

/// Either of those, with her answers for single files, and with what is left to ask.
pub fn import_and_ask(
    app: &AppHandle,
    paths: Vec<PathBuf>,
    answers: Vec<Answer>,
    only_the_rest: bool,
    keep: bool,
) -> Result<Imported> {
    let profile = signed_in_profile(app)?;
    let watcher = start_watching(app);
    let options = Options::default();
    let mut request = Request::new(&paths, &options, keep);
    request.answers = &answers;
    request.only_the_rest = only_the_rest;
    cocotte_core::import::import_and_ask(&profile, request, &watcher)
}

/// Asks where to save, and gives that path. `None` if she cancelled the dialog.
pub fn export(app: &AppHandle, passphrase: Option<String>) -> Result<Option<PathBuf>> {
    let profile = signed_in_profile(app)?;
    let today = profile.zone().day(profile.now()?);
    let extension = if passphrase.is_some() { "zip.age" } else { "zip" };
    let name = format!("cocotte-{today}.{extension}");
    let Some(path) = dialogs::choose_where_to_save(app, "Save the export", &name) else { return Ok(None) };
    let watcher = start_watching(app);
    cocotte_core::export::export(&profile, &path, passphrase.as_deref(), &watcher)?;
    Ok(Some(path))
}

pub fn cancel_work(app: &AppHandle) -> Result<()> {
    App::of(app).cancelled.store(true, Ordering::SeqCst);
    Ok(())
}

/// Forgets any earlier cancel. The watcher passes progress to the window, and answers whether to go on.
fn start_watching(app: &AppHandle) -> impl Fn(Progress) -> bool {
    let state = App::of(app);
    state.cancelled.store(false, Ordering::SeqCst);
    let last_told = Cell::new(Instant::now());
    move |progress| {
        if last_told.get().elapsed() > PROGRESS_INTERVAL {
            last_told.set(Instant::now());
            tell_window(app, events::PROGRESS, progress);
        }
        !state.cancelled.load(Ordering::SeqCst)
    }
}
