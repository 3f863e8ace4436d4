//! Her label stays on a number that passes to someone else, so one handle can come with two people's accounts.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::clusters::Clusters;
use super::evidence::{Evidence, Part};
use crate::people::agreement::{self, Name};

/// Keeps apart such accounts whose own names plainly differ, and gives the handles that lie between them. Call once the
/// handles of each account are joined. The numbers before `first_free` stand for shared identifiers already.
pub fn tell_apart(clusters: &mut Clusters, evidence: &Evidence, first_free: usize) -> HashSet<usize> {
    let own_names = own_names(&evidence.parts);
    let mut between = HashSet::new();
    for (handle, accounts) in accounts_by_handle(evidence).into_iter().filter(|(_, accounts)| accounts.len() > 1) {
        let names = accounts.iter().filter_map(|account| own_names.get(account)).flatten().copied();
        let senders = agreement::sort_out(names, Name::agrees);
        for (sender, variants) in senders.iter().enumerate() {
            variants.members.iter().for_each(|member| clusters.mark_sender(*member, first_free + handle, sender));
        }
        between.extend((senders.len() > 1).then_some(handle));
    }
    between
}

fn account(part: &Part) -> Option<&str> {
    let identifier = part.identifiers.first().filter(|it| !part.is_card && it.is_lasting_account())?;
    Some(&identifier.value)
}

/// By account, each part that has a name which the account gave itself.
fn own_names(parts: &[Part]) -> BTreeMap<&str, Vec<(usize, &Name)>> {
    let mut found: BTreeMap<&str, Vec<(usize, &Name)>> = BTreeMap::new();
    for (at, part) in parts.iter().enumerate() {
        if let Some((account, name)) = account(part).zip(part.account_name.as_ref()) {
            found.entry(account).or_default().push((at, name));
        }
    }
    found
}

/// For each part that is no account, the accounts that a source ties it to.
fn accounts_by_handle(evidence: &Evidence) -> BTreeMap<usize, BTreeSet<&str>> {
    let mut found: BTreeMap<usize, BTreeSet<&str>> = BTreeMap::new();
    for (handle, tied) in evidence.ties.iter().flat_map(|&(one, other)| [(one, other), (other, one)]) {
        if account(&evidence.parts[handle]).is_none() {
            found.entry(handle).or_default().extend(account(&evidence.parts[tied]));
        }
    }
    found
}
