//! The row that records an erasure: what it is for, and how far it has come.

use std::collections::BTreeMap;

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::guard::Guard;
use super::preview::Line;
use super::scope::Scope;
use super::selection::Target;
use crate::clock::Time;
use crate::error::{Error, Result};
use crate::store::kind::SURFACES;
use crate::store::{self, account, audit, list, outbox};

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
    pub guard: Guard,
    /// Set by the claim.
    pub progress: Option<Progress>,
}

#[derive(Default, Clone, Serialize, Deserialize)]
pub struct Progress {
    /// The tables with something to erase, in order.
    pub tables: Vec<String>,
    /// How many rows each finished table gave up.
    pub erased: BTreeMap<String, i64>,
    /// The generation of keys at the claim.
    pub generation: u32,
    pub rebuilt: bool,
    /// The erasure has been verified, and its receipt written.
    pub checked: bool,
    /// An account's last words are waiting on a service or the mail server.
    pub waiting: bool,
    pub held_back_dropped: bool,
    pub failure: Option<Failure>,
    /// A receiver has accepted a page about the failure.
    pub paged: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Failure {
    pub cause: String,
    pub tables_done: usize,
}

impl Erasure {
    /// The one that is cooling off or committing.
    pub fn open(db: &Connection) -> Result<Option<Self>> {
        // One statement, so that a revert cannot land between the row and its times.
        let sql = format!(
            "SELECT e.id, e.detail, u.erasure_scheduled_at, u.erasure_commits_at FROM erasures e, (SELECT * FROM users WHERE {}) u
             WHERE e.state IN ('cooling_off', 'committing')",
            account::CURRENT
        );
        let found: Vec<(i64, String, Option<i64>, Option<i64>)> = store::rows(db, &sql, [], |row| row.try_into())?;
        let Some((id, detail, scheduled, commits)) = found.into_iter().next() else { return Ok(None) };
        let time = |ms: Option<i64>| {
            ms.map(crate::clock::from_ms).ok_or_else(|| Error::Damaged("An erasure has no deadline.".into()))
        };
        Ok(Some(Self {
            id,
            scheduled_at: time(scheduled)?,
            commits_at: time(commits)?,
            detail: serde_json::from_str(&detail)?,
        }))
    }

    /// The one that can still be reverted.
    pub fn cooling_off(db: &Connection) -> Result<Option<Self>> {
        Ok(Self::open(db)?.filter(|erasure| !erasure.is_claimed()))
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
        let state = if self.is_claimed() { "committing" } else { "cooling_off" };
        let sql = "INSERT INTO erasures (id, state, detail) VALUES (?1, ?2, ?3) ON CONFLICT (id) DO UPDATE SET state = ?2, detail = ?3";
        store::run(db, sql, (self.id, state, serde_json::to_string(&self.detail)?))?;
        account::set_erasure(db, Some((self.scheduled_at, self.commits_at)))
    }

    /// Ends it: committed if it was claimed, and reverted if not.
    pub fn close(&self, db: &Connection) -> Result<()> {
        let state = if self.is_claimed() { "committed" } else { "reverted" };
        store::run(db, "UPDATE erasures SET state = ?2 WHERE id = ?1", (self.id, state))?;
        account::set_erasure(db, None)
    }

    pub fn audit(&self, db: &Connection, at: Time, who: &str, action: &str, outcome: &Value) -> Result<()> {
        audit::record(db, at, who, action, &audit::Target::Erasure(self.id), outcome)
    }

    /// Gives the event's `seq`.
    pub fn publish(&self, db: &Connection, at: Time, channel: &str) -> Result<i64> {
        let (scope, scheduled_at, commits_at) = (&self.detail.published, self.scheduled_at, self.commits_at);
        let payload =
            json!({ "erasure_id": self.id, "scope": scope, "scheduled_at": scheduled_at, "commits_at": commits_at });
        outbox::queue(db, at, channel, &payload)
    }
}

/// The scope with opaque ids for people: those that an export gives them.
pub fn published(db: &Connection, target: &Target) -> Result<Value> {
    // The name of any other surface is her text.
    if let Scope::Surface { surface } = &target.scope
        && !SURFACES.iter().any(|(known, _)| known == surface)
    {
        return Ok(json!({ "kind": "surface", "surface": format!("sha256:{}", hex::encode(Sha256::digest(surface))) }));
    }
    if !matches!(target.scope, Scope::Prospect { .. }) {
        return Ok(serde_json::to_value(&target.scope)?);
    }
    let people = list(target.people());
    let sql = format!(
        "SELECT fingerprint FROM prospects WHERE id IN ({people}) UNION SELECT fingerprint FROM former_prospects
         WHERE prospect_id IN ({people}) AND former_id NOT IN (SELECT id FROM prospects)"
    );
    let ids = store::column(db, &sql, [])?.into_iter().map(store::fingerprint::Fingerprint::to_id);
    Ok(json!({ "kind": "prospect", "prospect_ids": ids.collect::<Vec<_>>() }))
}
