//! When the daily reminder is due, and what it says.

use chrono::{Days, NaiveDate};
use serde::Serialize;

use super::countdown::days_left;
use crate::clock::{Time, Zone};
use crate::error::Result;
use crate::wording;

pub const HOUR: u32 = 9;
pub const LAST_CALL: &str = "Erasure is due. It starts in one hour unless you revert.";

/// Never names a person or a surface.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Reminder {
    pub text: String,
    /// Plays the system's sound.
    pub last_chance: bool,
    /// The window should open with it.
    pub last_call: bool,
}

pub trait Notifier {
    /// `Ok` only if it was put in front of the user.
    fn remind(&self, reminder: &Reminder) -> Result<()>;
}

impl Reminder {
    pub fn last_call() -> Self {
        Self { text: LAST_CALL.into(), last_chance: true, last_call: true }
    }
}

/// Today's reminder, if it is time for it. `reminded` holds the local days that have had theirs.
pub fn due(scheduled_at: Time, commits_at: Time, reminded: &[NaiveDate], now: Time, zone: Zone) -> Option<Reminder> {
    let today = zone.day(now);
    let missed = |day: NaiveDate| !reminded.contains(&day) && (scheduled_at..=now).contains(&zone.at_hour(day, HOUR));
    // Someone whose laptop is never open at 09:00 is caught up as soon as it is.
    let catch_up = !reminded.contains(&today) && today.checked_sub_days(Days::new(1)).is_some_and(missed);
    if now >= commits_at || !(missed(today) || catch_up) {
        return None;
    }
    let left = days_left(commits_at, now, zone);
    let text = match left {
        0 => format!("Erasure today at {}. Last chance to revert.", zone.local(commits_at).format("%H:%M")),
        1 => "Erasure tomorrow. Last chance to revert.".into(),
        _ => format!("Erasure in {}. Tap to revert or review.", wording::days(left)),
    };
    Some(Reminder { text, last_chance: left <= 1, last_call: false })
}

/// The next 09:00 after `now`.
pub fn next(now: Time, zone: Zone) -> Time {
    let mornings = zone.day(now).iter_days().map(|day| zone.at_hour(day, HOUR));
    mornings.take(3).find(|&morning| morning > now).unwrap_or(now)
}
