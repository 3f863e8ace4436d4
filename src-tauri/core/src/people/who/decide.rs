//! The table of evidence, from the strongest to the weakest. It reads and writes nothing.

use std::collections::{BTreeMap, HashSet};

use super::accounts;
use super::clusters::{Clusters, Link};
use super::evidence::{Evidence, Part};
use super::sharing::{self, Holders};
use crate::people::agreement::{self, Name, Roll};
use crate::store::standings::Role;

/// For each part, in the evidence's order.
pub struct Decision {
    /// The same number for the parts of one person. `None` for a part that is nobody's.
    pub people: Vec<Option<usize>>,
    pub roles: Vec<Option<Role>>,
}

pub fn decide(evidence: &Evidence, loosened: &[i64]) -> Decision {
    let parts = evidence.parts.as_slice();
    let identifiers = sharing::by_identifier(parts);
    let (shared, unshared): (Vec<&Holders>, Vec<&Holders>) = identifiers.iter().partition(|it| it.is_shared);
    let passed_on = identifiers.iter().flat_map(|it| &it.relayed);
    let relayed: Vec<(usize, usize, Role)> = passed_on.map(|it| (it.at, it.behalf, it.role)).collect();
    let mut clusters = Clusters::of(evidence);
    let mut roles: Vec<Option<Role>> = vec![None; parts.len()];

    // What she placed herself. A pinned handle with no prospect may be an erased person's, and stays nobody's.
    for pinned in by_prospect(parts, |_, part| part.pinned).values() {
        chain(pinned).into_iter().for_each(|link| clusters.force(link));
    }
    for (part, role) in parts.iter().zip(&mut roles) {
        *role = (part.pinned && part.prospect.is_none()).then_some(Role::Nobody);
    }

    // What has no name on a relay's address could be from or to anyone, however few have written through it.
    for &at in identifiers.iter().filter(|it| it.is_a_carrier).flat_map(|it| &it.seen) {
        if parts[at].name.is_none() && !parts[at].pinned {
            roles[at] = Some(Role::Nobody);
        }
    }

    // One identifier with names that agree, and the person whom a relay writes for.
    for (identifier, holders) in shared.iter().enumerate() {
        tell_senders_apart(&mut clusters, identifier, holders);
    }
    for holders in &shared {
        join_by_name(&mut clusters, parts, holders);
    }
    for holders in &unshared {
        let seen: Vec<usize> = holders.seen.iter().copied().filter(|at| roles[*at].is_none()).collect();
        join_senders(&mut clusters, parts, &seen);
    }
    let mut disputed = accounts::tell_apart(&mut clusters, evidence, shared.len());
    disputed.extend(shared.iter().flat_map(|it| it.seen.iter().chain(&it.cards)));
    for &(at, behalf, role) in &relayed {
        roles[at] = Some(role);
        if !parts[at].pinned {
            clusters.join((at, behalf));
        }
    }
    let ties = all_ties(evidence, &roles);
    for &(one, other) in &ties {
        if parts[one].name.is_some() && parts[one].name == parts[other].name {
            clusters.join((one, other));
        }
    }

    // Cards. The name on one is her label, which matters only where the identifier is shared.
    let by_variant: Vec<Link> = shared.iter().flat_map(|holders| cards_to_senders(holders, Name::agrees)).collect();
    clusters.join_without_bridging(&by_variant);
    for is_named in [true, false] {
        let links = unshared.iter().flat_map(|holders| cards_to_holders(parts, &roles, holders, is_named));
        clusters.join_without_bridging(&links.collect::<Vec<_>>());
    }

    // What has no name on a shared identifier is nobody's, and so can bridge no one.
    for holders in &shared {
        place_nameless(&mut clusters, parts, holders, &mut roles);
    }
    for &(at, behalf, _) in &relayed {
        if roles[behalf] == Some(Role::Nobody) && !(parts[at].pinned && parts[at].prospect.is_some()) {
            roles[at] = Some(Role::Nobody);
        }
    }

    // What a source ties together, and last what was together before.
    let is_someones = |at: usize| roles[at] != Some(Role::Nobody);
    let ties: Vec<Link> = ties.into_iter().filter(|(one, other)| is_someones(*one) && is_someones(*other)).collect();
    clusters.join_without_bridging(&ties);
    clusters.join_without_bridging(&as_before(parts, disputed, loosened));

    let people = (0..parts.len()).map(|at| is_someones(at).then(|| clusters.root(at))).collect();
    Decision { people, roles }
}

/// Links that make one of `members`.
fn chain(members: &[usize]) -> Vec<Link> {
    members.iter().skip(1).map(|member| (members[0], *member)).collect()
}

fn by_prospect(parts: &[Part], wanted: impl Fn(usize, &Part) -> bool) -> BTreeMap<i64, Vec<usize>> {
    let mut found: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
    for (at, part) in parts.iter().enumerate() {
        if let Some(prospect) = part.prospect.filter(|_| wanted(at, part)) {
            found.entry(prospect).or_default().push(at);
        }
    }
    found
}

fn tell_senders_apart(clusters: &mut Clusters, identifier: usize, holders: &Holders) {
    for (sender, variants) in holders.senders_by_name.iter().enumerate().filter(|(_, variants)| variants.is_clear) {
        variants.members.iter().for_each(|member| clusters.mark_sender(*member, identifier, sender));
    }
}

fn join_by_name(clusters: &mut Clusters, parts: &[Part], holders: &Holders) {
    for variants in &holders.senders_by_name {
        let mut members = variants.members.clone();
        members.sort_by_key(|at| (!parts[*at].pinned, *at));
        join_senders(clusters, parts, &members);
    }
    let cards = holders.cards_by_name.iter().flat_map(|variants| chain(&variants.members));
    cards.chain(cards_to_senders(holders, Name::is_same)).for_each(|link| clusters.join(link));
}

/// Within each surface first, so that a new handle goes where she put the one that it repeats.
fn join_senders(clusters: &mut Clusters, parts: &[Part], pinned_first: &[usize]) {
    let mut by_surface: BTreeMap<&Option<String>, Vec<usize>> = BTreeMap::new();
    for at in pinned_first {
        by_surface.entry(&parts[*at].surface).or_default().push(*at);
    }
    let on_one_surface = by_surface.values().flat_map(|members| chain(members));
    on_one_surface.chain(chain(pinned_first)).for_each(|link| clusters.join(link));
}

/// Each card to the one sender whose name passes `test` with its own.
fn cards_to_senders(holders: &Holders, test: fn(&Name, &Name) -> bool) -> Vec<Link> {
    let senders: Vec<_> = holders.senders_by_name.iter().filter(|variants| variants.is_clear).collect();
    let roll = Roll::of(senders.iter().map(|variants| variants.fullest));
    let mut links = Vec::new();
    for cards in holders.cards_by_name.iter().filter(|variants| variants.is_clear) {
        if let [only] = roll.find(cards.fullest, test)[..] {
            links.push((cards.members[0], senders[only].members[0]));
        }
    }
    links
}

/// The cards with a name, or those with none, to the others who have an identifier that is not shared.
fn cards_to_holders(parts: &[Part], roles: &[Option<Role>], holders: &Holders, is_named: bool) -> Vec<Link> {
    let (named, nameless): (Vec<usize>, Vec<usize>) = holders.cards.iter().partition(|at| parts[**at].name.is_some());
    let seen = holders.seen.iter().filter(|at| roles[**at].is_none());
    let cards = if is_named { &named } else { &nameless };
    let Some(first) = cards.first() else { return Vec::new() };
    let mut links = chain(cards);
    links.extend(seen.chain(named.first()).map(|other| (*first, *other)));
    links
}

/// They are someone's only if she has said that all who have the identifier are one person.
fn place_nameless(clusters: &mut Clusters, parts: &[Part], holders: &Holders, roles: &mut [Option<Role>]) {
    let named = holders.senders_by_name.iter().chain(&holders.cards_by_name).flat_map(|variants| &variants.members);
    let people: HashSet<usize> = named.map(|at| clusters.root(*at)).collect();
    let only = people.iter().next().copied().filter(|_| people.len() == 1);
    for &at in holders.seen.iter().filter(|at| parts[**at].name.is_none() && !parts[**at].pinned) {
        match only {
            Some(person) => clusters.join((at, person)),
            None => roles[at] = Some(Role::Nobody),
        }
    }
}

/// A person's own address is tied to their Reply-To if both give the same name.
fn all_ties(evidence: &Evidence, roles: &[Option<Role>]) -> Vec<Link> {
    let parts = &evidence.parts;
    let mut ties = evidence.ties.clone();
    for (at, part) in parts.iter().enumerate().filter(|(at, _)| roles[*at].is_none()) {
        if let Some(behalf) = part.behalf
            && let (Some(own), Some(theirs)) = (&part.name, &parts[behalf].name)
            && own.agrees(theirs)
        {
            ties.push((at, behalf));
        }
    }
    ties
}

/// What joined someone's parts may since have been erased, or never have been stored. So they stay together,
/// unless that person has an identifier that is in dispute.
fn as_before(parts: &[Part], mut disputed: HashSet<usize>, loosened: &[i64]) -> Vec<Link> {
    for (at, part) in parts.iter().enumerate() {
        disputed.extend(part.behalf.map(|behalf| [at, behalf]).into_iter().flatten());
    }
    let mut links = Vec::new();
    for (prospect, mut theirs) in by_prospect(parts, |_, _| true) {
        if loosened.contains(&prospect) {
            continue;
        }
        if theirs.iter().any(|at| disputed.contains(at)) {
            // Format 1 stored no ties, so what it joined holds as long as no names speak against it.
            theirs.retain(|at| parts[*at].is_card || !parts[*at].sorted && !disputed.contains(at));
            let senders = theirs.iter().filter(|at| !parts[**at].is_card);
            let names = senders.clone().filter_map(|at| Some((*at, parts[*at].name.as_ref()?)));
            if senders.count() == 0 || agreement::sort_out(names, Name::agrees).len() > 1 {
                continue;
            }
        }
        links.extend(chain(&theirs));
    }
    links
}
