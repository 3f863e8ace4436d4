//! All timed work. The app calls it every minute, and it is safe to call at any time from anywhere.

use chrono::TimeDelta;
use serde::Serialize;

use super::commit::{self, Observer};
use super::countdown::{Beacon, State};
use super::delivery::{self, Delivery};
use super::guard::Verdict;
use super::receipt::Receipt;
use super::reminder::{self, Notifier, Reminder};
use super::{Erasure, revert};
use crate::clock::Time;
use crate::error::{Error, Result};
use crate::profile::{Profile, Turn};
use crate::store::{self, chat};
use crate::{dispatch, outbox};

#[derive(Debug, Default, Serialize)]
pub struct Tick {
    /// What was delivered.
    pub reminders: Vec<Reminder>,
    /// Why a reminder could not be delivered.
    pub undelivered: Option<String>,
    /// Why a due erasure could not start or finish. The next tick tries again.
    pub failure: Option<String>,
    pub receipt: Option<Receipt>,
    /// What a receipt is waiting for.
    pub waiting: Option<String>,
    /// Why a service could not be told, or a specialist could not work. The next tick tries again.
    pub warnings: Vec<String>,
    /// When there is next something to do.
    pub next_at: Option<Time>,
}

/// What the store says should happen now.
enum Due {
    Nothing,
    Claim(i64),
    Resume,
}

/// An error means that the store could not be used. The day's reminder has gone out even so.
pub fn tick(profile: &Profile, notifier: &dyn Notifier, reached: Observer) -> Result<Tick> {
    let mut tick = Tick::default();
    let _turn = profile.take(Turn::Worker)?;
    let observed = observe(profile, notifier, &mut tick);
    let reminded = remind(profile, notifier, &mut tick);
    let outcome = match observed {
        Ok(Due::Nothing) => reminded.map(|()| Ok(false))?,
        Ok(Due::Resume) => Ok(true),
        Ok(Due::Claim(id)) => {
            commit::preflight(profile).and_then(|()| commit::claim(profile, id)).inspect(|_| reached("claimed"))
        }
        Err(error) => {
            show_failure(profile, &error);
            return Err(error);
        }
    };
    match outcome {
        Ok(true) => match commit::run(profile, reached) {
            Ok(receipt) => tick.receipt = receipt,
            Err(error) => tick.failure = Some(error.to_string()),
        },
        Ok(false) => {}
        Err(error) => {
            show_failure(profile, &error);
            tick.failure = Some(error.to_string());
        }
    }
    if let Err(error) = reach_out(profile, &mut tick) {
        tick.warnings.push(error.to_string());
    }
    Ok(tick)
}

/// Services, receipts and specialists. They come last, so that none can hold up a reminder or a commit.
fn reach_out(profile: &Profile, tick: &mut Tick) -> Result<()> {
    // An erased account's commit has sent its own last words.
    if Beacon::read(profile).state != State::Erased {
        tick.warnings.extend(outbox::flush(profile).err().map(|error| error.to_string()));
        let deliveries = Delivery::all(&*profile.store()?)?;
        for mut delivery in deliveries.into_iter().filter(|delivery| !delivery.receipt.account) {
            if delivery.advance(profile)? {
                tick.receipt = Some(delivery.receipt);
            }
        }
        if tick.failure.is_none() {
            dispatch::tick(profile)?;
        }
    }
    let db = profile.store()?;
    if tick.failure.is_none() && !Delivery::all(&db)?.is_empty() {
        let retry = profile.now()? + delivery::RETRY;
        (tick.waiting, tick.next_at) =
            (delivery::waiting(&db)?, Some(tick.next_at.map_or(retry, |next| next.min(retry))));
    }
    Ok(())
}

/// Applies a late revert and the clock guards, and gives the last call if it is needed.
fn observe(profile: &Profile, notifier: &dyn Notifier, tick: &mut Tick) -> Result<Due> {
    let mut db = profile.store()?;
    if profile.attachments().is_unsettled() {
        // An import was killed, or is still running and holds the store.
        let _ = profile.attachments().sweep(&mut db);
    }
    let _turn = profile.take(Turn::Decision)?;
    // With the keychain locked the countdown goes on. The claim will not pass without this.
    let _ = revert::settle(profile, &mut db);
    let (now, mut beacon) = (profile.read_clock()?, Beacon::of(profile, &db)?);
    let mut erasure = match Erasure::open(&db)? {
        Some(erasure) if erasure.is_claimed() => {
            return beacon.write(profile).map(|()| Due::Resume).or(Ok(Due::Resume));
        }
        Some(erasure) if beacon.state == State::CoolingOff => erasure,
        _ => return beacon.write(profile).map(|()| Due::Nothing),
    };
    erasure.commits_at = erasure.detail.guard.observe(&now, erasure.commits_at);
    let mut verdict = erasure.detail.guard.verdict(erasure.commits_at);
    // The hour starts only once she has been told.
    let call = verdict == Verdict::Call && deliver(notifier, Reminder::last_call(), tick);
    if call {
        erasure.detail.guard.gave_last_call();
        verdict = erasure.detail.guard.verdict(erasure.commits_at);
    }
    store::write(&mut db, |tx| {
        erasure.save(tx)?;
        if call { chat::announce(tx, now.wall, reminder::LAST_CALL) } else { Ok(()) }
    })?;
    beacon.commits_at = Some(erasure.commits_at);
    if verdict == Verdict::Call {
        tick.failure = Some("The erasure is due, but the last call could not be shown. Open Cocotte.".into());
    }
    beacon.failure = beacon.failure.filter(|_| verdict == Verdict::Commit).or(tick.failure.clone());
    beacon.write(profile)?;
    tick.next_at = match verdict {
        Verdict::Commit => return Ok(Due::Claim(erasure.id)),
        Verdict::Wait(left) => Some(now.wall + left),
        Verdict::Call => None,
        Verdict::NotDue => Some(erasure.commits_at.min(reminder::next(now.wall, profile.zone()))),
    };
    Ok(Due::Nothing)
}

/// Works from `state.json` alone, so that a locked keychain mutes nothing.
fn remind(profile: &Profile, notifier: &dyn Notifier, tick: &mut Tick) -> Result<()> {
    let (now, zone, beacon) = (profile.now()?, profile.zone(), Beacon::read(profile));
    let (State::CoolingOff, Some(scheduled_at), Some(commits_at)) =
        (beacon.state, beacon.scheduled_at, beacon.commits_at)
    else {
        return Ok(());
    };
    // Days reminded under a clock that ran ahead will come round again. No flight sets a clock back by two.
    let today = zone.day(now);
    let mut reminded: Vec<_> =
        beacon.reminded.iter().copied().filter(|day| (*day - today).abs() <= TimeDelta::days(2)).collect();
    let due = reminder::due(scheduled_at, commits_at, &reminded, now, zone);
    let delivered = due.filter(|reminder| deliver(notifier, reminder.clone(), tick));
    reminded.extend(delivered.as_ref().map(|_| today));
    if reminded == beacon.reminded {
        return Ok(());
    }
    let _turn = profile.take(Turn::Decision)?;
    let latest = Beacon::read(profile);
    if latest.scheduled_at == beacon.scheduled_at {
        Beacon { reminded, ..latest }.write(profile)?;
    }
    if delivered.is_some_and(|reminder| reminder.last_chance) {
        // If the store cannot record it, the cost is a last call that she did not need.
        let _ = profile.store().and_then(|mut db| {
            store::write(&mut db, |tx| {
                let Some(mut erasure) = Erasure::open(tx)?.filter(|erasure| erasure.scheduled_at == scheduled_at)
                else {
                    return Ok(());
                };
                erasure.detail.guard.gave_last_chance(now);
                erasure.save(tx)
            })
        });
    }
    Ok(())
}

fn deliver(notifier: &dyn Notifier, reminder: Reminder, tick: &mut Tick) -> bool {
    let delivery = notifier.remind(&reminder);
    match &delivery {
        Ok(()) => tick.reminders.push(reminder),
        Err(error) => tick.undelivered = Some(error.to_string()),
    }
    delivery.is_ok()
}

/// Puts the cause beside the banner, if an erasure is waiting on it.
fn show_failure(profile: &Profile, error: &Error) {
    let _ = profile.take(Turn::Decision).and_then(|_turn| {
        let beacon = Beacon::read(profile);
        let state = if beacon.state == State::Committing { State::Partial } else { beacon.state };
        // An import holds the store for a while. That is no news until it holds up a commit.
        let due = beacon.commits_at.is_some_and(|commits_at| profile.now().is_ok_and(|now| commits_at <= now));
        if due || beacon.commits_at.is_some() && !matches!(error, Error::Busy) {
            Beacon { state, failure: Some(error.to_string()), ..beacon }.write(profile)?;
        }
        Ok(())
    });
}
