//! The people of an export, who are kept together and apart as they were there.

use std::collections::HashSet;

use super::Saver;
use super::card::Card;
use crate::clock::Time;
use crate::error::Result;
use crate::import::item::Person;
use crate::people::{exported, handles};
use crate::store::fingerprint::Fingerprint;
use crate::store::handles::HandleRow;
use crate::store::kind::{Kind, surface_id};
use crate::store::{self, cards, prospects, standings};

impl Saver<'_> {
    pub(super) fn person(&mut self, person: &Person) -> Result<()> {
        if self.senders.has_provisional_prospects() {
            self.settle()?;
        }
        let fingerprint =
            person.id.as_deref().map_or_else(Fingerprint::random, |id| Ok(Fingerprint::of_id("prospect", id)))?;
        let all = person.cards.iter().map(|card| (card, false)).chain(person.typed.iter().map(|card| (card, true)));
        let mut exported_cards: Vec<(Card, bool)> =
            all.map(|(contact, typed)| Ok((self.card(contact)?, typed))).collect::<Result<_>>()?;
        let had_any = !exported_cards.is_empty() || !person.seen.is_empty();
        exported_cards.retain(|(card, _)| !self.card_is_blocked(card));
        let seen = self.seen_and_not_kept_out(person)?;
        if self.blocks.has_fingerprint(fingerprint) || had_any && exported_cards.is_empty() && seen.is_empty() {
            self.count_kept_out("prospects");
            return Ok(());
        }

        let mut known = prospects::by_fingerprint(self.db, fingerprint)?;
        let mut new_cards = Vec::new();
        for (card, typed) in exported_cards {
            match cards::owner(self.db, card.fingerprint)? {
                Some(owner) => known = known.or(Some(owner)),
                None => new_cards.push((card, typed)),
            }
        }
        let is_old_backup = self.export_version == Some(1) && known.is_some_and(|id| id <= self.newest.prospect);
        let mut new_seen = Vec::new();
        for (row, since) in seen {
            match standings::exactly(self.db, &row, None)? {
                Some((handle, _)) => known = known.or(handle.prospect),
                // Importing its source again may have done away with a handle of format 1.
                None if is_old_backup && self.was_refiled(&row)? => {}
                None => new_seen.push((row, since)),
            }
        }
        if let Some(id) = known {
            self.count_known("prospects");
            self.sources.holds("prospects", id);
        }
        let prospect = known.map_or_else(|| prospects::add(self.db, fingerprint), Ok)?;
        if prospects::by_fingerprint(self.db, fingerprint)?.is_none() {
            // Later lines of the export point at them by the id that they have there.
            prospects::add_fingerprint(self.db, prospect, fingerprint)?;
        }
        if known.is_some() && new_cards.is_empty() && new_seen.is_empty() {
            return Ok(());
        }

        self.wrote("prospects", prospect);
        self.changed.insert((Kind::Prospect, prospect));
        for (card, typed) in &new_cards {
            self.add_card(prospect, card, *typed)?;
        }
        for (row, since) in new_seen {
            let id = store::handles::add(self.db, &HandleRow { prospect: Some(prospect), ..row }, since)?;
            self.wrote("handles", id);
        }
        // Since version 2, lines of their own say what she arranged.
        if known.is_none() && self.export_version.is_none_or(|version| version < 2) {
            exported::keep_as_arranged(self.db, prospect, self.newest.prospect)?;
        }
        if let Some(handle) = exported::meeting_someone(self.db, prospect, self.newest.handle)? {
            self.senders.touch(handle);
        }
        Ok(())
    }

    fn seen_and_not_kept_out(&self, person: &Person) -> Result<Vec<(HandleRow, Time)>> {
        let mut seen = Vec::new();
        let mut taken = HashSet::new();
        for sighting in &person.seen {
            let surface = surface_id(sighting.surface.as_deref().unwrap_or_default())?;
            if self.blocks.has_surface(&surface, sighting.since) || self.is_blocked(&surface, &sighting.party) {
                continue;
            }
            let party = self.erased_names.relabel(&surface, &sighting.party);
            for identifier in party.identifiers(&surface) {
                let row = handles::row_for(&surface, &party, &identifier);
                if taken.insert((surface.clone(), row.value.clone(), row.name.clone())) {
                    seen.push((row, sighting.since.unwrap_or(self.now)));
                }
            }
        }
        Ok(seen)
    }

    /// Whether its surface has that identifier in some other way.
    fn was_refiled(&self, row: &HandleRow) -> Result<bool> {
        let holders = standings::with_key(self.db, &row.value)?;
        Ok(holders.iter().any(|(other, _)| other.card.is_none() && other.surface == row.surface))
    }
}
