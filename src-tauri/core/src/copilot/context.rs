//! The context provider: a prospect's summary for the library and chat, cached in memory only.
//!
//! An entry is good for one revision of the store, so a commit in another process invalidates it too.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use rusqlite::Connection;

use crate::clock::from_ms;
use crate::erasure::Erasure;
use crate::error::Result;
use crate::library::people::messages_with;
use crate::profile::Profile;
use crate::store::kind::surface_label;
use crate::store::{self, account};
use crate::wording;

const MEMORIES: i64 = 5;

#[derive(Default)]
pub(crate) struct Cache(Mutex<(i64, HashMap<i64, Vec<String>>)>);

impl Cache {
    pub fn clear(&self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Default::default();
    }
}

/// How many summaries are held.
pub fn cached(profile: &Profile) -> usize {
    profile.context.0.lock().unwrap_or_else(PoisonError::into_inner).1.len()
}

/// A few sentences: where and when she has heard from them, and what the copilot remembers.
pub fn summary(profile: &Profile, prospect: i64) -> Result<Vec<String>> {
    of(profile, &*profile.store()?.transaction()?, prospect)
}

pub(super) fn of(profile: &Profile, db: &Connection, prospect: i64) -> Result<Vec<String>> {
    let (revision, mut cache) =
        (account::revision(db)?, profile.context.0.lock().unwrap_or_else(PoisonError::into_inner));
    if cache.0 != revision {
        *cache = (revision, HashMap::new());
    }
    if let Some(known) = cache.1.get(&prospect) {
        return Ok(known.clone());
    }
    let lines = write(profile, db, prospect)?;
    // The commit drops tables between revisions.
    if !lines.is_empty() && !Erasure::is_committing(db)? {
        cache.1.insert(prospect, lines.clone());
    }
    Ok(lines)
}

fn write(profile: &Profile, db: &Connection, prospect: i64) -> Result<Vec<String>> {
    let sql = format!(
        "SELECT surface, count(*), max(at) FROM engagement_events WHERE {} GROUP BY 1 ORDER BY 2 DESC, 1",
        messages_with(prospect)
    );
    let surfaces = store::rows(db, &sql, [], |row| <(String, i64, Option<i64>)>::try_from(row))?;
    let mut lines = Vec::new();
    if !surfaces.is_empty() {
        let total = wording::count(surfaces.iter().map(|it| it.1).sum(), "message", "messages");
        let labels: Vec<String> = surfaces.iter().map(|it| surface_label(&it.0)).collect();
        let last = surfaces.iter().filter_map(|it| it.2).max().map(|at| wording::date(profile.zone().day(from_ms(at))));
        lines.push(format!(
            "{total} on {}{}.",
            labels.join(", "),
            last.map(|day| format!(", the last on {day}")).unwrap_or_default()
        ));
    }
    let sql = "SELECT DISTINCT body FROM memory_items WHERE id IN
                 (SELECT memory_id FROM memory_sources WHERE source_kind = 'prospect' AND source_id = ?1) ORDER BY at DESC LIMIT ?2";
    lines.extend(store::column::<String>(db, sql, (prospect, MEMORIES))?);
    Ok(lines)
}
