//! The tick's calls to others: events, receipts and the built-in specialists. They hold
//! `ProfileLock::Services`, which no revert, reminder or key change needs.

use std::time::Duration;

use super::outcome::Tick;
use crate::contents::backlog;
use crate::dispatch;
use crate::erasure::delivery::{self, Delivery};
use crate::erasure::published;
use crate::error::Result;
use crate::outbox::{Budget, Limits, events};
use crate::profile::{Profile, ProfileLock, State, StateFile};
use crate::store::attachments::backlog::Backlog;

/// Tells the services now what the next tick would.
pub fn tell_services(profile: &Profile) -> Result<()> {
    let _services = profile.locks().take(ProfileLock::Services)?;
    published::send(profile, &Budget::new(Limits::default()))
}

/// The same, giving up once Redis and the wait for another process's call have taken `limit` between them.
pub fn tell_services_within(profile: &Profile, limit: Duration) -> Result<()> {
    let budget = Budget::new(Limits { tick: limit, ..Limits::default() });
    let _services = budget.spend(limit, |limit| profile.locks().take_within(ProfileLock::Services, limit))?;
    published::send(profile, &budget)
}

/// Issues the receipts that wait for no service.
pub fn issue_receipts(profile: &Profile, tick: &mut Tick) -> Result<()> {
    let deliveries = Delivery::all(&*profile.store()?)?;
    for mut delivery in narrow(deliveries) {
        if delivery.issue(profile, false)? {
            tick.receipt = Some(delivery.receipt);
        }
    }
    Ok(())
}

pub fn work(profile: &Profile, budget: &Budget, tick: &mut Tick) -> Result<()> {
    // An erased account's commit sends its own events and receipt. Whoever has the lock is doing this work.
    let is_erased = StateFile::read(profile).state == State::Erased;
    let services = if is_erased { None } else { profile.locks().take_if_free(ProfileLock::Services)? };

    // Opening the store is most of what an idle tick costs, so one look says which steps have anything to do.
    let db = profile.store()?;
    let deliveries = Delivery::all(&db)?;
    let has_deliveries = !deliveries.is_empty();
    let has_backlog = !Backlog::of(&db)?.is_done();
    let has_news = events::has_any_to_publish(&db)?;
    let has_specialist_work = dispatch::has_built_in_work(&db, profile.now()?)?;
    drop(db);

    if let Some(_services) = services {
        if has_deliveries || has_news {
            call_servers(profile, budget, narrow(deliveries), tick)?;
        }
        if has_specialist_work && tick.failure.is_none() {
            dispatch::run_built_in(profile)?;
        }
        if has_backlog && tick.failure.is_none() {
            backlog::catch_up_for(profile, Duration::from_secs(2))?;
        }
    }
    if has_deliveries && tick.failure.is_none() { plan_retry(profile, tick) } else { Ok(()) }
}

/// If a receipt is still on its way, says what it waits for and when to try again.
fn plan_retry(profile: &Profile, tick: &mut Tick) -> Result<()> {
    let db = profile.store()?;
    if !Delivery::all(&db)?.is_empty() {
        let retry = profile.now()? + delivery::RETRY;
        tick.waiting = delivery::waiting(&db)?;
        tick.next_at = Some(tick.next_at.map_or(retry, |next| next.min(retry)));
    }
    Ok(())
}

fn call_servers(profile: &Profile, budget: &Budget, deliveries: Vec<Delivery>, tick: &mut Tick) -> Result<()> {
    let round = delivery::call_servers(profile, budget, deliveries)?;
    if let Err(error) = &round.published {
        profile.note_failure("redis", error.kind());
        tick.warnings.push(error.to_string());
    }
    // One that was issued before the calls now also says what became of its email.
    let issued = round.issued.or(tick.receipt.as_ref().map(|receipt| receipt.erasure_id));
    if let Some(delivery) = round.deliveries.into_iter().find(|it| Some(it.receipt.erasure_id) == issued) {
        tick.receipt = Some(delivery.receipt);
    }
    Ok(())
}

/// Without the account's.
fn narrow(mut deliveries: Vec<Delivery>) -> Vec<Delivery> {
    deliveries.retain(|delivery| !delivery.receipt.account);
    deliveries
}
