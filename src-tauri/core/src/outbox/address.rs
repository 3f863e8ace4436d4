//! The address that receipts go to. It is kept only once a code sent to it has come back.

use chrono::TimeDelta;
use rusqlite::Connection;
use serde::{Deserialize, Serialize};

use super::mail;
use crate::clock::Time;
use crate::error::{Error, Result};
use crate::keys::{random, random_id};
use crate::profile::Profile;
use crate::store::{self, account, settings};

const CLAIM: &str = "email.unverified";
const TRIES: u8 = 5;

#[derive(Serialize, Deserialize)]
struct Claim {
    address: String,
    code: String,
    until: Time,
    tries: u8,
}

pub(crate) fn unverified(db: &Connection) -> Result<Option<String>> {
    Ok(settings::get::<Claim>(db, CLAIM)?.map(|claim| claim.address))
}

/// Sends a six-digit code to `address`. An empty one removes the address.
pub fn set(profile: &Profile, address: &str) -> Result<()> {
    let mut db = profile.store()?;
    account::require_open(&db)?;
    if address.trim().is_empty() {
        return store::write(&mut db, |tx| settings::clear(tx, CLAIM).and_then(|()| account::set_email(tx, None)));
    }
    let (address, code) =
        (mail::mailbox(address)?.email.to_string(), format!("{:06}", u64::from_le_bytes(random()?) % 1_000_000));
    let text = format!("Your code is {code}. It works for one hour.");
    mail::send(&db, &address, &random_id()?, "Your verification code", &text)??;
    let claim = Claim { address, code, until: profile.now()? + TimeDelta::hours(1), tries: 0 };
    store::write(&mut db, |tx| account::require_open(tx).and_then(|()| settings::set(tx, CLAIM, &claim)))
}

pub fn verify(profile: &Profile, code: &str) -> Result<()> {
    let now = profile.now()?;
    // A wrong code is the inner error, so that the try it used is saved.
    store::write(&mut *profile.store()?, |tx| {
        account::require_open(tx)?;
        let claim = settings::get::<Claim>(tx, CLAIM)?.filter(|claim| now <= claim.until && claim.tries < TRIES);
        let claim = claim.ok_or_else(|| Error::refused("No code is waiting, or it has expired. Ask for a new one."))?;
        if claim.code != code.trim() {
            settings::set(tx, CLAIM, &Claim { tries: claim.tries + 1, ..claim })?;
            return Ok(Err(Error::refused("That is not the code.")));
        }
        settings::clear(tx, CLAIM)?;
        account::set_email(tx, Some(&claim.address)).map(Ok)
    })?
}
