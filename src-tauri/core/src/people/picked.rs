//! The people picked for an erasure: what is theirs alone, what they share, and where they are named.

use rusqlite::Connection;

use super::agreement;
use super::handles::{self, Handle};
use super::identifier::Identifier;
use super::mentions::Mentions;
use super::names::Names;
use crate::error::Result;
use crate::store::standings::{self, Role, Standing};

/// A number or address that someone who stays has too.
#[derive(Debug, Clone)]
pub struct Shared {
    pub handle: Handle,
    pub with: i64,
    /// There is no telling whose its messages are.
    is_in_doubt: bool,
}

#[derive(Clone)]
pub struct Picked {
    /// The handles that are theirs and no one else's.
    pub theirs: Vec<Handle>,
    pub shared: Vec<Shared>,
    pub names: Names,
    pub mentions: Mentions,
}

impl Picked {
    pub fn find(db: &Connection, people: &[i64]) -> Result<Self> {
        let mut theirs = Vec::new();
        let mut shared: Vec<Shared> = Vec::new();
        let mut relayed_as = Vec::new();
        for (handle, standing) in standing_of(db, people)? {
            let holders = handles::standing_with(db, &handle.identifier)?;
            let mut owners = holders.iter().filter(|(_, it)| it.role.is_none()).filter_map(|(other, _)| other.prospect);
            let is_hers = holders.iter().any(|(other, it)| it.is_hers(other.prospect));
            match owners.find(|owner| !people.contains(owner)) {
                _ if standing.role == Some(Role::Form) => {}
                _ if standing.role == Some(Role::Relay) => relayed_as.extend(name_alone(&handle)),
                Some(with) => {
                    let is_in_doubt = handle.card.is_none() && (handle.name.is_none() || !standing.sorted);
                    shared.push(Shared { handle, with, is_in_doubt });
                    let is_new = |left: &Shared| shared.iter().all(|known: &Shared| known.handle.id != left.handle.id);
                    let left: Vec<Shared> =
                        left_to_the_last(&holders, people, with).into_iter().filter(is_new).collect();
                    shared.extend(left);
                }
                // Her own address, on a card of her own perhaps, says nothing of who a record is about.
                None if is_hers => {}
                None if handle.identifier.is_impersonal() && handle.name.is_some() && standing.sorted => {
                    relayed_as.extend(name_alone(&handle));
                }
                None => theirs.push(handle),
            }
        }
        let names = Names::of(db, people, &[theirs.clone(), relayed_as].concat())?;
        let mentions = Mentions::find(db, people, &names)?;
        Ok(Self { theirs, shared, names, mentions })
    }

    /// The shared handles whose messages could be anyone's, and so stay.
    pub fn staying(&self) -> impl Iterator<Item = &Shared> {
        self.shared.iter().filter(|shared| shared.is_in_doubt)
    }
}

/// The oldest first.
fn standing_of(db: &Connection, people: &[i64]) -> Result<Vec<(Handle, Standing)>> {
    let mut found = Vec::new();
    for person in people {
        found.extend(standings::of_prospect(db, *person)?.into_iter().map(|(row, it)| (Handle::from_row(row), it)));
    }
    found.sort_by_key(|(handle, _)| handle.id);
    Ok(found)
}

/// The name beside an address that is not theirs.
fn name_alone(handle: &Handle) -> Option<Handle> {
    let name = agreement::without_relay(handle.name.as_deref()?);
    let identifier = Identifier::name(handle.surface.as_deref()?, "", name)?;
    Some(Handle { identifier, name: None, ..handle.clone() })
}

/// Where only cards share an identifier and one person stays, what is nobody's on it becomes that person's.
fn left_to_the_last(holders: &[(Handle, Standing)], people: &[i64], with: i64) -> Vec<Shared> {
    let is_card_of_either = |handle: &Handle| {
        handle.card.is_some() && handle.prospect.is_some_and(|owner| owner == with || people.contains(&owner))
    };
    let is_nobodys = |standing: &Standing| standing.role == Some(Role::Nobody) && !standing.pinned;
    if !holders.iter().all(|(handle, standing)| is_card_of_either(handle) || is_nobodys(standing)) {
        return Vec::new();
    }
    let nobodys = holders.iter().filter(|(_, standing)| is_nobodys(standing));
    nobodys.map(|(handle, _)| Shared { handle: handle.clone(), with, is_in_doubt: true }).collect()
}
