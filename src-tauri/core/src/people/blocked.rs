//! How an import block knows an erased person: by keyed hashes of what identified them.

use std::collections::BTreeSet;

use rusqlite::Connection;

use super::agreement::Name;
use super::handles::{self, Handle, Which};
use super::identifier::Identifier;
use super::party::Party;
use super::{agreement, name_forms};
use crate::error::Result;
use crate::store::blocks::{Block, Blocks};
use crate::store::messages::between;
use crate::store::standings::{Role, Standing};
use crate::store::{prospects, terms};

/// Keeps out each identifier that is theirs alone, and each that they share only together with their names.
pub fn keep_out_people(db: &Connection, block: &mut Block, people: &[i64]) -> Result<()> {
    let mut shares_any = false;
    for person in people {
        let names: BTreeSet<String> =
            prospects::all_names_of(db, *person)?.iter().flat_map(|it| spellings(it)).collect();
        for handle in handles::all(db, Which::OfPeople(&[*person]))? {
            let holders = handles::standing_with(db, &handle.identifier)?;
            // Her own address, on a card of her own perhaps, must not keep her mail out.
            if holders.iter().any(|(other, standing)| standing.is_hers(other.prospect)) {
                continue;
            }
            let is_relay = holders.iter().any(|(other, it)| other.id == handle.id && it.role.is_some());
            let has_no_name = handle.identifier.is_impersonal() && names.is_empty() && holders.len() == 1 && !is_relay;
            if handles::is_shared(db, &handle.identifier)? && !has_no_name {
                shares_any = true;
                handle.identifier.keys().for_each(|key| block.add(as_shared(key).as_bytes()));
                for name in short_forms(db, &names, &holders, people)? {
                    keep_out_with_name(block, &handle.identifier, &name);
                }
            } else {
                // A bare name is found again only on its own surface and in its own group.
                keep_out(block, &handle.identifier);
            }
            let staying = holders.iter().filter(|(other, _)| other.prospect.is_some_and(|it| !people.contains(&it)));
            let taken: BTreeSet<String> =
                staying.filter_map(|(other, _)| other.name.as_deref()).map(terms::sorted_words).collect();
            for name in names.iter().filter(|name| !taken.contains(&terms::sorted_words(name))) {
                keep_out_with_name(block, &handle.identifier, name);
            }
        }
    }
    if shares_any {
        // A reply with no name on a shared address is known by what it answers.
        between::references_of(db, people)?.iter().for_each(|reference| block.add(&reference.0));
    }
    Ok(())
}

/// The first names and initials that fit nobody who stays on a shared identifier. None on a relay or a form, where
/// the next `Idris` is as likely to be a new client.
fn short_forms(
    db: &Connection,
    names: &BTreeSet<String>,
    holders: &[(Handle, Standing)],
    people: &[i64],
) -> Result<Vec<String>> {
    let is_a_relay = |(handle, standing): &(Handle, Standing)| {
        handle.identifier.is_impersonal()
            || matches!(standing.role, Some(Role::Relay | Role::Form))
            || handle.name.as_deref().is_some_and(|name| agreement::without_relay(name) != name)
    };
    if holders.iter().any(is_a_relay) {
        return Ok(Vec::new());
    }
    let owners: BTreeSet<i64> = holders.iter().filter_map(|(handle, _)| handle.prospect).collect();
    let mut taken = Vec::new();
    for staying in owners.into_iter().filter(|owner| !people.contains(owner)) {
        taken.extend(prospects::all_names_of(db, staying)?.iter().filter_map(|name| Name::read(name)));
    }
    let forms = names.iter().filter_map(|name| Name::read(name)).flat_map(|name| name.short_forms());
    let is_free = |form: &String| Name::read(form).is_some_and(|form| !taken.iter().any(|name| name.agrees(&form)));
    Ok(forms.filter(is_free).collect())
}

/// Whether any identifier of the party's is kept out, alone or with their name.
pub fn has_party(blocks: &Blocks, surface: &str, party: &Party) -> bool {
    party.identifiers(surface).iter().any(|identifier| {
        is_kept_out(blocks, identifier) || party.name.as_deref().is_some_and(|name| has_named(blocks, identifier, name))
    })
}

/// [`is_kept_out_with_name`], for each way of saying the name.
pub fn has_named(blocks: &Blocks, identifier: &Identifier, name: &str) -> bool {
    !identifier.is_name() && spellings(name).iter().any(|name| is_kept_out_with_name(blocks, identifier, name))
}

/// Whether someone who is kept out shared this identifier with others.
pub fn was_shared(blocks: &Blocks, identifier: &Identifier) -> bool {
    blocks.any(|block| identifier.probes().iter().any(|probe| block.holds(as_shared(probe).as_bytes())))
}

fn spellings(name: &str) -> Vec<String> {
    name_forms::forms(agreement::without_relay(name))
}

fn as_shared(key: &str) -> String {
    format!("shared\n{key}")
}

fn keep_out(block: &mut Block, identifier: &Identifier) {
    identifier.keys().for_each(|key| block.add(key.as_bytes()));
}

pub fn is_kept_out(blocks: &Blocks, identifier: &Identifier) -> bool {
    blocks.any(|block| identifier.probes().iter().any(|probe| block.holds(probe.as_bytes())))
}

/// For a number or address that stays with someone else, and is kept out only with this name.
pub fn keep_out_with_name(block: &mut Block, identifier: &Identifier, name: &str) {
    identifier.keys().for_each(|key| block.add(with_name(key, name).as_bytes()));
}

pub fn is_kept_out_with_name(blocks: &Blocks, identifier: &Identifier, name: &str) -> bool {
    blocks.any(|block| identifier.probes().iter().any(|probe| block.holds(with_name(probe, name).as_bytes())))
}

fn with_name(key: &str, name: &str) -> String {
    format!("{key}\n{}", terms::sorted_words(name))
}
