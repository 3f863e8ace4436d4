//! The row that records an erasure: what it is for, and how far it has come.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::guards::DeadlineGuards;
use super::lines::Line;
use super::progress::Progress;
use super::scope::Scope;
use super::selection::Target;
use crate::clock::Time;
use crate::error::Result;
use crate::profile::Profile;
use crate::store::erasures::{self, ErasureRow};
use crate::store::{self, audit, outbox};

pub struct Erasure {
    pub id: i64,
    pub scheduled_at: Time,
    pub commits_at: Time,
    pub detail: Detail,
}

/// Holds ids and counts, and none of the user's text.
#[derive(Serialize, Deserialize)]
pub struct Detail {
    pub target: Target,
    pub previewed: Vec<Line>,
    /// The scope as other services are told it.
    pub published: Value,
    #[serde(rename = "guard")]
    pub guards: DeadlineGuards,
    #[serde(default)]
    pub restores: Restores,
    /// Set by the claim.
    pub progress: Option<Progress>,
}

/// What tells that the profile was restored or copied while this erasure was cooling off.
#[derive(Default, Serialize, Deserialize)]
pub struct Restores {
    /// The identity of the profile's witness file. Format 1 had none.
    pub witness: Option<String>,
    pub noticed: bool,
    /// How often that has moved the deadline.
    pub postponements: u32,
}

impl Erasure {
    /// The one that is cooling off or committing.
    pub fn open(db: &Connection) -> Result<Option<Self>> {
        let Some(ErasureRow { id, scheduled_at, commits_at, detail }) = erasures::open(db)? else { return Ok(None) };
        Ok(Some(Self { id, scheduled_at, commits_at, detail: serde_json::from_str(&detail)? }))
    }

    /// The one that can still be reverted.
    pub fn cooling_off(db: &Connection) -> Result<Option<Self>> {
        Ok(Self::open(db)?.filter(|erasure| !erasure.is_claimed()))
    }

    /// The same, unless a revert has been marked that the store has not heard of.
    pub fn unreverted(profile: &Profile, db: &Connection) -> Result<Option<Self>> {
        Ok(Self::cooling_off(db)?.filter(|_| !profile.has_revert_mark()))
    }

    /// Changes the one that is cooling off, if it is still number `id`, in a transaction of its own.
    pub fn update(
        db: &mut Connection,
        id: i64,
        change: impl FnOnce(&Connection, &mut Self) -> Result<()>,
    ) -> Result<Option<Self>> {
        store::write(db, |tx| {
            let Some(mut erasure) = Self::cooling_off(tx)?.filter(|erasure| erasure.id == id) else { return Ok(None) };
            change(tx, &mut erasure)?;
            erasure.save(tx)?;
            Ok(Some(erasure))
        })
    }

    pub fn is_committing(db: &Connection) -> Result<bool> {
        Ok(Self::open(db)?.is_some_and(|erasure| erasure.is_claimed()))
    }

    pub fn scope(&self) -> &Scope {
        &self.detail.target.scope
    }

    pub fn is_claimed(&self) -> bool {
        self.detail.progress.is_some()
    }

    pub fn save(&self, db: &Connection) -> Result<()> {
        let detail = serde_json::to_string(&self.detail)?;
        let row = ErasureRow { id: self.id, scheduled_at: self.scheduled_at, commits_at: self.commits_at, detail };
        erasures::save(db, &row, self.is_claimed())
    }

    /// Ends it: committed if it was claimed, and reverted if not.
    pub fn close(&self, db: &Connection) -> Result<()> {
        erasures::close(db, self.id, self.is_claimed())
    }

    pub fn audit(&self, db: &Connection, at: Time, who: &str, action: &str, outcome: &Value) -> Result<()> {
        audit::record(db, at, who, action, &audit::Target::Erasure(self.id), outcome)
    }

    /// Gives the event's `seq`.
    pub fn queue_event(&self, db: &Connection, at: Time, channel: &str) -> Result<i64> {
        let payload = json!({
            "erasure_id": self.id,
            "scope": self.detail.published,
            "scheduled_at": self.scheduled_at,
            "commits_at": self.commits_at,
        });
        outbox::queue(db, at, channel, &payload)
    }
}
