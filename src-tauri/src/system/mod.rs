//! What differs between macOS, Windows and Linux.

pub mod notify;
pub mod scheduler;

/// Whether a window can be opened at all.
pub fn has_display() -> bool {
    !cfg!(target_os = "linux")
        || ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| std::env::var_os(name).is_some_and(|it| !it.is_empty()))
}

/// Whether anything shows tray icons. Stock GNOME does not.
pub fn has_tray_host() -> bool {
    #[cfg(target_os = "linux")]
    {
        let ask = |bus: zbus::blocking::Connection| {
            let daemon = "org.freedesktop.DBus";
            bus.call_method(Some(daemon), "/", Some(daemon), "NameHasOwner", &"org.kde.StatusNotifierWatcher")?
                .body()
                .deserialize()
        };
        zbus::blocking::Connection::session().and_then(ask).unwrap_or(false)
    }
    #[cfg(not(target_os = "linux"))]
    true
}

/// GTK's file dialog has just added this file to the desktop's recent files, where no erasure reaches.
/// Turning that list off, even for one process, would empty it. Call on the main thread.
#[cfg(target_os = "linux")]
pub fn forget_recent_file(path: &std::path::Path) {
    use gtk::prelude::{FileExt, RecentManagerExt};
    let (Some(recent), uri) = (gtk::RecentManager::default(), gtk::gio::File::for_path(path).uri()) else { return };
    // One that another app has opened too was there before.
    if recent.lookup_item(&uri).is_ok_and(|item| item.is_some_and(|item| item.applications().len() == 1)) {
        let _ = recent.remove_item(&uri);
    }
}
