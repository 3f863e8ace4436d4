//! Chat home, the approval cards and the specialists behind them.

use cocotte_core::copilot;
use cocotte_core::dispatch::sync::{self, Source};
use cocotte_core::dispatch::{self, Action, Specialist};
use cocotte_core::store::chat::{self as chat_log, ChatMessage};
use tauri::AppHandle;

use super::{Answer, profile};
use crate::app::worker;

#[tauri::command(async)]
pub fn chat(app: AppHandle) -> Answer<Vec<ChatMessage>> {
    let profile = profile(&app)?;
    Ok(chat_log::recent(&*profile.store()?, profile.zone())?)
}

#[tauri::command(async)]
pub fn ask(app: AppHandle, text: String) -> Answer<()> {
    Ok(copilot::converse(&*profile(&app)?, &text)?)
}

#[tauri::command(async)]
pub fn prospect_summary(app: AppHandle, id: i64) -> Answer<Vec<String>> {
    Ok(copilot::context::summary(&*profile(&app)?, id)?)
}

#[tauri::command(async)]
pub fn open_actions(app: AppHandle) -> Answer<Vec<Action>> {
    Ok(dispatch::list(&*profile(&app)?, false)?)
}

#[tauri::command(async)]
pub fn decide(app: AppHandle, id: i64, approve: bool) -> Answer<()> {
    Ok(dispatch::decide(&*profile(&app)?, id, approve)?)
}

#[tauri::command(async)]
pub fn specialists(app: AppHandle) -> Answer<Vec<Specialist>> {
    Ok(dispatch::specialists(&*profile(&app)?)?)
}

#[tauri::command(async)]
pub fn pause(app: AppHandle, id: String, paused: bool) -> Answer<()> {
    Ok(dispatch::pause(&*profile(&app)?, &id, paused)?)
}

#[tauri::command(async)]
pub fn sources(app: AppHandle) -> Answer<Vec<Source>> {
    Ok(sync::sources(&*profile(&app)?)?)
}

/// Asks for the file or folder.
#[tauri::command(async)]
pub fn add_source(app: AppHandle, folder: bool) -> Answer<()> {
    let (profile, dialog) = (profile(&app)?, super::dialog(&app, "Choose what to keep in sync"));
    let chosen = if folder { dialog.blocking_pick_folder() } else { dialog.blocking_pick_file() };
    chosen.and_then(|chosen| super::path(&app, chosen)).map_or(Ok(()), |path| sync::add(&profile, &path))?;
    worker::tick_soon(&app);
    Ok(())
}

#[tauri::command(async)]
pub fn remove_source(app: AppHandle, id: i64) -> Answer<()> {
    Ok(sync::remove(&*profile(&app)?, id)?)
}
