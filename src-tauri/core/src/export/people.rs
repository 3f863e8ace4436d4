//! Prospects, her own handles, and all that bears on who is who.

use std::collections::{BTreeMap, HashMap};

use rusqlite::Connection;

use super::line::{Put, attachments, party};
use crate::error::Result;
use crate::import::context::{Fact, PlacedHandle};
use crate::import::item::{Account, Contact, Item, Party, Person, Sighting};
use crate::store::attachments::CARD;
use crate::store::cards::{self, CardRow};
use crate::store::handles::{self, HandleRow, Which};
use crate::store::standings::{self, Standing, StandingRow};
use crate::store::{arrangements, labels, prospects};

pub fn write(db: &Connection, put: &mut Put) -> Result<()> {
    let seen = standings::seen(db)?;
    let people: BTreeMap<i64, String> = prospects::all(db)?.into_iter().map(|(id, it)| (id, it.to_id())).collect();
    // Whoever she said is her is written as they were before, and a last line says so again.
    let owner =
        |(handle, standing): &StandingRow| handle.prospect.or(standing.was_of).filter(|id| people.contains_key(id));
    let by_id: HashMap<i64, &HandleRow> = seen.iter().map(|(handle, _)| (handle.id, handle)).collect();

    let mut sightings: HashMap<i64, Vec<Sighting>> = HashMap::new();
    let mut placed = Vec::new();
    for row in &seen {
        let (handle, standing) = row;
        let prospect = owner(row);
        match prospect {
            None if standing.role.is_none() => {
                put.item(Item::OwnAddress(sighting(db, handle)?))?;
                continue;
            }
            Some(_) if handle.surface.is_none() => continue,
            Some(prospect) if standing.behalf.is_none() => {
                sightings.entry(prospect).or_default().push(sighting(db, handle)?)
            }
            _ => {}
        }
        if prospect.is_none() || standing.pinned || standing.behalf.is_some() {
            let person = prospect.and_then(|id| people.get(&id).cloned());
            placed.push(placed_handle(db, handle, standing, person, &by_id)?);
        }
    }

    let mut facts = Vec::new();
    for (prospect, id) in &people {
        let mut person =
            Person { id: Some(id.clone()), seen: sightings.remove(prospect).unwrap_or_default(), ..Person::default() };
        for card in cards::of(db, *prospect)? {
            facts.extend(card.pinned.then(|| Fact::PinnedCard { card: card.fingerprint.to_id() }));
            if card.typed && person.typed.is_none() {
                person.typed = Some(contact(db, card)?);
            } else {
                person.cards.push(contact(db, card)?);
            }
        }
        put.item(Item::Person(person))?;
    }

    // One that gives a Reply-To points at another, which may be among these.
    let (pointing, plain): (Vec<_>, Vec<_>) = placed.into_iter().partition(|handle| handle.reply_to.is_some());
    for handles in [plain, pointing] {
        put.facts(&handles.into_iter().map(Fact::Handle).collect::<Vec<_>>())?;
    }
    for (one, other) in arrangements::all_kept_apart(db)? {
        if let Some((one, other)) = people.get(&one).zip(people.get(&other)) {
            facts.push(Fact::KeptApart { people: [one.min(other).clone(), one.max(other).clone()] });
        }
    }
    for (one, other) in standings::ties(db)? {
        if let Some((one, other)) = by_id.get(&one).zip(by_id.get(&other)) {
            let mut pair = [*one, *other];
            pair.sort_by_key(|handle| (&handle.value, &handle.name));
            facts.push(Fact::Tie { surface: one.surface.clone().unwrap_or_default(), parties: pair.map(party).into() });
        }
    }
    for (id, by) in labels::all(db)? {
        facts.extend(by_id.get(&id).map(|handle| Fact::Label {
            surface: handle.surface.clone().unwrap_or_default(),
            party: party(handle),
            also_theirs: by.sender,
        }));
    }
    put.facts(&facts)?;
    let hers = arrangements::who_are_her(db)?.into_iter().filter_map(|id| people.get(&id).cloned());
    put.facts(&hers.map(|person| Fact::ThisIsMe { person }).collect::<Vec<_>>())
}

fn sighting(db: &Connection, handle: &HandleRow) -> Result<Sighting> {
    Ok(Sighting {
        party: party(handle),
        surface: handle.surface.clone(),
        since: Some(handles::added_at(db, handle.id)?),
    })
}

fn placed_handle(
    db: &Connection,
    handle: &HandleRow,
    standing: &Standing,
    person: Option<String>,
    by_id: &HashMap<i64, &HandleRow>,
) -> Result<PlacedHandle> {
    Ok(PlacedHandle {
        surface: handle.surface.clone().unwrap_or_default(),
        since: Some(handles::added_at(db, handle.id)?),
        party: party(handle),
        reply_to: standing.behalf.and_then(|id| by_id.get(&id).copied()).map(party),
        person,
        pinned: standing.pinned,
    })
}

fn contact(db: &Connection, card: CardRow) -> Result<Contact> {
    let mut contact = Contact {
        id: Some(card.fingerprint.to_id()),
        name: card.name,
        notes: cards::notes(db, card.id)?,
        attachments: attachments(db, CARD, card.id)?,
        ..Contact::default()
    };
    for handle in handles::all(db, Which::OnCard(card.id))? {
        let Party { phone, email, handle: account, .. } = party(&handle);
        contact.phones.extend(phone);
        contact.emails.extend(email);
        contact.handles.extend(handle.surface.zip(account).map(|(surface, handle)| Account { surface, handle }));
    }
    Ok(contact)
}
