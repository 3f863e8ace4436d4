//! Finding people, and records, from what the user or another program typed.

use rusqlite::Connection;

use super::agreement;
use super::handles;
use super::identifier::Identifier;
use super::mentions::searching;
use crate::error::{Error, Result};
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::{Kind, surface_id};
use crate::store::{prospects, search, terms};

/// Everyone who has this number, address or `surface:handle`.
pub fn with_identifier(db: &Connection, text: &str) -> Result<Vec<i64>> {
    // Text before a colon that can be no surface's name makes it no account.
    let account =
        || text.split_once(':').and_then(|(surface, handle)| Identifier::account(&surface_id(surface).ok()?, handle));
    let Some(identifier) = Identifier::guess(text).or_else(account) else { return Ok(Vec::new()) };
    let mut people = handles::owners(db, &identifier)?;
    people.sort_unstable();
    people.dedup();
    Ok(people)
}

/// The people with exactly this name, number, address or handle.
pub fn named(db: &Connection, text: &str) -> Result<Vec<i64>> {
    let by_identifier = with_identifier(db, text)?;
    if !by_identifier.is_empty() || terms::words(text).is_empty() {
        return Ok(by_identifier);
    }
    let by_name = prospects::with_name(db, text)?;
    if by_name.is_empty() { named_by_a_relay(db, text) } else { Ok(by_name) }
}

/// `Idris Vane via Tryst`, for `Idris Vane`.
fn named_by_a_relay(db: &Connection, text: &str) -> Result<Vec<i64>> {
    let wanted = terms::words(text);
    let mut found = Vec::new();
    for person in search::prospects_with_words(db, text)? {
        let is_it = |name: &String| {
            let own = agreement::without_relay(name);
            own != name.as_str() && terms::words(own) == wanted
        };
        if prospects::all_names_of(db, person)?.iter().any(is_it) {
            found.push(person);
        }
    }
    Ok(found)
}

/// The prospects that match `text`, by its words or as a number or address.
pub fn matching(db: &Connection, text: &str) -> Result<Vec<i64>> {
    let mut found = with_identifier(db, text)?;
    found.extend(search::prospects_with_words(db, text)?);
    Ok(found)
}

/// The record that a program outside names: by the id that it or an export gave it, or, for a
/// prospect, by a number, an address or `surface:handle`.
pub fn linked(db: &Connection, kind: Kind, id: &str) -> Result<Option<i64>> {
    let fingerprint = Fingerprint::of_id(kind.name(), id);
    if kind != Kind::Prospect {
        return fingerprint.find(db, kind.table());
    }
    if let Some(known) = prospects::by_fingerprint(db, fingerprint)? {
        return Ok(Some(known));
    }
    match with_identifier(db, id)?[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(Error::unreadable(format!(
            "More than one prospect has {id}. Name them by something that is theirs alone."
        ))),
    }
}

/// The records that hold every word of `text`, or a word that begins with it, or that name, number or
/// address however it is written. If none does, those that hold `text` anywhere. A negative `limit` is none.
pub fn records(db: &Connection, text: &str, limit: i64) -> Result<Vec<(Kind, i64)>> {
    let mut found = search::with_words(db, text, limit)?;
    if found.len() as i64 != limit {
        found.extend(searching::records(db, text, limit, &found.iter().copied().collect())?);
    }
    if found.is_empty() && !text.trim().is_empty() {
        found = search::with_text(db, text, limit)?;
    }
    found.truncate(usize::try_from(limit).unwrap_or(usize::MAX));
    Ok(found)
}
