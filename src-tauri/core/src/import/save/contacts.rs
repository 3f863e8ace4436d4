//! Contact cards, and the people that they belong to.
//!
//! A card joins whoever has one of its numbers or addresses, unless that person has a card under
//! another name: two people can share a phone, and merging them would erase both for one.

use std::collections::BTreeSet;

use super::Saver;
use super::parties::{identifiers, name_of, same_name};
use crate::error::{Error, Result};
use crate::import::Sink;
use crate::import::item::{Contact, Person};
use crate::store::attachments::CARD;
use crate::store::fingerprint::Fingerprint;
use crate::store::identifier::Identifier;
use crate::store::kind::{Kind, surface_id, surface_label};
use crate::store::people::{self, Handle};
use crate::store::{self};

/// A contact with its values normalised.
struct Card<'a> {
    contact: &'a Contact,
    fingerprint: Fingerprint,
    name: Option<&'a str>,
    /// With the surface, for an account.
    identifiers: Vec<(Option<String>, Identifier)>,
    notes: Vec<String>,
}

impl Saver<'_> {
    fn card<'a>(&mut self, contact: &'a Contact) -> Result<Card<'a>> {
        let name = contact.name.as_deref().map(str::trim).filter(|name| !name.is_empty());
        let (mut identifiers, mut notes) = (Vec::new(), contact.notes.clone());
        let phones = contact.phones.iter().map(|phone| ("Phone", phone, Identifier::phone(phone)));
        for (label, written, parsed) in
            phones.chain(contact.emails.iter().map(|email| ("Email", email, Identifier::email(email))))
        {
            match parsed {
                Some(identifier) => identifiers.push((None, identifier)),
                None if written.trim().is_empty() => {}
                None => notes.push(format!("{label}: {}", written.trim())),
            }
        }
        for account in &contact.handles {
            let surface = surface_id(&account.surface)?;
            identifiers
                .extend(Identifier::account(&surface, &account.handle).map(|identifier| (Some(surface), identifier)));
        }
        let mut seen = BTreeSet::new();
        identifiers.retain(|(_, identifier)| seen.insert(identifier.value.clone()));
        notes.retain(|note| !note.trim().is_empty());
        let content: Vec<&str> =
            [name.unwrap_or_default()].into_iter().chain(seen.iter().chain(&notes).map(String::as_str)).collect();
        let fingerprint = self.fingerprint("card", contact.id.as_deref(), &content)?;
        Ok(Card { contact, fingerprint, name, identifiers, notes })
    }

    fn card_is_blocked(&self, card: &Card) -> bool {
        self.blocks.has_fingerprint(card.fingerprint)
            || card.identifiers.iter().any(|(_, it)| {
                self.blocks.has_person(it) || card.name.is_some_and(|name| self.blocks.has_named(it, name))
            })
    }

    fn owner_of(&self, card: &Card) -> Result<Option<i64>> {
        store::first(self.db, "SELECT prospect_id FROM contact_cards WHERE fingerprint = ?1", [card.fingerprint])
    }

    pub(super) fn contact(&mut self, contact: &Contact) -> Result<()> {
        let mut card = self.card(contact)?;
        if let Some(id) = card.fingerprint.find(self.db, "contact_cards")? {
            self.count_known("prospects");
            return self.add_first_photo(id, contact);
        }
        if self.card_is_blocked(&card) {
            self.count_kept_out("prospects");
            return Ok(());
        }
        let mut theirs = Vec::new();
        for known in &card.identifiers {
            theirs.extend((!self.is_mine(&known.1)?).then(|| known.clone()));
        }
        if theirs.is_empty() && !card.identifiers.is_empty() {
            self.note("Your own card was left out.".into());
            return Ok(());
        }
        card.identifiers = theirs;
        let namesake = "SELECT EXISTS (SELECT 1 FROM prospects WHERE name = ?1 COLLATE NOCASE)";
        if let Some(name) = card.name.filter(|_| card.identifiers.is_empty())
            && store::one(self.db, namesake, [name])?
        {
            self.note(format!("{name} has no number or address here, and so is kept apart from the {name} you have. You can merge them."));
        }
        let same = self.same_people(&card)?;
        let prospect = match same.split_first() {
            None => people::add_prospect(self.db, Fingerprint::random()?)?,
            Some((&first, others)) => {
                others.iter().try_for_each(|other| people::merge(self.db, first, *other))?;
                self.changed.extend(others.iter().map(|other| (Kind::Prospect, *other)));
                self.count_known("prospects");
                first
            }
        };
        self.add_card(prospect, &card, false)
    }

    /// A card is known by its words, so a later export may bring the photo that it lacked.
    fn add_first_photo(&mut self, card: i64, contact: &Contact) -> Result<()> {
        let sql = "SELECT EXISTS (SELECT 1 FROM attachments WHERE owner_kind = ?1 AND owner_id = ?2)";
        if contact.attachments.is_empty() || store::one(self.db, sql, (CARD, card))? {
            return self.attach_again(CARD, card, &contact.attachments);
        }
        contact.attachments.iter().try_for_each(|photo| self.attach(CARD, card, photo))
    }

    /// The people whom this card is for, the longest known first.
    fn same_people(&mut self, card: &Card) -> Result<Vec<i64>> {
        let (mut same, mut others, mut named) = (Vec::new(), Vec::new(), card.name.map(str::to_owned));
        for (_, identifier) in &card.identifiers {
            for owner in people::matching(self.db, identifier)?.into_iter().filter_map(|handle| handle.prospect) {
                if same.contains(&owner) || others.contains(&owner) {
                    continue;
                }
                let names: Vec<String> = people::card_names(self.db, owner)?.into_iter().flatten().collect();
                if names.is_empty()
                    || named.as_ref().is_none_or(|name| names.iter().any(|theirs| same_name(name, theirs)))
                {
                    // A card with no name must not become a bridge between two people.
                    named = named.or(names.into_iter().next());
                    same.push(owner);
                } else {
                    others.push(owner);
                    self.note(format!("{} is on the cards of two people. They were kept apart.", identifier.written));
                }
            }
        }
        same.sort_unstable();
        Ok(same)
    }

    fn add_card(&mut self, prospect: i64, card: &Card, typed: bool) -> Result<()> {
        let sql = "INSERT INTO contact_cards (fingerprint, prospect_id, name, typed) VALUES (?1, ?2, ?3, ?4)";
        let id = store::insert(self.db, sql, (card.fingerprint, prospect, card.name, typed))?;
        self.fill_card(prospect, id, card, typed)?;
        card.contact.attachments.iter().try_for_each(|photo| self.attach(CARD, id, photo))
    }

    fn fill_card(&mut self, prospect: i64, id: i64, card: &Card, typed: bool) -> Result<()> {
        // An erased handle that stood on a card was that of someone who has a card still.
        let sql = "SELECT EXISTS (SELECT 1 FROM contact_cards WHERE prospect_id = ?1 AND id <> ?2)";
        let may_be_erased = !typed && !self.blocks.0.is_empty() && store::one(self.db, sql, (prospect, id))?;
        for (surface, identifier) in card.identifiers.iter().cloned() {
            match surface {
                Some(surface) if may_be_erased && self.blocks.has_surface(&surface, None) => self.note(format!(
                    "You erased {}, so its handles on the cards of people you already have were kept out.",
                    surface_label(&surface)
                )),
                surface => {
                    let handle =
                        Handle { id: 0, prospect: Some(prospect), card: Some(id), surface, identifier, name: None };
                    people::add_handle(self.db, &handle, self.now)?;
                }
            }
        }
        for note in &card.notes {
            let fingerprint = Fingerprint::of(["note", note]);
            if !self.blocks.has_fingerprint(fingerprint) {
                store::run(
                    self.db,
                    "INSERT INTO contact_notes (fingerprint, card_id, body) VALUES (?1, ?2, ?3)",
                    (fingerprint, id, note),
                )?;
            }
        }
        self.changed.insert((Kind::Prospect, prospect));
        Ok(())
    }

    /// Saves what the user typed about someone as a card of its own, beside any imported ones.
    pub fn typed_card(&mut self, prospect: Option<i64>, contact: &Contact) -> Result<i64> {
        let card = Card { fingerprint: Fingerprint::random()?, ..self.card(contact)? };
        if self.card_is_blocked(&card) {
            return Err(Error::refused(
                "That number or address is an erased person's. Lift the block in Settings → Privacy & data first.",
            ));
        }
        let editing = prospect.is_some();
        let prospect = match prospect {
            Some(prospect) => prospect,
            None => self
                .same_people(&card)?
                .first()
                .map_or_else(|| people::add_prospect(self.db, Fingerprint::random()?), |same| Ok(*same))?,
        };
        self.shield.check_edit(self.db, "prospects", prospect)?;
        match store::first(
            self.db,
            "SELECT id FROM contact_cards WHERE prospect_id = ?1 AND typed ORDER BY id",
            [prospect],
        )? {
            Some(id) if editing => {
                store::run(self.db, "UPDATE contact_cards SET name = ?2 WHERE id = ?1", (id, card.name))?;
                store::run(self.db, "DELETE FROM handles WHERE card_id = ?1", [id])?;
                store::run(self.db, "DELETE FROM contact_notes WHERE card_id = ?1", [id])?;
                self.fill_card(prospect, id, &card, true)?;
            }
            _ => self.add_card(prospect, &card, true)?,
        }
        Ok(prospect)
    }

    /// Someone from an export, who is kept apart from others as they were there.
    pub(super) fn person(&mut self, person: &Person) -> Result<()> {
        let fingerprint =
            person.id.as_deref().map_or_else(Fingerprint::random, |id| Ok(Fingerprint::of_id("prospect", id)))?;
        let cards = person.cards.iter().map(|card| (card, false)).chain(person.typed.iter().map(|card| (card, true)));
        let mut cards = cards.map(|(contact, typed)| Ok((self.card(contact)?, typed))).collect::<Result<Vec<_>>>()?;
        let mut seen = Vec::new();
        for sighting in &person.seen {
            let surface = surface_id(sighting.surface.as_deref().unwrap_or_default())?;
            seen.extend(
                identifiers(&surface, &sighting.party)
                    .into_iter()
                    .map(|identifier| (surface.clone(), identifier, sighting)),
            );
        }
        let had_any = !cards.is_empty() || !seen.is_empty();
        cards.retain(|(card, _)| !self.card_is_blocked(card));
        seen.retain(|(surface, identifier, it)| {
            !self.blocks.has_surface(surface, it.since) && !self.blocks.has_person(identifier)
        });
        if self.blocks.has_fingerprint(fingerprint) || had_any && cards.is_empty() && seen.is_empty() {
            self.count_kept_out("prospects");
            return Ok(());
        }

        let (mut known, mut new_cards, mut new_seen) =
            (people::by_fingerprint(self.db, fingerprint)?, Vec::new(), Vec::new());
        for (card, typed) in cards {
            let owner = self.owner_of(&card)?;
            known = known.or(owner);
            new_cards.extend(owner.is_none().then_some((card, typed)));
        }
        for (surface, identifier, sighting) in seen {
            let same = |it: &Handle| {
                it.card.is_none() && it.surface.as_ref() == Some(&surface) && it.identifier.value == identifier.value
            };
            match people::matching(self.db, &identifier)?.into_iter().find(same) {
                Some(handle) => known = known.or(handle.prospect),
                None => new_seen.push((surface, identifier, sighting)),
            }
        }
        known.inspect(|_| self.count_known("prospects"));
        let prospect = known.map_or_else(|| people::add_prospect(self.db, fingerprint), Ok)?;
        if people::by_fingerprint(self.db, fingerprint)?.is_none() {
            // Later lines of the export point at them by the id that they have there.
            let sql = "INSERT INTO former_prospects (prospect_id, former_id, fingerprint) VALUES (?1, ?1, ?2)";
            store::run(self.db, sql, (prospect, fingerprint))?;
        }
        new_cards.iter().try_for_each(|(card, typed)| self.add_card(prospect, card, *typed))?;
        for (surface, identifier, sighting) in new_seen {
            let name = name_of(&sighting.party, &identifier);
            let handle =
                Handle { id: 0, prospect: Some(prospect), card: None, surface: Some(surface), identifier, name };
            people::add_handle(self.db, &handle, sighting.since.unwrap_or(self.now))?;
            self.changed.insert((Kind::Prospect, prospect));
        }
        Ok(())
    }
}
