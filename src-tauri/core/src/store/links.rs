//! How a program outside names a record: by the id that it or an export gave it, or, for a prospect,
//! by a number, an address or `surface:handle`.

use rusqlite::Connection;

use super::fingerprint::Fingerprint;
use super::identifier::Identifier;
use super::kind::{Kind, surface_id};
use super::people;
use crate::error::{Error, Result};

pub fn follow(db: &Connection, kind: Kind, id: &str) -> Result<Option<i64>> {
    let fingerprint = Fingerprint::of_id(kind.name(), id);
    if kind != Kind::Prospect {
        return fingerprint.find(db, kind.table());
    }
    match (people::by_fingerprint(db, fingerprint)?, people_with(db, id)?.as_slice()) {
        (None, [_, _, ..]) => Err(Error::unreadable(format!(
            "More than one prospect has {id}. Name them by something that is theirs alone."
        ))),
        (known, people) => Ok(known.or(people.first().copied())),
    }
}

/// Everyone who has this number, address or `surface:handle`.
pub fn people_with(db: &Connection, text: &str) -> Result<Vec<i64>> {
    let account =
        || text.split_once(':').and_then(|(surface, handle)| Identifier::account(&surface_id(surface).ok()?, handle));
    let Some(identifier) = Identifier::guess(text).or_else(account) else { return Ok(Vec::new()) };
    let mut people: Vec<i64> =
        people::matching(db, &identifier)?.into_iter().filter_map(|handle| handle.prospect).collect();
    people.sort_unstable();
    people.dedup();
    Ok(people)
}

/// The id under which a record is known outside.
pub fn id_of(db: &Connection, kind: Kind, id: i64) -> Result<Option<String>> {
    let sql = format!("SELECT fingerprint FROM {} WHERE id = ?1", kind.table());
    Ok(super::first(db, &sql, [id])?.map(Fingerprint::to_id))
}
