//! Time as the rest of the core sees it. Nothing else asks the system what time it is.

mod system;

use chrono::{DateTime, Local, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, TimeZone, Utc};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

pub use system::SystemClock;

pub type Time = DateTime<Utc>;

pub trait Clock: Send + Sync {
    fn read(&self) -> Reading;
    fn zone(&self) -> Zone;
}

/// The wall clock, which anyone can set, beside two counters that nobody can.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reading {
    pub wall: Time,
    /// Differs after a restart, when both counters begin again.
    pub boot: String,
    /// Since boot, sleep included.
    pub up_ms: i64,
    /// Since boot, sleep left out.
    pub awake_ms: i64,
}

/// The user's time zone.
#[derive(Debug, Clone, Copy)]
pub enum Zone {
    /// Follows the system, also when it changes while the app runs.
    System,
    Named(Tz),
}

impl Zone {
    pub fn local(self, at: Time) -> NaiveDateTime {
        match self {
            Self::System => at.with_timezone(&Local).naive_local(),
            Self::Named(zone) => at.with_timezone(&zone).naive_local(),
        }
    }

    pub fn day(self, at: Time) -> NaiveDate {
        self.local(at).date()
    }

    /// The first instant at which the clock on the wall shows `local` or, if it skips that, later.
    pub fn instant(self, local: NaiveDateTime) -> Time {
        let first = |local: NaiveDateTime| {
            let found = match self {
                Self::System => Local.from_local_datetime(&local).map(|at| at.to_utc()),
                Self::Named(zone) => zone.from_local_datetime(&local).map(|at| at.to_utc()),
            };
            // `Local` orders a repeated hour by offset, not by time, and counts the minute at which
            // the clock changes on both sides.
            [found.earliest(), found.latest()].into_iter().flatten().filter(|&at| self.local(at) >= local).min()
        };
        (0..=96)
            .filter_map(|quarter| local.checked_add_signed(TimeDelta::minutes(15 * quarter)))
            .find_map(first)
            .unwrap_or_else(|| local.and_utc())
    }

    pub fn at_hour(self, day: NaiveDate, hour: u32) -> Time {
        self.instant(day.and_time(NaiveTime::from_hms_opt(hour, 0, 0).unwrap_or_default()))
    }
}

/// The store keeps times as milliseconds since 1970.
pub fn from_ms(ms: i64) -> Time {
    Time::from_timestamp_millis(ms).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_day_with_no_midnight_starts_when_the_clock_lands() {
        let santiago = Zone::Named(chrono_tz::America::Santiago);
        let start = santiago.at_hour("2024-09-08".parse().unwrap(), 0);
        assert_eq!(start.to_rfc3339(), "2024-09-08T04:00:00+00:00");
    }

    #[test]
    fn a_repeated_hour_is_read_as_its_first_pass() {
        let zone = Zone::Named(chrono_tz::America::Los_Angeles);
        assert_eq!(zone.instant("2024-11-03T01:30:00".parse().unwrap()).to_rfc3339(), "2024-11-03T08:30:00+00:00");
    }
}
