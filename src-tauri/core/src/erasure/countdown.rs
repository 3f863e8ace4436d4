//! The countdown, and the small readable file that carries it while the keychain is locked.
//!
//! `state.json` is a copy, rewritten from the store at every change and every tick. It never decides
//! a commit and never names the scope.

use std::fs;
use std::io::Write;

use chrono::{NaiveDate, TimeDelta};
use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{COOLING_OFF_DAYS, Erasure, revert};
use crate::clock::{Time, Zone};
use crate::error::{Error, Result};
use crate::profile::Profile;
use crate::store::account;
use crate::{disk, wording};

const FILE: &str = "state.json";

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum State {
    #[default]
    Idle,
    CoolingOff,
    Committing,
    Partial,
    Erased,
}

/// The content of `state.json`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Beacon {
    pub state: State,
    pub scheduled_at: Option<Time>,
    pub commits_at: Option<Time>,
    pub failure: Option<String>,
    /// A receiver has accepted a page about that failure.
    pub paged: bool,
    /// The last few local days that have had their reminder.
    pub reminded: Vec<NaiveDate>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Countdown {
    pub state: State,
    pub days_left: Option<i64>,
    pub banner: Option<String>,
    /// RFC 3339.
    pub commits_at: Option<String>,
    /// The same, as it is shown.
    pub commits_on: Option<String>,
    /// Why the commit cannot start, or cannot finish.
    pub failure: Option<String>,
}

pub fn deadline(scheduled_at: Time) -> Time {
    scheduled_at + TimeDelta::days(COOLING_OFF_DAYS)
}

/// Calendar days to the commit date.
pub fn days_left(commits_at: Time, now: Time, zone: Zone) -> i64 {
    (zone.day(commits_at) - zone.day(now)).num_days().clamp(0, COOLING_OFF_DAYS)
}

impl Beacon {
    /// A file that is missing or damaged says nothing, until the next tick writes it again.
    pub fn read(profile: &Profile) -> Self {
        let beacon: Self = fs::read(profile.folder().join(FILE))
            .ok()
            .and_then(|json| serde_json::from_slice(&json).ok())
            .unwrap_or_default();
        if beacon.state == State::CoolingOff && revert::is_marked(profile) { Self::default() } else { beacon }
    }

    /// What the store says, with what only the file knows.
    pub fn of(profile: &Profile, db: &Connection) -> Result<Self> {
        let known = Self::read(profile);
        let Some(erasure) = Erasure::open(db)?.filter(|erasure| erasure.is_claimed() || !revert::is_marked(profile))
        else {
            return Ok(Self {
                state: if account::user(db)?.deleted { State::Erased } else { State::Idle },
                ..Self::default()
            });
        };
        let known = if known.scheduled_at == Some(erasure.scheduled_at) { known } else { Self::default() };
        let (state, failure) = match &erasure.detail.progress {
            None => (State::CoolingOff, known.failure),
            Some(progress) if progress.waiting => (State::Erased, None),
            // On a full disk the store may not have been able to record the failure.
            Some(_) if known.state == State::Partial => (State::Partial, known.failure),
            Some(progress) => match &progress.failure {
                Some(failure) => (State::Partial, Some(failure.cause.clone())),
                None => (State::Committing, None),
            },
        };
        Ok(Self {
            state,
            failure,
            paged: erasure.detail.progress.is_some_and(|progress| !progress.checked && (progress.paged || known.paged)),
            scheduled_at: Some(erasure.scheduled_at),
            commits_at: Some(erasure.commits_at),
            ..known
        })
    }

    /// The caller holds `Turn::Decision`.
    pub(crate) fn write(&self, profile: &Profile) -> Result<()> {
        // The padding leaves room to write in place, which a full disk still allows.
        let (path, json) = (profile.folder().join(FILE), format!("{:<2047}\n", serde_json::to_string(self)?));
        if fs::read(&path).is_ok_and(|old| old == json.as_bytes()) {
            return Ok(());
        }
        match disk::replace(&path, json.as_bytes()) {
            Err(Error::DiskFull) => {
                let mut file = fs::File::options().write(true).open(&path)?;
                Ok(file
                    .write_all(json.as_bytes())
                    .and_then(|()| file.set_len(json.len() as u64))
                    .and_then(|()| file.sync_all())?)
            }
            written => written,
        }
    }

    pub fn countdown(&self, now: Time, zone: Zone) -> Countdown {
        // An erased account keeps its deadline while its last words wait, so that the system still starts the app.
        let commits_at = self.commits_at.filter(|_| self.state != State::Erased);
        let days_left = commits_at.map(|commits_at| days_left(commits_at, now, zone));
        let banner = match (self.state, days_left) {
            (State::CoolingOff, Some(0)) => Some("Erasure scheduled · today · revert".into()),
            (State::CoolingOff, Some(left)) => Some(format!("Erasure scheduled · {} · revert", wording::days(left))),
            (State::Committing, _) => Some("Erasure in progress".into()),
            (State::Partial, _) if self.paged => Some("Erasure incomplete · engineering paged".into()),
            (State::Partial, _) => Some("Erasure incomplete · retrying".into()),
            _ => None,
        };
        Countdown {
            state: self.state,
            days_left,
            banner,
            commits_at: commits_at.map(|at| at.to_rfc3339_opts(chrono::SecondsFormat::Secs, true)),
            commits_on: commits_at
                .map(|at| format!("{} at {}", wording::date(zone.day(at)), zone.local(at).format("%H:%M"))),
            failure: self.failure.clone(),
        }
    }
}

/// The countdown without opening the store, and so without a key.
pub fn glance(profile: &Profile) -> Result<Countdown> {
    Ok(Beacon::read(profile).countdown(profile.now()?, profile.zone()))
}
