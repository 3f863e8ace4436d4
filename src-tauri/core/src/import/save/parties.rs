//! Who a message's sender and recipients are: by number, address or handle, and never by name alone.

use std::collections::{HashMap, HashSet};

use super::Saver;
use crate::error::Result;
use crate::import::item::{Party, Sighting};
use crate::store::fingerprint::Fingerprint;
use crate::store::identifier::Identifier;
use crate::store::kind::{Kind, surface_id};
use crate::store::people::{self, Handle};
use crate::store::{self, terms};

#[derive(Default)]
pub struct Parties {
    /// By surface and party: the handle, and whether it is the user's own.
    resolved: HashMap<(String, Party), Option<(i64, bool)>>,
    /// Names and account handles that are hers in this import, in lower case.
    my_names: HashSet<String>,
    /// Her numbers and addresses, as probes.
    mine: HashSet<String>,
    met: Met,
}

/// How often each handle appeared in a message that was not known to be to or from her.
#[derive(Default, Clone)]
pub struct Met(HashMap<i64, i64>);

impl Parties {
    pub fn checkpoint(&self) -> Met {
        self.met.clone()
    }

    pub fn restore(&mut self, met: Met) {
        self.resolved.clear();
        self.met = met;
    }

    pub fn met_without_her(&mut self, handles: impl Iterator<Item = i64>) {
        handles.for_each(|handle| *self.met.0.entry(handle).or_default() += 1);
    }

    fn holds(&self, identifier: &Identifier) -> bool {
        let named = !identifier.value.starts_with("tel:") && self.my_names.contains(&bare(&identifier.written));
        named || identifier.keys().any(|key| self.mine.contains(key))
    }
}

fn bare(name: &str) -> String {
    name.trim().trim_start_matches('@').to_lowercase()
}

/// Everything that identifies `party` on `surface`, the surest first.
pub fn identifiers(surface: &str, party: &Party) -> Vec<Identifier> {
    let phone = party.phone.as_deref().and_then(Identifier::phone);
    let email = party.email.as_deref().and_then(Identifier::email);
    let [account, username] =
        [&party.handle, &party.username].map(|handle| Identifier::account(surface, handle.as_deref()?));
    let known: Vec<_> = [account, username, email, phone].into_iter().flatten().collect();
    if !known.is_empty() {
        return known;
    }
    let name = [&party.name, &party.email, &party.phone].into_iter().flatten().find(|name| !name.trim().is_empty());
    name.and_then(|name| Identifier::name(surface, party.within.as_deref().unwrap_or_default(), name))
        .into_iter()
        .collect()
}

/// The name, unless it only repeats the identifier.
pub fn name_of(party: &Party, identifier: &Identifier) -> Option<String> {
    let name = party.name.as_deref()?.trim();
    (!name.is_empty() && !identifier.is_name() && !name.eq_ignore_ascii_case(&identifier.written)).then(|| name.into())
}

/// Whether two names have the same words, in any order.
pub fn same_name(a: &str, b: &str) -> bool {
    terms::sorted_words(a) == terms::sorted_words(b)
}

impl Saver<'_> {
    /// The user says that this name, number, address or handle is hers.
    pub(super) fn declare_me(&mut self, me: &str) -> Result<()> {
        let Some(identifier) = Identifier::guess(me) else {
            self.parties.my_names.insert(bare(me));
            let named = people::handles(self.db, "value LIKE 'name:%' OR value LIKE 'account:%'")?;
            let hers: Vec<i64> = named.iter().filter(|it| self.parties.holds(&it.identifier)).map(|it| it.id).collect();
            return self.make_own(&hers);
        };
        // An account's id can be all digits.
        self.parties.my_names.insert(bare(me));
        self.learn_mine(&identifier)?;
        self.own_handle(None, &identifier, None, self.now)
    }

    /// A source says so. That is kept only with the source's own handles, and so goes with its surface.
    pub(super) fn me(&mut self, party: &Party) -> Result<()> {
        let known =
            [party.phone.as_deref().and_then(Identifier::phone), party.email.as_deref().and_then(Identifier::email)];
        let name = party.name.as_deref().filter(|_| known.iter().all(Option::is_none));
        self.parties.my_names.extend(party.handle.as_deref().or(name).map(bare));
        self.parties.resolved.clear();
        known.iter().flatten().try_for_each(|identifier| self.learn_mine(identifier))
    }

    fn learn_mine(&mut self, identifier: &Identifier) -> Result<()> {
        self.parties.mine.extend(identifier.probes());
        self.make_own(&people::matching(self.db, identifier)?.iter().map(|handle| handle.id).collect::<Vec<_>>())
    }

    fn make_own(&mut self, handles: &[i64]) -> Result<()> {
        self.changed.extend(people::make_own(self.db, handles)?.into_iter().map(|id| (Kind::Prospect, id)));
        Ok(())
    }

    pub(super) fn own_address(&mut self, Sighting { surface, since, party }: &Sighting) -> Result<()> {
        let surface = surface.as_deref().map(surface_id).transpose()?;
        if surface.as_ref().is_some_and(|surface| self.blocks.has_surface(surface, *since)) {
            return Ok(());
        }
        for identifier in identifiers(surface.as_deref().unwrap_or_default(), party) {
            self.own_handle(surface.clone(), &identifier, name_of(party, &identifier), since.unwrap_or(self.now))?;
        }
        Ok(())
    }

    fn own_handle(
        &mut self,
        surface: Option<String>,
        identifier: &Identifier,
        name: Option<String>,
        at: crate::clock::Time,
    ) -> Result<()> {
        if !people::matching(self.db, identifier)?
            .iter()
            .any(|handle| handle.card.is_none() && handle.surface == surface)
        {
            people::add_handle(
                self.db,
                &Handle { id: 0, prospect: None, card: None, surface, identifier: identifier.clone(), name },
                at,
            )?;
        }
        Ok(())
    }

    pub(super) fn is_mine(&self, identifier: &Identifier) -> Result<bool> {
        // Her name is hers in every group, unlike anyone else's.
        let sql = "SELECT EXISTS (SELECT 1 FROM handles WHERE (value = ?1 OR alias = ?1) AND prospect_id IS NULL)";
        let mut keys = identifier.probes().into_iter().chain(identifier.alias.clone().filter(|_| identifier.is_name()));
        keys.try_fold(self.parties.holds(identifier), |mine, key| Ok(mine || store::one(self.db, sql, [key])?))
    }

    pub(super) fn is_blocked(&self, surface: &str, party: &Party) -> bool {
        !self.blocks.0.is_empty()
            && identifiers(surface, party).iter().any(|identifier| self.blocks.has_person(identifier))
    }

    /// The party's handle on `surface` and whether it is her own. A stranger becomes a prospect.
    pub(super) fn resolve(&mut self, surface: &str, party: &Party) -> Result<Option<(i64, bool)>> {
        let key = (surface.to_owned(), party.clone());
        if let Some(known) = self.parties.resolved.get(&key) {
            return Ok(*known);
        }
        let identifiers = identifiers(surface, party);
        let matches =
            identifiers.iter().map(|identifier| people::matching(self.db, identifier)).collect::<Result<Vec<_>>>()?;
        let here = |found: &[Handle], identifier: &Identifier| {
            let on_surface =
                found.iter().filter(|handle| handle.card.is_none() && handle.surface.as_deref() == Some(surface));
            on_surface.min_by_key(|handle| handle.identifier.value != identifier.value).cloned()
        };
        // Only the surest identifier speaks for the rest: a number beside a new handle may be shared.
        let mut owner =
            matches.first().zip(identifiers.first()).and_then(|(found, id)| here(found, id)).map(|it| it.prospect);
        let mut first = None;
        for (identifier, found) in identifiers.iter().zip(&matches) {
            let name = name_of(party, identifier);
            let (id, prospect) = match here(found, identifier) {
                Some(handle) if handle.prospect.is_some() && self.parties.holds(identifier) => {
                    self.make_own(&[handle.id])?;
                    (handle.id, None)
                }
                Some(handle) => {
                    if handle.name.is_none() && name.is_some() {
                        store::run(self.db, "UPDATE handles SET name = ?2 WHERE id = ?1", (handle.id, name))?;
                    }
                    (handle.id, handle.prospect)
                }
                None => {
                    let prospect = owner.map_or_else(|| self.owner(party, &identifiers, &matches), Ok)?;
                    owner = Some(prospect);
                    let handle = Handle {
                        id: 0,
                        prospect,
                        card: None,
                        surface: Some(surface.into()),
                        identifier: identifier.clone(),
                        name,
                    };
                    (people::add_handle(self.db, &handle, self.now)?, prospect)
                }
            };
            self.changed.extend(prospect.map(|id| (Kind::Prospect, id)));
            first = first.or(Some((id, prospect.is_none())));
        }
        self.parties.resolved.insert(key, first);
        Ok(first)
    }

    /// Whose a handle that is new to its surface is. `None` is the user.
    fn owner(&self, party: &Party, identifiers: &[Identifier], matches: &[Vec<Handle>]) -> Result<Option<i64>> {
        for identifier in identifiers {
            if self.is_mine(identifier)? {
                return Ok(None);
            }
        }
        let owners: Vec<i64> = matches.iter().flatten().filter_map(|handle| handle.prospect).collect();
        // Between people who share a number, the name decides.
        for &owner in &owners {
            let names = people::card_names(self.db, owner)?;
            if names.iter().flatten().any(|name| party.name.as_ref().is_some_and(|theirs| same_name(name, theirs))) {
                return Ok(Some(owner));
            }
        }
        let surest = matches.iter().position(|found| found.iter().any(|handle| handle.prospect.is_some()));
        let owner = surest.and_then(|at| {
            let mut owners = matches[at].iter().filter_map(|handle| handle.prospect);
            let first = owners.next()?;
            // A shared number can go to either, since it stays with whoever stays. A handle beside it could not.
            (at == 0 || owners.all(|other| other == first)).then_some(first)
        });
        owner.map_or_else(|| people::add_prospect(self.db, Fingerprint::random()?), Ok).map(Some)
    }

    pub(super) fn maybe_me(&self) -> Result<Vec<String>> {
        let mut met: Vec<(i64, i64)> = self.parties.met.0.iter().map(|(handle, times)| (-times, *handle)).collect();
        met.sort_unstable();
        let mut written = Vec::new();
        for (_, handle) in met.into_iter().take(5) {
            let sql = "SELECT written FROM handles WHERE id = ?1 AND prospect_id IS NOT NULL";
            written.extend(store::first::<String>(self.db, sql, [handle])?.filter(|it| !written.contains(it)));
        }
        Ok(written)
    }
}
