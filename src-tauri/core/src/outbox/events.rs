//! Publishing the state and the events that wait in the store, and recording who has answered.

use rusqlite::Connection;
use serde_json::Value;

use super::budget::Budget;
use super::bus;
use crate::config::{self, redis_health};
use crate::error::{Error, Result};
use crate::profile::{Profile, Session};
use crate::store::outbox::{self, Event};
use crate::store::{self, coops};

/// The name under which a coop answers a withdrawal.
const COOP: &str = "coop";

/// False if [`publish`] would do nothing.
pub fn has_any_to_publish(db: &Connection) -> Result<bool> {
    Ok(config::get(db, config::REDIS_URL)?.is_some() || !outbox::unsettled(db)?.is_empty())
}

/// Publishes the state, then each event that someone has yet to answer. `state` is read from the same
/// snapshot as they are. The caller holds `ProfileLock::Services`, so an older state never overwrites a
/// newer one, and holds no session.
pub fn publish(profile: &Profile, budget: &Budget, state: impl FnOnce(&Connection) -> Result<Value>) -> Result<()> {
    let mut db = profile.store()?;
    let snapshot = db.transaction()?;
    let url = config::get(&snapshot, config::REDIS_URL)?;
    let services = config::services(&snapshot)?;
    let mut waiting = outbox::unsettled(&snapshot)?;
    let state = state(&snapshot)?;
    drop(snapshot);
    drop(db);
    let answered = move |event: &Event| owing(event, &services).is_empty();
    if let Some(url) = url {
        if budget.left().is_zero() {
            return Err(Error::Service("There was no time left to call Redis. The next tick does.".into()));
        }
        let told =
            budget.spend(budget.limits.redis, |limit| bus::publish(&url, limit, state, waiting, answered.clone()));
        let failure = told.as_ref().err().map(Error::to_string);
        // How the call went matters more than a note of it, which the next call writes again.
        let _ = reopen(profile, budget).and_then(|mut db| redis_health::record(&mut db, &url, failure));
        waiting = told?;
    } else {
        // With no one to tell, an event must not wait to surprise a service that is set up next year.
        waiting.retain(|event| event.channel != outbox::WITHDRAWN && answered(event));
    }
    if waiting.is_empty() {
        return Ok(());
    }
    let now = profile.now()?;
    store::write(&mut *reopen(profile, budget)?, |tx| {
        for event in &waiting {
            outbox::record_answers(tx, event, answered(event))?;
            if event.channel == outbox::WITHDRAWN && answered(event) {
                coops::confirm_withdrawal(tx, now, event.seq)?;
            }
        }
        Ok(())
    })
}

/// It waits for an import no longer than the budget allows. An answer that is not recorded is asked for again.
fn reopen(profile: &Profile, budget: &Budget) -> Result<Session> {
    let db = profile.store()?;
    db.busy_timeout(budget.left().min(profile.locks().patience()))?;
    Ok(db)
}

/// Who has yet to answer an event.
fn owing<'a>(event: &Event, services: &'a [String]) -> Vec<&'a str> {
    let asked =
        if event.channel == outbox::WITHDRAWN { vec![COOP] } else { services.iter().map(String::as_str).collect() };
    asked.into_iter().filter(|service| !event.acked.iter().any(|acked| acked == service)).collect()
}

/// The registered services that have not answered the event with this `seq`. With none registered,
/// Redis itself if it never took the event.
pub fn unconfirmed(db: &Connection, seq: i64) -> Result<Vec<String>> {
    let services = config::services(db)?;
    let event = outbox::unsettled(db)?.into_iter().find(|event| event.seq == seq);
    let asked = if services.is_empty() && config::get(db, config::REDIS_URL)?.is_some() {
        vec!["Redis".into()]
    } else {
        services
    };
    Ok(event.iter().flat_map(|event| owing(event, &asked)).map(Into::into).collect())
}
