//! Reading, finding and writing records, and the vault.

use cocotte_core::library::files::{self, StoredFile};
use cocotte_core::library::people::{self, ContactForm, Part, PartId, Prospect};
use cocotte_core::library::writing::{self, EntryForm};
use cocotte_core::library::{self, Hit};
use cocotte_core::store::attachments::FileView;
use cocotte_core::store::kind::Kind;
use cocotte_core::store::records::{Page, Record};
use tauri::AppHandle;
use tauri::ipc::Response;

use super::{Answer, profile};

#[tauri::command(async)]
pub fn list(app: AppHandle, kind: Kind, offset: i64) -> Answer<Page<Record>> {
    Ok(library::list(&*profile(&app)?, kind, offset)?)
}

/// At most 200.
#[tauri::command(async)]
pub fn search(app: AppHandle, text: String) -> Answer<Vec<Hit>> {
    Ok(library::search(&*profile(&app)?, &text, 200)?)
}

/// Everyone, for an empty `text`.
#[tauri::command(async)]
pub fn find_people(app: AppHandle, text: String, offset: i64) -> Answer<Page<Record>> {
    Ok(people::find(&*profile(&app)?, &text, offset)?)
}

#[tauri::command(async)]
pub fn prospect(app: AppHandle, id: i64) -> Answer<Prospect> {
    Ok(people::prospect(&*profile(&app)?, id)?)
}

#[tauri::command(async)]
pub fn conversation(app: AppHandle, id: i64, offset: i64) -> Answer<Page<Record>> {
    Ok(people::conversation(&*profile(&app)?, id, offset)?)
}

#[tauri::command(async)]
pub fn save_prospect(app: AppHandle, form: ContactForm) -> Answer<i64> {
    Ok(people::save(&*profile(&app)?, &form)?)
}

#[tauri::command(async)]
pub fn merge_people(app: AppHandle, into: i64, from: i64) -> Answer<()> {
    Ok(people::merge(&*profile(&app)?, into, from)?)
}

/// Gives the new person's id.
#[tauri::command(async)]
pub fn split_person(app: AppHandle, id: i64, parts: Vec<PartId>) -> Answer<i64> {
    Ok(people::split(&*profile(&app)?, id, &parts)?)
}

/// `This is me`, for a part that is a handle. The person may cease to be a prospect.
#[tauri::command(async)]
pub fn claim_handle(app: AppHandle, id: i64) -> Answer<()> {
    Ok(people::claim_handle(&*profile(&app)?, id)?)
}

/// `Not me`.
#[tauri::command(async)]
pub fn disown_handle(app: AppHandle, id: i64) -> Answer<()> {
    Ok(people::disown_handle(&*profile(&app)?, id)?)
}

#[tauri::command(async)]
pub fn own_handles(app: AppHandle) -> Answer<Vec<Part>> {
    Ok(people::own_handles(&*profile(&app)?)?)
}

#[tauri::command(async)]
pub fn entry_form(app: AppHandle, kind: Kind, id: Option<i64>) -> Answer<EntryForm> {
    Ok(writing::form(&*profile(&app)?, kind, id)?)
}

#[tauri::command(async)]
pub fn save_entry(app: AppHandle, form: EntryForm) -> Answer<i64> {
    Ok(writing::save(&*profile(&app)?, &form)?)
}

#[tauri::command(async)]
pub fn vault(app: AppHandle) -> Answer<Vec<FileView>> {
    Ok(cocotte_core::store::vault::all(&*profile(&app)?.vault()?)?)
}

/// Asks for the files. Gives how many were chosen.
#[tauri::command(async)]
pub fn add_to_vault(app: AppHandle) -> Answer<usize> {
    let profile = profile(&app)?;
    let chosen = super::dialog(&app, "Add to the vault").blocking_pick_files().unwrap_or_default();
    let paths: Vec<_> = chosen.into_iter().filter_map(|chosen| super::path(&app, chosen)).collect();
    paths.iter().try_for_each(|path| files::add_to_vault(&profile, path))?;
    Ok(paths.len())
}

/// The file's bytes, as an `ArrayBuffer`.
#[tauri::command(async)]
pub fn read_file(app: AppHandle, file: StoredFile) -> Answer<Response> {
    Ok(Response::new(files::read(&*profile(&app)?, file)?))
}

/// False if she cancelled the dialog.
#[tauri::command(async)]
pub fn save_file(app: AppHandle, file: StoredFile, name: String) -> Answer<bool> {
    let Some(path) = super::ask_where_to_save(&app, "Save a readable copy", &name) else { return Ok(false) };
    Ok(files::save_copy(&*profile(&app)?, file, &path).map(|()| true)?)
}
