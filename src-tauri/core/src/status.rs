//! Where a profile stands: what `cocotte status` prints.

use serde::Serialize;
use ts_rs::TS;

use crate::erasure::countdown::{Beacon, Countdown};
use crate::erasure::{Erasure, revert};
use crate::error::{Error, Result};
use crate::profile::{Profile, Turn};
use crate::store::{self, account};

#[derive(Debug, Serialize, TS)]
pub struct Status {
    #[serde(flatten)]
    pub countdown: Countdown,
    pub user_id: String,
    pub practice: bool,
    pub counts: Counts,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Counts {
    pub prospects: i64,
    pub messages: i64,
    pub posts: i64,
    pub plans: i64,
    pub personas: i64,
    pub tour_legs: i64,
    pub journal_entries: i64,
    pub attachments: i64,
    pub audit_rows: i64,
}

pub fn status(profile: &Profile) -> Result<Status> {
    let mut session = profile.store()?;
    revert::catch_up(profile, &mut session)?;
    let db = session.transaction()?;
    let count = |table: &str| store::one(&db, &format!("SELECT count(*) FROM {table}"), []);
    Ok(Status {
        countdown: Beacon::of(profile, &db)?.countdown(profile.now()?, profile.zone()),
        user_id: account::user(&db)?.user_id,
        practice: profile.is_practice(),
        counts: Counts {
            prospects: count("prospects")?,
            messages: count("engagement_events")?,
            posts: count("content_posts")?,
            plans: count("content_plans")?,
            personas: count("personas")?,
            tour_legs: count("tour_legs")?,
            journal_entries: count("journal_entries")?,
            attachments: count("attachments")?,
            audit_rows: count("agent_actions")?,
        },
    })
}

/// Gives an erased profile a new, empty account. The redacted audit log and the receipt stay.
pub fn start_fresh(profile: &Profile) -> Result<()> {
    let (_turn, now) = (profile.take(Turn::Decision)?, profile.now()?);
    let mut db = profile.store()?;
    store::write(&mut db, |tx| {
        if !account::user(tx)?.deleted || Erasure::open(tx)?.is_some() {
            return Err(Error::refused("Only an erased account can start fresh."));
        }
        account::add_user(tx, now)
    })?;
    Beacon::default().write(profile)
}
