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
