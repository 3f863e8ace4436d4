//! Who has each identifier: one person, several who share it, or a relay that writes for others.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::called::Called;
use super::evidence::Part;
use super::names_on::{self, Named};
use super::relays::{self, Relayed};
use crate::people::agreement::{self, Name, Roll, Variants};
use crate::people::identifier::Identifier;

/// The parts that have one identifier, however it is written.
pub struct Holders<'a> {
    /// The handles that only passed mail on.
    pub relayed: Vec<Relayed>,
    /// All of the others that a surface gave, pinned ones first.
    pub seen: Vec<usize>,
    pub cards: Vec<usize>,
    pub senders_by_name: Vec<Variants<'a>>,
    pub cards_by_name: Vec<Variants<'a>>,
    pub is_shared: bool,
    /// It carries other people's mail, so what has no name on it could be anyone's.
    pub is_a_carrier: bool,
}

pub fn by_identifier(parts: &[Part]) -> Vec<Holders<'_>> {
    let mut by_value: BTreeMap<&str, (&Identifier, Vec<usize>)> = BTreeMap::new();
    for (at, part) in parts.iter().enumerate() {
        for identifier in &part.identifiers {
            by_value.entry(identifier.value.as_str()).or_insert_with(|| (identifier, Vec::new())).1.push(at);
        }
    }
    let spellings: Vec<(&Identifier, Vec<usize>)> = by_value.into_values().collect();
    let identifiers: Vec<&Identifier> = spellings.iter().map(|(identifier, _)| *identifier).collect();
    let mut groups = Vec::new();
    for same in same_identifiers(&identifiers) {
        let members: BTreeSet<usize> = same.iter().flat_map(|at| spellings[*at].1.iter().copied()).collect();
        groups.push((identifiers[same[0]], members));
    }
    let mut passed_on: Vec<Vec<Relayed>> =
        groups.iter().map(|(identifier, members)| relays::passed_on(parts, identifier, members)).collect();
    let desks = relays::take_out_common_addresses(parts, &mut passed_on);
    let mut found = Vec::new();
    for ((identifier, members), relayed) in groups.into_iter().zip(passed_on) {
        found.push(holders(parts, identifier, members, relayed, &desks));
    }
    found
}

/// Groups the spellings of each identifier. A number with no country that fits two countries is neither.
fn same_identifiers(identifiers: &[&Identifier]) -> Vec<Vec<usize>> {
    let mut by_key: HashMap<&str, Vec<usize>> = HashMap::new();
    for (at, identifier) in identifiers.iter().enumerate() {
        identifier.keys().for_each(|key| by_key.entry(key.as_str()).or_default().push(at));
    }
    let mut taken = vec![false; identifiers.len()];
    let mut groups = Vec::new();
    for start in 0..identifiers.len() {
        let mut same = Vec::new();
        let mut waiting = vec![start];
        while let Some(at) = waiting.pop() {
            if std::mem::replace(&mut taken[at], true) {
                continue;
            }
            same.push(at);
            for probe in identifiers[at].probes() {
                waiting.extend(by_key.get(probe.as_str()).into_iter().flatten());
            }
        }
        if same.iter().filter(|at| identifiers[**at].value.starts_with("tel:+")).count() > 1 {
            groups.extend(same.into_iter().map(|at| vec![at]));
        } else if !same.is_empty() {
            groups.push(same);
        }
    }
    groups
}

fn holders<'a>(
    parts: &'a [Part],
    identifier: &Identifier,
    mut members: BTreeSet<usize>,
    relayed: Vec<Relayed>,
    desks: &BTreeSet<usize>,
) -> Holders<'a> {
    for passed in &relayed {
        members.remove(&passed.at);
    }
    let (cards, mut seen): (Vec<usize>, Vec<usize>) = members.into_iter().partition(|at| parts[*at].is_card);
    seen.sort_by_key(|at| !parts[*at].pinned);
    let everyone = [seen.as_slice(), cards.as_slice()].concat();
    let labels = one_name_each(parts, &everyone, |called| called.is_label);
    let given = one_name_each(parts, &everyone, |called| !called.is_label);
    let (on_cards, for_senders): (Vec<Named>, Vec<Named>) = labels.iter().partition(|(at, _)| parts[*at].is_card);
    let senders_by_name = names_on::senders(&for_senders, &given);
    let cards_by_name = agreement::sort_out(on_cards, Name::agrees_closely);
    let is_shared = cards_by_name.len() > 1 || have_different_names(parts, labels, given, &cards_by_name);

    let written_for: BTreeSet<&str> = relayed.iter().map(|it| relays::address(&parts[it.behalf])).collect();
    let has_named_senders = !senders_by_name.is_empty();
    let is_a_desk = !has_named_senders && cards.is_empty() && seen.iter().any(|at| desks.contains(at));
    let is_a_carrier =
        written_for.len() > 1 || identifier.is_impersonal() && (has_named_senders || !relayed.is_empty()) || is_a_desk;
    Holders { relayed, seen, cards, senders_by_name, cards_by_name, is_shared, is_a_carrier }
}

/// Whether two of her labels plainly differ, or two names that senders gave. A label conflicts with no sender's name.
fn have_different_names(parts: &[Part], labels: Vec<Named>, given: Vec<Named>, cards_by_name: &[Variants]) -> bool {
    let labels = agreement::sort_out(labels, Name::agrees);
    let given = agreement::sort_out(given, Name::agrees);
    // Her mail program addresses someone by the name on their card, and does not say that it is from there.
    let repeats_a_card = |variants: &&Variants| {
        variants.members.iter().all(|at| parts[*at].is_only_written_to)
            && cards_by_name.iter().any(|card| card.fullest.agrees(variants.fullest))
    };
    labels.len() > 1 || given.iter().filter(|it| !repeats_a_card(it)).count() > 1
}

/// One `wanted` name for each member that has any: the first that another holder has too, or else the first.
/// With one name each, nobody can bridge two people.
fn one_name_each<'a>(parts: &'a [Part], members: &[usize], wanted: fn(&Called) -> bool) -> Vec<Named<'a>> {
    let mut all: Vec<Named> = Vec::new();
    for &at in members {
        all.extend(parts[at].names.iter().filter(|called| wanted(called)).map(|called| (at, &called.name)));
    }
    if all.windows(2).all(|two| two[0].0 != two[1].0) {
        return all;
    }
    let roll = Roll::of(all.iter().map(|(_, name)| *name));
    let is_anothers_too = |(at, name): &&Named| {
        roll.find(name, Name::agrees).into_iter().any(|place| parts[all[place].0].names != parts[*at].names)
    };
    let mut chosen = Vec::new();
    for names in all.chunk_by(|one, other| one.0 == other.0) {
        let choice = if names.len() > 1 { names.iter().find(is_anothers_too) } else { None };
        chosen.extend(choice.or(names.first()).copied());
    }
    chosen
}
