//! Everything stored that bears on whose one handle is.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use rusqlite::Connection;

use super::called::{self, Called};
use crate::error::Result;
use crate::people::agreement::{self, Name};
use crate::people::handles::Handle;
use crate::people::identifier::Identifier;
use crate::people::own::Me;
use crate::store::cards::{self, CardRow};
use crate::store::standings::{self, Role, Standing};
use crate::store::{arrangements, labels};

/// A card, or a handle that a surface gave.
pub struct Part {
    pub id: i64,
    pub is_card: bool,
    pub prospect: Option<i64>,
    pub role: Option<Role>,
    pub pinned: bool,
    pub sorted: bool,
    pub surface: Option<String>,
    pub name: Option<Name>,
    /// That one and, if it came with a lasting account, the others that it has there. In order.
    pub names: Vec<Called>,
    /// If it is a lasting account, which has no `name`: the one that it gave itself.
    pub account_name: Option<Name>,
    /// Its name ends as `via Tryst` does.
    pub says_relayed: bool,
    /// Its name is one that mail was addressed to, and that no sender gave.
    pub is_only_written_to: bool,
    pub identifiers: Vec<Identifier>,
    /// The part that its mail gives in Reply-To.
    pub behalf: Option<usize>,
}

pub struct Evidence {
    /// Cards, then handles, each the oldest first. The other fields name them by their place here.
    pub parts: Vec<Part>,
    pub ties: Vec<(usize, usize)>,
    /// Prospects who she says are different people, each pair in both orders.
    pub apart: HashSet<(i64, i64)>,
}

#[derive(Default)]
struct Found {
    handles: BTreeMap<i64, (Handle, Standing)>,
    cards: BTreeMap<i64, (i64, CardRow)>,
    ties: BTreeSet<(i64, i64)>,
    apart: HashSet<(i64, i64)>,
}

/// Follows identifiers, ties and prospects from `start` as far as they lead. What is hers leads nowhere.
pub fn around(db: &Connection, me: &Me, start: i64, visited: &mut HashSet<i64>) -> Result<Evidence> {
    let mut found = Found::default();
    let mut probed = HashSet::new();
    let mut prospects = HashSet::new();
    let mut waiting = Vec::from_iter(standings::get(db, start)?);
    while let Some((row, standing)) = waiting.pop() {
        let handle = Handle::from_row(row);
        let is_hers = match handle.card {
            Some(_) => me.has(&handle.identifier),
            None => standing.is_hers(handle.prospect),
        };
        if is_hers || !visited.insert(handle.id) {
            continue;
        }
        for probe in handle.identifier.probes() {
            if probed.insert(probe.clone()) {
                waiting.extend(standings::with_key(db, &probe)?);
            }
        }
        if let Some(prospect) = handle.prospect.filter(|prospect| prospects.insert(*prospect)) {
            waiting.extend(standings::of_prospect(db, prospect)?);
            found.cards.extend(cards::of(db, prospect)?.into_iter().map(|card| (card.id, (prospect, card))));
            for other in arrangements::kept_apart_from(db, prospect)? {
                found.apart.extend([(prospect, other), (other, prospect)]);
            }
        }
        if handle.card.is_none() {
            let tied = standings::tied_to(db, handle.id)?;
            found.ties.extend(tied.iter().map(|(other, _)| (handle.id.min(other.id), handle.id.max(other.id))));
            waiting.extend(tied);
            waiting.extend(standings::writing_for(db, handle.id)?);
            if let Some(behalf) = standing.behalf {
                waiting.extend(standings::get(db, behalf)?);
            }
        }
        found.handles.insert(handle.id, (handle, standing));
    }
    found.into_evidence(db)
}

impl Found {
    /// The handles that a surface gave with a name, by id.
    fn named(&self, db: &Connection) -> Result<HashMap<i64, (&Handle, Vec<Called>)>> {
        let mut named = HashMap::new();
        for (handle, _) in self.handles.values().filter(|(handle, _)| handle.card.is_none()) {
            let Some(name) = handle.name.as_deref().and_then(Name::read) else { continue };
            // For want of a name, a mail program addresses someone by what stands before the @.
            let is_filled_in =
                handle.name.as_deref() == handle.identifier.mailbox() && standings::is_only_written_to(db, handle.id)?;
            if !is_filled_in {
                named.insert(handle.id, (handle, Called::each_way(name, labels::of(db, handle.id)?)));
            }
        }
        Ok(named)
    }

    fn tied(&self) -> Vec<(&Handle, &Handle)> {
        let handle = |id: &i64| self.handles.get(id).map(|(handle, _)| handle);
        self.ties.iter().filter_map(|(one, other)| handle(one).zip(handle(other))).collect()
    }

    fn into_evidence(self, db: &Connection) -> Result<Evidence> {
        let mut parts = Vec::new();
        let mut card_at = HashMap::new();
        for (id, (prospect, card)) in &self.cards {
            card_at.insert(*id, parts.len());
            parts.push(card_part(*prospect, card));
        }
        let seen = || self.handles.values().filter(|(handle, _)| handle.card.is_none());
        let seen_at: HashMap<i64, usize> = seen().map(|(handle, _)| handle.id).zip(parts.len()..).collect();
        let names: BTreeSet<&String> = seen().filter_map(|(handle, _)| handle.name.as_ref()).collect();
        // It matters only where a card could explain one name of several.
        let may_have_labels = names.len() > 1 && !self.cards.is_empty();
        let named = self.named(db)?;
        let mut with_accounts = called::with_accounts(&named, &self.tied());
        for (handle, standing) in self.handles.values() {
            if let Some(card) = handle.card {
                if let Some(at) = card_at.get(&card) {
                    parts[*at].identifiers.push(handle.identifier.clone());
                }
                continue;
            }
            let is_account = handle.identifier.is_lasting_account();
            let written = handle.name.as_deref().filter(|_| !is_account);
            let mut called = named.get(&handle.id).map(|(_, called)| called.clone()).unwrap_or_default();
            let of_account = if is_account { std::mem::take(&mut called) } else { Vec::new() };
            parts.push(Part {
                id: handle.id,
                is_card: false,
                prospect: handle.prospect,
                role: standing.role,
                pinned: standing.pinned,
                sorted: standing.sorted,
                surface: handle.surface.clone(),
                name: called.first().map(|called| called.name.clone()),
                names: with_accounts.remove(&handle.id).map_or(called, Vec::from_iter),
                account_name: of_account.into_iter().find(|called| !called.is_label).map(|called| called.name),
                says_relayed: written.is_some_and(|name| agreement::without_relay(name) != name),
                is_only_written_to: may_have_labels && standings::is_only_written_to(db, handle.id)?,
                identifiers: vec![handle.identifier.clone()],
                behalf: standing.behalf.and_then(|id| seen_at.get(&id).copied()),
            });
        }
        let ties = self.ties.iter().filter_map(|(one, other)| Some((*seen_at.get(one)?, *seen_at.get(other)?)));
        Ok(Evidence { ties: ties.collect(), parts, apart: self.apart })
    }
}

fn card_part(prospect: i64, card: &CardRow) -> Part {
    let name = card.name.as_deref().and_then(Name::read);
    Part {
        id: card.id,
        is_card: true,
        prospect: Some(prospect),
        role: None,
        pinned: card.pinned,
        sorted: true,
        surface: None,
        names: Vec::from_iter(name.clone().map(|name| Called { is_label: true, name })),
        name,
        account_name: None,
        says_relayed: false,
        is_only_written_to: false,
        identifiers: Vec::new(),
        behalf: None,
    }
}
