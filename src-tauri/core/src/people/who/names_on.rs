//! Sorting those who have one identifier into senders, by their own names and by her labels for them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::people::agreement::{self, Name, Variants};

/// A part, and its one name of a kind.
pub type Named<'a> = (usize, &'a Name);

/// Which of the different labels a part has, and which of the different names that senders gave.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Places {
    label: Option<usize>,
    given: Option<usize>,
}

impl Places {
    fn has_both(self) -> bool {
        self.label.is_some() && self.given.is_some()
    }

    fn fits(self, other: Self) -> bool {
        self.label.is_none_or(|_| self.label == other.label) && self.given.is_none_or(|_| self.given == other.given)
    }
}

/// Two parts with different names of either kind are never one sender, however well their other names agree.
/// A sender who has a label goes by it.
pub fn senders<'a>(labels: &[Named<'a>], given: &[Named<'a>]) -> Vec<Variants<'a>> {
    let mut places: HashMap<usize, Places> = HashMap::new();
    let by_label = agreement::sort_out(labels.iter().copied(), Name::agrees);
    for (part, place) in with_places(&by_label) {
        places.entry(part).or_default().label = Some(place);
    }
    for (part, place) in with_places(&agreement::sort_out(given.iter().copied(), Name::agrees)) {
        places.entry(part).or_default().given = Some(place);
    }

    let mut with_both: BTreeMap<Places, Variants> = BTreeMap::new();
    for (part, place) in with_places(&by_label).filter(|(part, _)| places[part].has_both()) {
        let sender = Variants { fullest: by_label[place].fullest, members: Vec::new(), is_clear: true };
        with_both.entry(places[&part]).or_insert(sender).members.push(part);
    }

    // Those with one name go with the sender whom it fits, if there is just one.
    let mut others = Vec::new();
    for mut variants in agreement::sort_out(labels.iter().chain(given).copied(), Name::agrees) {
        let candidates: BTreeSet<Places> =
            variants.members.iter().map(|part| places[part]).filter(|it| it.has_both()).collect();
        variants.members.retain(|part| !places[part].has_both());
        variants.is_clear &= candidates.len() < 2;
        let fits_all = |only: &&Places| variants.members.iter().all(|part| places[part].fits(**only));
        let only = candidates.first().filter(|_| variants.is_clear).filter(fits_all);
        match only.and_then(|only| with_both.get_mut(only)) {
            Some(sender) => sender.members.extend(variants.members),
            None if variants.members.is_empty() => {}
            None => others.push(variants),
        }
    }
    with_both.into_values().chain(others).collect()
}

/// Each member, with the place of its name among `sorted`.
fn with_places<'v>(sorted: &'v [Variants]) -> impl Iterator<Item = (usize, usize)> + 'v {
    sorted.iter().enumerate().flat_map(|(place, variants)| variants.members.iter().map(move |part| (*part, place)))
}
