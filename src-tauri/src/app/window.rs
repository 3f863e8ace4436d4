//! The one window. It is destroyed when closed, so that no webview holds her records while the app
//! waits in the tray.

use tauri::{AppHandle, Emitter, Manager, WebviewUrl, WebviewWindow, WebviewWindowBuilder, Window, WindowEvent};

use super::{App, Route, tray};

const LABEL: &str = "main";

pub fn get(app: &AppHandle) -> Option<WebviewWindow> {
    app.get_webview_window(LABEL)
}

/// Brings the window to the front, making it if need be. Safe from any thread.
pub fn open(app: &AppHandle, route: Option<Route>) {
    if route.is_some() {
        App::of(app).route.set(route);
    }
    // On Windows, making a webview inside an event handler deadlocks.
    let app = app.clone();
    tauri::async_runtime::spawn_blocking(move || {
        let Some(window) = get(&app) else {
            return create(&app).unwrap_or_else(|error| eprintln!("The window could not be opened: {error}."));
        };
        let _ = (window.unminimize(), window.show(), window.set_focus(), window.emit("route", ()));
    });
}

fn create(app: &AppHandle) -> tauri::Result<()> {
    WebviewWindowBuilder::new(app, LABEL, WebviewUrl::default())
        .title("Cocotte")
        .inner_size(1040.0, 740.0)
        .min_inner_size(720.0, 520.0)
        .center()
        .general_autofill_enabled(false)
        .zoom_hotkeys_enabled(true)
        .on_navigation(|url| url.scheme() == "tauri" || url.host_str() == Some("tauri.localhost"))
        .build()
        .map(|_| super::worker::tick_soon(app))
}

pub fn on_event(window: &Window, event: &WindowEvent) {
    let app = window.app_handle();
    if let WindowEvent::CloseRequested { .. } | WindowEvent::Destroyed = event {
        App::of(app).sign_out();
        let _ = app.emit("changed", ());
    }
    // With no tray there would be no countdown to see, and no way back in or out.
    if let WindowEvent::CloseRequested { api, .. } = event
        && !tray::is_visible(app)
    {
        if App::of(app).shown.get().is_some_and(|countdown| countdown.banner.is_some()) {
            api.prevent_close();
            let _ = window.minimize();
        } else {
            app.exit(0);
        }
    }
}
