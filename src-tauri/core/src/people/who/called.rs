//! The names that someone has on an identifier: those that they gave, and her labels for them.

use std::collections::{BTreeSet, HashMap};

use crate::people::agreement::Name;
use crate::people::handles::Handle;
use crate::store::labels::NamedBy;

/// In order, their own names come before her labels.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Called {
    /// It is from a card or her address book.
    pub is_label: bool,
    pub name: Name,
}

impl Called {
    /// Twice, if it is both their own name and her label.
    pub fn each_way(name: Name, by: NamedBy) -> Vec<Self> {
        let ways = [by.sender.then_some(false), by.her.then_some(true)];
        ways.into_iter().flatten().map(|is_label| Self { is_label, name: name.clone() }).collect()
    }
}

/// For each named handle that came with a lasting account, all of its names there, since a new name is no new person.
/// Those are the names that the identifier has had with the account, and those that the account gave itself.
pub fn with_accounts(
    named: &HashMap<i64, (&Handle, Vec<Called>)>,
    tied: &[(&Handle, &Handle)],
) -> HashMap<i64, BTreeSet<Called>> {
    let mut of_account: HashMap<&str, Vec<&Called>> = HashMap::new();
    for (handle, called) in named.values().filter(|(handle, _)| handle.identifier.is_lasting_account()) {
        let own = called.iter().filter(|called| !called.is_label);
        of_account.entry(handle.identifier.value.as_str()).or_default().extend(own);
    }
    let mut of_pair: HashMap<(&str, &str), Vec<(i64, &Called)>> = HashMap::new();
    for (handle, account) in tied.iter().flat_map(|&(one, other)| [(one, other), (other, one)]) {
        if account.identifier.is_lasting_account()
            && !handle.identifier.is_lasting_account()
            && let Some((_, called)) = named.get(&handle.id)
        {
            let pair = (handle.identifier.value.as_str(), account.identifier.value.as_str());
            of_pair.entry(pair).or_default().extend(called.iter().map(|called| (handle.id, called)));
        }
    }
    let mut found: HashMap<i64, BTreeSet<Called>> = HashMap::new();
    for ((_, account), handles) in &of_pair {
        let own = of_account.get(account).into_iter().flatten().copied();
        let names: BTreeSet<&Called> = handles.iter().map(|(_, called)| *called).chain(own).collect();
        for (id, _) in handles {
            found.entry(*id).or_default().extend(names.iter().copied().cloned());
        }
    }
    found
}
