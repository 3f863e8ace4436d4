//! Ordinary notifications. Quiet hours hold them back, as they never do the erasure's reminder.

use cocotte_core::dispatch::{self, ActionState};
use cocotte_core::erasure::countdown::{Beacon, State};
use cocotte_core::{Profile, config};
use tauri::AppHandle;
use tauri_plugin_notification::NotificationExt;

use super::App;
use crate::system::notify;

/// False if it is quiet hours, and nothing was shown.
pub fn show(app: &AppHandle, profile: &Profile, text: &str) -> bool {
    let allowed = !config::is_quiet(profile).unwrap_or(false);
    if allowed {
        let _ = app.notification().builder().title(notify::title(profile)).body(text).show();
    }
    allowed
}

/// Shows whatever has come up since the last call, or was held back then.
pub fn catch_up(app: &AppHandle, profile: &Profile) {
    let state = App::of(app);
    if state.held_notice.get().is_some_and(|text| show(app, profile, text)) {
        state.held_notice.set(None);
    }
    if Beacon::read(profile).state != State::Idle {
        return;
    }
    let open = dispatch::list(profile, false).unwrap_or_default();
    let newest = open.iter().rfind(|action| action.state == ActionState::Proposed).map(|action| action.id);
    if newest > state.announced_action.get() && show(app, profile, "An action is waiting for your approval.") {
        state.announced_action.set(newest);
    }
}
