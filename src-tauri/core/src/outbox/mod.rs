//! Everything that leaves the laptop: events, pages and the receipt. Nothing connects anywhere until
//! the user has set it up, and no event or page holds her text.

pub mod address;
pub(crate) mod bus;
pub(crate) mod mail;
pub(crate) mod pager;

use std::time::Duration;

use rusqlite::Connection;
use serde::Deserialize;
use serde_json::{Value, json};
use ts_rs::TS;
use url::{Host, Url};

use crate::config;
use crate::erasure::Erasure;
use crate::erasure::countdown::{Beacon, State};
use crate::error::{Error, Result};
use crate::profile::{Profile, Turn};
use crate::store::outbox::{self as events, Event};
use crate::store::{self, account, coops};
use bus::Bus;

/// For each step of a connection. The next tick tries again.
const PATIENCE: Duration = Duration::from_secs(10);
/// The name under which a coop answers a withdrawal.
const COOP: &str = "coop";

#[derive(Debug, Clone, Copy, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Service {
    Redis,
    Smtp,
    Pager,
}

/// Tries a service for real, and says what happened.
pub fn test(profile: &Profile, service: Service) -> Result<String> {
    let db = profile.store()?;
    let key = [config::REDIS_URL, config::SMTP_URL, config::PAGER_URL][service as usize];
    let url = config::get(&db, key)?.ok_or_else(|| Error::refused("Give its address first."))?;
    Ok(match service {
        Service::Redis => Bus::connect(&url)?.ping().map(|()| "Redis answered.")?,
        Service::Smtp => mail::test(&url).map(|()| "The mail server answered. No mail was sent.")?,
        Service::Pager => pager::test(&db).map(|()| "A test page was accepted, and then resolved.")?,
    }
    .into())
}

/// Tells the services now what the next tick would.
pub fn send(profile: &Profile) -> Result<()> {
    let _turn = profile.take(Turn::Worker)?;
    flush(profile)
}

/// Publishes the state, then each event that someone has yet to answer. The caller holds
/// `Turn::Worker`, so an older state never overwrites a newer one.
pub(crate) fn flush(profile: &Profile) -> Result<()> {
    let mut db = profile.store()?;
    let snapshot = db.transaction()?;
    let (url, services) = (config::get(&snapshot, config::REDIS_URL)?, config::services(&snapshot)?);
    let (mut waiting, state) = (events::unsettled(&snapshot)?, state(profile, &snapshot)?);
    drop(snapshot);
    let answered = |event: &Event| owing(event, &services).is_empty();
    if let Some(url) = url {
        Bus::connect(&url)?.publish(&state, &mut waiting, answered)?;
    } else {
        // With no one to tell, an event must not wait to surprise a service that is set up next year.
        waiting.retain(|event| event.channel != events::WITHDRAWN && answered(event));
    }
    if waiting.is_empty() {
        return Ok(());
    }
    let now = profile.now()?;
    store::write(&mut db, |tx| {
        for event in &waiting {
            events::record_answers(tx, event, answered(event))?;
            if event.channel == events::WITHDRAWN && answered(event) {
                coops::confirm_withdrawal(tx, now, event.seq)?;
            }
        }
        Ok(())
    })
}

/// Who has yet to answer an event.
fn owing<'a>(event: &Event, services: &'a [String]) -> Vec<&'a str> {
    let asked =
        if event.channel == events::WITHDRAWN { vec![COOP] } else { services.iter().map(String::as_str).collect() };
    asked.into_iter().filter(|service| !event.acked.iter().any(|acked| acked == service)).collect()
}

/// The registered services that have not answered the event with this `seq`. With none registered,
/// Redis itself if it never took the event.
pub(crate) fn unconfirmed(db: &Connection, seq: i64) -> Result<Vec<String>> {
    let (services, event) = (config::services(db)?, events::unsettled(db)?.into_iter().find(|event| event.seq == seq));
    let asked = if services.is_empty() && config::get(db, config::REDIS_URL)?.is_some() {
        vec!["Redis".into()]
    } else {
        services
    };
    Ok(event.iter().flat_map(|event| owing(event, &asked)).map(Into::into).collect())
}

/// What stands in the key `erasure:state:<user_id>`.
fn state(profile: &Profile, db: &Connection) -> Result<Value> {
    let mut beacon = Beacon::of(profile, db)?;
    // An account's last words go out before its connection settings are dropped.
    if Erasure::open(db)?.and_then(|erasure| erasure.detail.progress).is_some_and(|progress| progress.checked) {
        beacon.state = State::Erased;
    }
    let countdown = beacon.countdown(profile.now()?, profile.zone());
    Ok(json!({
        "user_id": account::user(db)?.user_id,
        "seq": events::latest(db, "%")?,
        "cache_seq": events::latest(db, events::INVALIDATE)?,
        "state": countdown.state,
        "frozen": countdown.state != State::Idle,
        "banner": countdown.banner,
        "days_left": countdown.days_left,
        "commits_at": countdown.commits_at,
        "practice": profile.is_practice(),
    }))
}

/// Whether traffic to this address stays on the machine, and so may go without TLS.
fn is_loopback(url: &Url) -> bool {
    // Under a scheme that the parser does not know, an IPv4 address is left as a domain.
    match url.host_str().and_then(|host| Host::parse(host).ok()) {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_this_machine_is_loopback() {
        let is = |host: &str| is_loopback(&Url::parse(&format!("smtp://{host}:25")).unwrap());
        assert!(["localhost", "LOCALHOST", "127.0.0.1", "[::1]"].into_iter().all(is));
        assert!(!["localhost.example", "127.0.0.1.example", "localhost@mail.example", "192.0.2.1"].into_iter().any(is));
    }
}
