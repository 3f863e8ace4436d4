//! What the window may ask for. Each command hands over to the core and holds no rule of its own.

pub mod copilot;
pub mod erasure;
pub mod library;
pub mod session;
pub mod settings;
pub mod transfer;
#[cfg(test)]
mod typescript;

use std::path::PathBuf;
use std::sync::Arc;

use cocotte_core::{Error, Profile, signin};
use serde::{Serialize, Serializer};
use tauri::{AppHandle, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath};

/// An error as the window gets it: its text.
pub struct Failure(cocotte_core::Error);

pub type Answer<T> = Result<T, Failure>;

impl<E: Into<cocotte_core::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.into())
    }
}

impl Serialize for Failure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// The profile, if she is signed in. Only the overview, signing in and revert go round this.
fn profile(app: &AppHandle) -> cocotte_core::Result<Arc<Profile>> {
    let state = super::App::of(app);
    let profile = state.profile()?;
    if state.signed_in.get().is_none() && signin::has_passphrase(&profile)? {
        return Err(Error::refused("Sign in first."));
    }
    Ok(profile)
}

/// File dialogs open from here, so that the window needs no permission to reach the disk.
fn dialog(app: &AppHandle, title: &str) -> FileDialogBuilder<Wry> {
    let mut dialog = app.dialog().file().set_title(title);
    // GTK would start among the recent files, where a folder cannot be chosen.
    if let Some(home) = dirs::home_dir().filter(|_| cfg!(target_os = "linux")) {
        dialog = dialog.set_directory(home);
    }
    match super::window::get(app) {
        Some(window) => dialog.set_parent(&window),
        None => dialog,
    }
}

fn path(_app: &AppHandle, chosen: FilePath) -> Option<PathBuf> {
    let path = chosen.into_path().ok()?;
    #[cfg(target_os = "linux")]
    let _ = _app.run_on_main_thread({
        let path = path.clone();
        move || crate::system::forget_recent_file(&path)
    });
    Some(path)
}

fn ask_where_to_save(app: &AppHandle, title: &str, name: &str) -> Option<PathBuf> {
    // An attachment's name is anyone's text. It must not choose the folder.
    let name = name.replace(|c: char| c.is_control() || matches!(c, '/' | '\\' | ':'), "_");
    dialog(app, title).set_file_name(name).blocking_save_file().and_then(|chosen| path(app, chosen))
}

pub fn handler() -> impl Fn(tauri::ipc::Invoke) -> bool {
    tauri::generate_handler![
        session::overview,
        session::take_route,
        session::choose_key_file,
        session::create_profile,
        session::leave_practice,
        session::start_fresh,
        session::skip,
        session::audit,
        copilot::chat,
        copilot::ask,
        copilot::prospect_summary,
        copilot::open_actions,
        copilot::decide,
        copilot::specialists,
        copilot::pause,
        copilot::sources,
        copilot::add_source,
        copilot::remove_source,
        settings::settings,
        settings::set_config,
        settings::test_connection,
        settings::set_email,
        settings::verify_email,
        settings::set_passphrase,
        settings::sign_in,
        settings::sign_out,
        erasure::surfaces,
        erasure::preview_months,
        erasure::stop_waiting,
        erasure::preview,
        erasure::preview_records,
        erasure::confirm,
        erasure::proceed,
        erasure::cancel_draft,
        erasure::revert_offer,
        erasure::revert,
        erasure::receipts,
        erasure::save_receipt,
        erasure::verify,
        erasure::blocks,
        erasure::lift_block,
        erasure::coops,
        erasure::withdraw_reports,
        library::list,
        library::search,
        library::find_people,
        library::prospect,
        library::conversation,
        library::save_prospect,
        library::merge_people,
        library::split_person,
        library::claim_handle,
        library::disown_handle,
        library::own_handles,
        library::entry_form,
        library::save_entry,
        library::vault,
        library::add_to_vault,
        library::read_file,
        library::save_file,
        transfer::choose_import,
        transfer::import,
        transfer::export,
        transfer::cancel_work,
    ]
}
