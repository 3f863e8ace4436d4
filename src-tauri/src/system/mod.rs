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

/// GTK's file dialogs add each file's name to the desktop's recent files, where no erasure reaches.
/// This is for our process only. It must come before the first dialog, or GTK empties the whole list.
pub fn leave_no_recent_files() {
    #[cfg(target_os = "linux")]
    if let Some(settings) = gtk::Settings::default() {
        gtk::prelude::ObjectExt::set_property(&settings, "gtk-recent-files-enabled", false);
    }
}
