//! Import and export. Both send `progress` events and can be cancelled.

use std::cell::Cell;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use cocotte_core::import::{Options, Progress, Summary};
use tauri::{AppHandle, Emitter};

use super::{Answer, profile};
use crate::app::App;

fn watcher(app: &AppHandle) -> impl Fn(Progress) -> bool {
    let (state, last) = (App::of(app), Cell::new(Instant::now()));
    state.cancelled.store(false, Ordering::SeqCst);
    move |progress| {
        if last.get().elapsed() > Duration::from_millis(100) {
            last.set(Instant::now());
            let _ = app.emit("progress", progress);
        }
        !state.cancelled.load(Ordering::SeqCst)
    }
}

/// Empty if she cancelled the dialog.
#[tauri::command(async)]
pub fn choose_import(app: AppHandle, folder: bool) -> Vec<PathBuf> {
    let dialog = super::dialog(&app, "Choose what to import");
    let chosen = if folder { dialog.blocking_pick_folders() } else { dialog.blocking_pick_files() };
    chosen.into_iter().flatten().filter_map(|chosen| super::path(&app, chosen)).collect()
}

/// With `keep` false nothing is saved, and the summary says what would be.
#[tauri::command(async)]
pub fn import(app: AppHandle, paths: Vec<PathBuf>, options: Options, keep: bool) -> Answer<Summary> {
    Ok(cocotte_core::import::import(&*profile(&app)?, &paths, &options, keep, &watcher(&app))?)
}

/// Asks where to save, and gives that path. `None` if she cancelled the dialog.
#[tauri::command(async)]
pub fn export(app: AppHandle, passphrase: Option<String>) -> Answer<Option<PathBuf>> {
    let profile = profile(&app)?;
    let name =
        format!("cocotte-{}.zip{}", profile.zone().day(profile.now()?), if passphrase.is_some() { ".age" } else { "" });
    let Some(path) = super::ask_where_to_save(&app, "Save the export", &name) else { return Ok(None) };
    cocotte_core::export::export(&profile, &path, passphrase.as_deref(), &watcher(&app))?;
    Ok(Some(path))
}

#[tauri::command]
pub fn cancel_work(app: AppHandle) {
    App::of(&app).cancelled.store(true, Ordering::SeqCst);
}
