//! The store's rows as the items that would import to them.

use std::collections::HashMap;

use rusqlite::{Connection, Row};

use crate::clock::from_ms;
use crate::error::{Error, Result};
use crate::import::item::*;
use crate::store::attachments::CARD;
use crate::store::blocks::Blocks;
use crate::store::coops::ReportState;
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::Kind;
use crate::store::people::{self, Handle};
use crate::store::{self, links};

type Put<'a> = &'a mut dyn FnMut(Item) -> Result<()>;
type Writer = fn(&Connection, Put) -> Result<()>;

/// Each writer with the tables that it covers. What is pointed at comes before what points at it, and
/// the blocks come last.
const WRITERS: [(&[&str], Writer); 11] = [
    (&["prospects", "contact_cards", "contact_notes", "handles"], persons),
    (&["engagement_events", "group_recipients", "attachments"], messages),
    (&["content_posts"], posts),
    (&["content_plans", "personas"], plans_and_personas),
    (&["tour_legs"], tour_legs),
    (&["journal_entries"], journal),
    (&["memory_items", "memory_sources"], memory),
    (&["coop_reports"], coop_reports),
    (&["queued_sends"], queued_sends),
    (&["documents"], documents),
    (&["import_blocks", "import_block_hashes"], blocks),
];

/// Refuses to leave out one of `tables`.
pub fn each<'a>(
    db: &Connection,
    vault: &Connection,
    mut tables: impl Iterator<Item = &'a str>,
    put: Put,
) -> Result<()> {
    if let Some(table) = tables.find(|table| !WRITERS.iter().any(|(covered, _)| covered.contains(table))) {
        return Err(Error::refused(format!("This version cannot export {table}.")));
    }
    WRITERS.iter().try_for_each(|(covered, write)| write(if *covered == ["documents"] { vault } else { db }, put))
}

pub fn attachment_path(id: i64) -> String {
    format!("attachments/{id}")
}

pub fn document_path(id: i64) -> String {
    format!("vault/{id}")
}

fn all(db: &Connection, table: &str, put: Put, item: impl Fn(&Row) -> Result<Item>) -> Result<()> {
    store::each(db, &format!("SELECT * FROM {table} ORDER BY id"), [], |row| put(item(row)?))
}

fn id(row: &Row) -> Result<Option<String>> {
    Ok(Some(row.get::<_, Fingerprint>("fingerprint")?.to_id()))
}

fn when(row: &Row) -> Result<Option<When>> {
    Ok(When::stored(row.get("at")?, row.get::<_, Option<String>>("local_at").ok().flatten().as_deref()))
}

fn attachments(db: &Connection, owner_kind: &str, owner: &Row) -> Result<Vec<Attachment>> {
    let files = store::attachments::of(db, owner_kind, owner.get("id")?)?.into_iter();
    let path = |file: &store::attachments::FileView| file.size.as_ref().map(|_| attachment_path(file.id));
    Ok(files
        .map(|file| Attachment { path: path(&file), name: file.name, mime: Some(file.mime), content: Content::Missing })
        .collect())
}

fn party(Handle { identifier, name, .. }: &Handle) -> Party {
    let (name, written) = (name.clone(), Some(identifier.written.clone()));
    match identifier.value.split_once(':') {
        Some(("tel", _)) => Party { name, phone: written, ..Party::default() },
        Some(("mail", _)) => Party { name, email: written, ..Party::default() },
        Some(("account", _)) => Party { name, handle: written, ..Party::default() },
        _ => {
            let within =
                identifier.value.split_once('\n').map(|(_, group)| group.to_owned()).filter(|group| !group.is_empty());
            Party { name: written, within, ..Party::default() }
        }
    }
}

fn sightings(db: &Connection, owner: &str) -> Result<Vec<Sighting>> {
    let sighting = |handle: Handle| {
        let since = from_ms(store::one(db, "SELECT added_at FROM handles WHERE id = ?1", [handle.id])?);
        Ok(Sighting { party: party(&handle), surface: handle.surface, since: Some(since) })
    };
    people::handles(db, &format!("card_id IS NULL AND prospect_id IS {owner}"))?.into_iter().map(sighting).collect()
}

/// A row of `contact_cards`.
pub fn contact(db: &Connection, card: &Row) -> Result<Contact> {
    let card_id: i64 = card.get("id")?;
    let notes = store::column(db, "SELECT body FROM contact_notes WHERE card_id = ?1 ORDER BY id", [card_id])?;
    let mut contact = Contact {
        id: id(card)?,
        name: card.get("name")?,
        notes,
        attachments: attachments(db, CARD, card)?,
        ..Contact::default()
    };
    for handle in people::handles(db, &format!("card_id = {card_id}"))? {
        let Party { phone, email, handle: account, .. } = party(&handle);
        contact.phones.extend(phone);
        contact.emails.extend(email);
        contact.handles.extend(handle.surface.zip(account).map(|(surface, handle)| Account { surface, handle }));
    }
    Ok(contact)
}

fn persons(db: &Connection, put: Put) -> Result<()> {
    sightings(db, "NULL")?.into_iter().try_for_each(|own| put(Item::OwnAddress(own)))?;
    all(db, "prospects", put, |row| {
        let prospect: i64 = row.get("id")?;
        let mut person = Person { id: id(row)?, seen: sightings(db, &prospect.to_string())?, ..Person::default() };
        store::each(db, "SELECT * FROM contact_cards WHERE prospect_id = ?1 ORDER BY id", [prospect], |card| {
            match card.get::<_, bool>("typed")? && person.typed.is_none() {
                true => person.typed = Some(contact(db, card)?),
                false => person.cards.push(contact(db, card)?),
            }
            Ok(())
        })?;
        Ok(Item::Person(person))
    })
}

fn messages(db: &Connection, put: Put) -> Result<()> {
    let parties: HashMap<i64, Party> =
        people::handles(db, "card_id IS NULL")?.iter().map(|handle| (handle.id, party(handle))).collect();
    all(db, "engagement_events", put, |row| {
        let sql = "SELECT handle_id FROM group_recipients WHERE message_id = ?1 ORDER BY id";
        let several: Vec<i64> = store::column(db, sql, [row.get::<_, i64>("id")?])?;
        let (from, to): (Option<i64>, Option<i64>) = (row.get("sender_id")?, row.get("recipient_id")?);
        Ok(Item::Message(Message {
            id: id(row)?,
            surface: row.get("surface")?,
            at: when(row)?,
            outgoing: row.get("outgoing")?,
            from: from.and_then(|handle| parties.get(&handle).cloned()),
            to: to.iter().chain(&several).filter_map(|handle| parties.get(handle).cloned()).collect(),
            group: row.get("in_group")?,
            subject: row.get("title")?,
            text: row.get("body")?,
            attachments: attachments(db, "message", row)?,
            ..Message::default()
        }))
    })
}

fn posts(db: &Connection, put: Put) -> Result<()> {
    all(db, "content_posts", put, |row| {
        let attachments = attachments(db, "post", row)?;
        Ok(Item::Post(Post {
            id: id(row)?,
            surface: row.get("surface")?,
            at: when(row)?,
            text: row.get("body")?,
            attachments,
        }))
    })
}

fn plans_and_personas(db: &Connection, put: Put) -> Result<()> {
    all(db, "content_plans", put, |row| {
        Ok(Item::Plan(Plan {
            id: id(row)?,
            surface: row.get("surface")?,
            at: when(row)?,
            title: row.get("title")?,
            text: row.get("body")?,
        }))
    })?;
    all(db, "personas", put, |row| {
        Ok(Item::Persona(Persona {
            id: id(row)?,
            surface: row.get("surface")?,
            name: row.get("title")?,
            text: row.get("body")?,
        }))
    })
}

fn tour_legs(db: &Connection, put: Put) -> Result<()> {
    all(db, "tour_legs", put, |row| {
        let until = row.get::<_, Option<String>>("until")?.map(|until| until.parse()).transpose()?;
        let (title, place, text) = (row.get("title")?, row.get("place")?, row.get("body")?);
        Ok(Item::TourLeg(TourLeg { id: id(row)?, at: when(row)?, until, title, place, text }))
    })
}

fn journal(db: &Connection, put: Put) -> Result<()> {
    all(db, "journal_entries", put, |row| {
        let attachments = attachments(db, "journal_entry", row)?;
        Ok(Item::JournalEntry(JournalEntry {
            id: id(row)?,
            at: when(row)?,
            title: row.get("title")?,
            text: row.get("body")?,
            attachments,
        }))
    })
}

fn link(db: &Connection, kind: Option<String>, id: Option<i64>) -> Result<Option<Link>> {
    let Some((kind, id)) = kind.as_deref().and_then(Kind::named).zip(id) else { return Ok(None) };
    Ok(links::id_of(db, kind, id)?.map(|id| Link { kind, id }))
}

fn prospect(db: &Connection, row: &Row) -> Result<Option<String>> {
    Ok(link(db, Some("prospect".into()), row.get("prospect_id")?)?.map(|link| link.id))
}

fn memory(db: &Connection, put: Put) -> Result<()> {
    all(db, "memory_items", put, |row| {
        let sql = "SELECT source_kind, source_id FROM memory_sources WHERE memory_id = ?1 ORDER BY id";
        let sources: Vec<(Option<String>, Option<i64>)> =
            store::rows(db, sql, [row.get::<_, i64>("id")?], |row| row.try_into())?;
        let sources =
            sources.into_iter().filter_map(|(kind, id)| link(db, kind, id).transpose()).collect::<Result<_>>()?;
        let embedding =
            row.get::<_, Option<String>>("embedding")?.map(|json| serde_json::from_str(&json)).transpose()?;
        Ok(Item::Memory(Memory { id: id(row)?, at: when(row)?, text: row.get("body")?, embedding, sources }))
    })
}

fn coop_reports(db: &Connection, put: Put) -> Result<()> {
    all(db, "coop_reports", put, |row| {
        let (coop, reference, state) =
            (row.get("coop")?, row.get("reference")?, ReportState::named(&row.get::<_, String>("state")?));
        Ok(Item::CoopReport(CoopReport {
            id: id(row)?,
            coop,
            reference,
            at: when(row)?,
            prospect: prospect(db, row)?,
            state,
            text: row.get("body")?,
        }))
    })
}

fn queued_sends(db: &Connection, put: Put) -> Result<()> {
    all(db, "queued_sends", put, |row| {
        let (surface, about) = (row.get("surface")?, link(db, row.get("about_kind")?, row.get("about_id")?)?);
        Ok(Item::QueuedSend(QueuedSend {
            id: id(row)?,
            surface,
            at: when(row)?,
            prospect: prospect(db, row)?,
            about,
            text: row.get("body")?,
        }))
    })
}

fn documents(vault: &Connection, put: Put) -> Result<()> {
    store::each(vault, "SELECT id, at, name, mime FROM documents ORDER BY id", [], |row| {
        let path = Some(document_path(row.get("id")?));
        let file = Attachment { name: row.get("name")?, mime: row.get("mime")?, path, content: Content::Missing };
        put(Item::VaultDocument(VaultDocument { at: when(row)?, file }))
    })
}

fn blocks(db: &Connection, put: Put) -> Result<()> {
    Blocks::load(db)?.0.into_iter().try_for_each(|(_, block)| put(Item::ImportBlock(block)))
}
