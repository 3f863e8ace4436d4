//! Search, by the rules that find a mention, so that it finds whatever an erasure would.

use std::collections::BTreeSet;

use rusqlite::Connection;

use super::scan::Scan;
use crate::error::Result;
use crate::people::names::{Names, Strength};
use crate::store::kind::Kind;
use crate::store::search;
use crate::store::texts::Unindexed;

/// The records that hold this name, number or address in any spelling, besides the `known`. A negative `limit` is none.
pub fn records(db: &Connection, typed: &str, limit: i64, known: &BTreeSet<(Kind, i64)>) -> Result<Vec<(Kind, i64)>> {
    let names = Names::typed(typed);
    let Some(query) = names.query(Strength::Whole) else { return Ok(Vec::new()) };
    let mut found = Vec::new();
    for (kind, id) in search::matching(db, &query, limit)?.into_iter().filter(|record| !known.contains(record)) {
        if names.strength_in(&search::whole_text_by_id(db, kind, id)?, &[]) >= Strength::Whole {
            found.push((kind, id));
        }
    }
    Ok(found)
}

/// The same for the rows of a table that has no index, where one word is looked for too.
pub fn rows(db: &Connection, place: &Unindexed, typed: &str) -> Result<Vec<i64>> {
    let names = Names::typed(typed);
    let least = if names.query(Strength::Whole).is_some() { Strength::Whole } else { Strength::Part };
    Ok(Scan::new(&names, least).rows(db, place)?.into_iter().map(|(id, _)| id).collect())
}
