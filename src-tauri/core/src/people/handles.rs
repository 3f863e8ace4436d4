//! Stored handles, found by an identifier however it was written.

use rusqlite::Connection;

use super::identifier::Identifier;
use super::party::Party;
use crate::clock::Time;
use crate::error::Result;
pub use crate::store::handles::Which;
use crate::store::handles::{self, HandleRow};
use crate::store::standings::{self, Standing};

/// A number, address, account or bare name, as one card or one surface knows it.
#[derive(Debug, Clone)]
pub struct Handle {
    pub id: i64,
    /// `None` for the user's own.
    pub prospect: Option<i64>,
    pub card: Option<i64>,
    pub surface: Option<String>,
    pub identifier: Identifier,
    pub name: Option<String>,
}

impl Handle {
    pub(crate) fn from_row(row: HandleRow) -> Self {
        let HandleRow { id, prospect, card, surface, value, alias, written, name } = row;
        Self { id, prospect, card, surface, identifier: Identifier { value, alias, written }, name }
    }

    /// The name that it gives, or is.
    pub(crate) fn called(&self) -> Option<&str> {
        if self.identifier.is_name() { Some(self.identifier.written.as_str()) } else { self.name.as_deref() }
    }

    /// Whether this surface gave it, and no card.
    pub(crate) fn is_seen_on(&self, surface: Option<&str>) -> bool {
        self.card.is_none() && self.surface.as_deref() == surface
    }
}

/// The handle that a surface has, or would have, for one of a party's identifiers.
pub(crate) fn row_for(surface: &str, party: &Party, identifier: &Identifier) -> HandleRow {
    let Identifier { value, alias, written } = identifier.clone();
    let name = party.name_beside(identifier);
    HandleRow { id: 0, prospect: None, card: None, surface: Some(surface.into()), value, alias, written, name }
}

/// The oldest first.
pub fn all(db: &Connection, which: Which) -> Result<Vec<Handle>> {
    Ok(handles::all(db, which)?.into_iter().map(Handle::from_row).collect())
}

/// Every handle that is this identifier, however it was written, the oldest first.
pub fn matching(db: &Connection, identifier: &Identifier) -> Result<Vec<Handle>> {
    let mut found = Vec::new();
    for probe in identifier.probes() {
        found.extend(handles::with_key(db, &probe)?.into_iter().map(Handle::from_row));
    }
    found.sort_by_key(|handle| handle.id);
    Ok(found)
}

/// The same with those that are nobody's, each with how it stands.
pub(crate) fn standing_with(db: &Connection, identifier: &Identifier) -> Result<Vec<(Handle, Standing)>> {
    let mut found = Vec::new();
    for probe in identifier.probes() {
        found.extend(standings::with_key(db, &probe)?.into_iter().map(|(row, it)| (Handle::from_row(row), it)));
    }
    found.sort_by_key(|(handle, _)| handle.id);
    found.dedup_by_key(|(handle, _)| handle.id);
    Ok(found)
}

/// Whether it is known to be more than one person's.
pub fn is_shared(db: &Connection, identifier: &Identifier) -> Result<bool> {
    let holders = standing_with(db, identifier)?;
    let mut people = holders.iter().filter_map(|(handle, _)| handle.prospect);
    let first = people.next();
    let has_several = people.any(|other| Some(other) != first);
    Ok(has_several || identifier.is_impersonal() || holders.iter().any(|(_, standing)| standing.role.is_some()))
}

/// The prospect of each handle that is this identifier and has one.
pub fn owners(db: &Connection, identifier: &Identifier) -> Result<Vec<i64>> {
    Ok(matching(db, identifier)?.into_iter().filter_map(|handle| handle.prospect).collect())
}

/// Saves `handle`, whose `id` is ignored, and gives the new id.
pub fn add(db: &Connection, handle: Handle, at: Time) -> Result<i64> {
    let Handle { id, prospect, card, surface, identifier: Identifier { value, alias, written }, name } = handle;
    handles::add(db, &HandleRow { id, prospect, card, surface, value, alias, written, name }, at)
}
