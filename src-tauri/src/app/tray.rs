//! The tray: the count, the banner line and `Revert now`. Nothing here can start an erasure.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cocotte_core::erasure::countdown::{Countdown, State};
use cocotte_core::erasure::revert;
use tauri::AppHandle;
use tauri::image::Image;
use tauri::menu::{MenuBuilder, MenuEvent, MenuItem};
use tauri::tray::{TrayIcon, TrayIconBuilder};
use tauri_plugin_dialog::{DialogExt, MessageDialogButtons};

use super::{App, Route, notices, profile, window, worker};
use crate::system::{self, scheduler};

const ID: &str = "cocotte";
/// Square frames, one above the other: the counts 0 to 30, a warning, and the plain icon.
const FRAMES: &[u8] = include_bytes!("../../../icons/tray.png");
const TEMPLATE: &[u8] = include_bytes!("../../../icons/tray-template.png");
const WARNING: usize = 31;
const PLAIN: usize = 32;
const REVERTED: &str = "Erasure reverted. Nothing was erased.";

pub fn create(app: &AppHandle) {
    // On Linux this panics if the appindicator library is missing. The window stays instead.
    let _ = catch_unwind(AssertUnwindSafe(|| {
        let tray = TrayIconBuilder::with_id(ID).tooltip("Cocotte");
        let tray = if cfg!(target_os = "macos") {
            tray.icon_templated(Image::from_bytes(TEMPLATE)?)
        } else {
            tray.icon(icon(PLAIN)?)
        };
        tray.menu(&MenuBuilder::new(app).text("open", "Open Cocotte").build()?).build(app)
    }));
    #[cfg(target_os = "macos")]
    let _ = menu_bar(app);
}

/// The standard Quit item ends the process without asking, so ours takes its place.
#[cfg(target_os = "macos")]
fn menu_bar(app: &AppHandle) -> tauri::Result<()> {
    use tauri::menu::SubmenuBuilder;
    let quit = MenuItem::with_id(app, "quit", "Quit Cocotte", true, Some("Cmd+Q"))?;
    let own = SubmenuBuilder::new(app, "Cocotte")
        .about(None)
        .separator()
        .hide()
        .hide_others()
        .separator()
        .item(&quit)
        .build()?;
    let edit = SubmenuBuilder::new(app, "Edit").undo().redo().separator().cut().copy().paste().select_all().build()?;
    let windows = SubmenuBuilder::new(app, "Window").minimize().close_window().build()?;
    app.set_menu(MenuBuilder::new(app).items(&[&own, &edit, &windows]).build()?).map(drop)
}

pub fn is_visible(app: &AppHandle) -> bool {
    app.tray_by_id(ID).is_some() && system::has_tray_host()
}

fn icon(frame: usize) -> tauri::Result<Image<'static>> {
    let frames = Image::from_bytes(FRAMES)?;
    let side = frames.width();
    let pixels = frames.rgba().chunks((side * side * 4) as usize).nth(frame).unwrap_or_default();
    Ok(Image::new_owned(pixels.to_vec(), side, side))
}

/// `remark` is a line to show while there is no banner.
pub fn show(app: &AppHandle, countdown: Option<&Countdown>, remark: Option<&str>) -> tauri::Result<()> {
    let Some(tray) = app.tray_by_id(ID) else { return Ok(()) };
    let mut lines = Vec::new();
    if profile(app).is_ok_and(|profile| profile.is_practice()) {
        lines.push(("practice", "Practice profile"));
    }
    let (frame, count) = match countdown {
        Some(Countdown { state: State::CoolingOff, banner: Some(banner), days_left: Some(left), .. }) => {
            lines.extend([("review", banner.as_str()), ("revert", "Revert now")]);
            (*left as usize, left.to_string())
        }
        Some(Countdown { banner: Some(banner), .. }) => {
            lines.push(("status", banner));
            (WARNING, "!".into())
        }
        _ => {
            lines.extend(remark.map(|remark| ("remark", remark)));
            (PLAIN, String::new())
        }
    };
    lines.extend([("open", "Open Cocotte"), ("quit", "Quit")]);
    set_lines(app, &tray, &lines)?;
    tray.set_tooltip(Some(countdown.and_then(|countdown| countdown.banner.as_deref()).unwrap_or("Cocotte")))?;
    // Only macOS always shows a title, so elsewhere the count is in the icon.
    if cfg!(target_os = "macos") { tray.set_title(Some(count)) } else { tray.set_icon(Some(icon(frame)?)) }
}

/// Each line is an id and its text. A click on a menu that has been replaced goes nowhere, so while
/// the ids are the same the menu stays and only its words change.
fn set_lines(app: &AppHandle, tray: &TrayIcon, lines: &[(&str, &str)]) -> tauri::Result<()> {
    let standing = App::of(app).tray_items.get().unwrap_or_default();
    if standing.iter().map(|item| item.id().as_ref()).eq(lines.iter().map(|(id, _)| *id)) {
        return standing.iter().zip(lines).try_for_each(|(item, (_, text))| item.set_text(text));
    }
    let (mut menu, mut items) = (MenuBuilder::new(app), Vec::new());
    for &(id, text) in lines {
        if id == "open" && !items.is_empty() {
            menu = menu.separator();
        }
        let item = MenuItem::with_id(app, id, text, !matches!(id, "practice" | "remark"), None::<&str>)?;
        menu = menu.item(&item);
        items.push(item);
    }
    tray.set_menu(Some(menu.build()?))?;
    App::of(app).tray_items.set(Some(items));
    Ok(())
}

pub fn on_menu(app: &AppHandle, event: MenuEvent) {
    let app = app.clone();
    match event.id.as_ref() {
        "review" => window::open(&app, Some(Route::Revert)),
        "open" | "status" => window::open(&app, None),
        "revert" => drop(tauri::async_runtime::spawn_blocking(move || revert_now(&app))),
        "quit" => quit(app),
        _ => {}
    }
}

fn revert_now(app: &AppHandle) {
    if profile(app).and_then(|profile| revert::revert(&profile)).is_err() {
        // The revert screen says why.
        return window::open(app, Some(Route::Revert));
    }
    worker::refresh_saying(app, Some(REVERTED));
    // Not kept for after quiet hours, when it might no longer be true.
    profile(app).ok().inspect(|profile| _ = notices::show(app, profile, REVERTED));
}

fn quit(app: AppHandle) {
    let pending = App::of(&app).shown.get().is_some_and(|countdown| countdown.banner.is_some());
    let Some(profile) = profile(&app).ok().filter(|profile| pending && !profile.is_practice()) else {
        return app.exit(0);
    };
    let after = match scheduler::sync(&profile, App::of(&app).location.key_file.as_deref()) {
        Ok(()) if scheduler::has_timer(&profile) => {
            "Your system starts Cocotte again at login, at 09:00 and when the erasure is due."
        }
        Ok(()) => {
            "Your system starts Cocotte again only at your next login. Until then there are no reminders, and the erasure waits."
        }
        Err(_) => {
            "Your system will not start Cocotte for you. Until you do there are no reminders, and the erasure waits."
        }
    };
    let text = format!("Quitting does not call off the erasure. {after}");
    let buttons = MessageDialogButtons::OkCancelCustom("Quit".into(), "Keep running".into());
    app.clone().dialog().message(text).title("An erasure is scheduled").buttons(buttons).show(move |quit| {
        if quit {
            app.exit(0);
        }
    });
}
