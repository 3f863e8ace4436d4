//! Linux: a critical notification over D-Bus. Its number is kept in a runtime file, so that any
//! process can take it down.

use std::fs;

use cocotte_core::Profile;
use cocotte_core::erasure::countdown::{self, State};
use cocotte_core::erasure::reminder::Reminder;
use notify_rust::{Hint, Notification, Timeout, Urgency};
use serde::{Deserialize, Serialize};

use crate::location::runtime_file;

const SERVICE: &str = "org.freedesktop.Notifications";

#[derive(Serialize, Deserialize)]
struct Standing {
    id: u32,
    text: String,
    days_left: Option<i64>,
}

fn standing(file: &std::path::Path) -> Option<Standing> {
    serde_json::from_slice(&fs::read(file).ok()?).ok()
}

pub fn show(profile: &Profile, reminder: &Reminder) -> Result<(), Box<dyn std::error::Error>> {
    withdraw(profile);
    let mut notification = Notification::new();
    notification.appname("Cocotte").summary(super::title(profile)).body(&reminder.text).icon("cocotte");
    notification.urgency(Urgency::Critical).timeout(Timeout::Never).action("default", "Revert or review");
    notification.hint(if reminder.last_chance {
        Hint::SoundName("message-new-instant".into())
    } else {
        Hint::SuppressSound(true)
    });
    let handle = notification.show()?;
    let (id, file) = (handle.id(), runtime_file(profile.folder(), "reminder").ok());
    let days_left = countdown::glance(profile).ok().and_then(|countdown| countdown.days_left);
    let record = serde_json::to_vec(&Standing { id, text: reminder.text.clone(), days_left })?;
    file.as_ref().inspect(|file| drop(fs::write(file, &record)));
    std::thread::spawn(move || {
        handle.wait_for_action(|action| {
            if action == "default" {
                super::clicked();
                close(id);
            }
        });
        file.filter(|file| standing(file).is_some_and(|standing| standing.id == id)).map(fs::remove_file);
    });
    Ok(())
}

fn close(id: u32) {
    let path = "/org/freedesktop/Notifications";
    let _ = zbus::blocking::Connection::session()
        .and_then(|bus| bus.call_method(Some(SERVICE), path, Some(SERVICE), "CloseNotification", &id));
}

pub fn withdraw(profile: &Profile) {
    if let Ok(file) = runtime_file(profile.folder(), "reminder")
        && let Some(standing) = standing(&file)
    {
        let _ = fs::remove_file(file);
        close(standing.id);
    }
}

pub fn problem() -> Option<String> {
    let fix = "Start a notification service, such as dunst. Until then this window opens at 09:00 instead.";
    notify_rust::get_server_information().err().map(|_| format!("Notifications are not working. {fix}"))
}

/// A server sends a click only to the process that posted, so today's reminder is posted again in place.
pub fn resume(profile: Option<&Profile>) {
    let Some(profile) = profile else { return };
    let Some(standing) = runtime_file(profile.folder(), "reminder").ok().and_then(|file| standing(&file)) else {
        return;
    };
    if countdown::glance(profile).is_ok_and(|now| now.state == State::CoolingOff && now.days_left == standing.days_left)
    {
        let _ = show(profile, &Reminder { text: standing.text, last_chance: false, last_call: false });
    }
}
