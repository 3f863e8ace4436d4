//! A prospect's drawer, and the user's say on who is who.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use serde_json::json;
use ts_rs::TS;

use crate::erasure::shield;
use crate::error::{Error, Result};
use crate::export::items;
use crate::import::item::Contact;
use crate::import::save;
use crate::profile::Profile;
use crate::store::attachments::{self, CARD, FileView};
use crate::store::fingerprint::Fingerprint;
use crate::store::identifier::Identifier;
use crate::store::kind::{Kind, surface_label};
use crate::store::records::{self, Page, Record};
use crate::store::{self, audit, links, list, people, search};

#[derive(Debug, Clone, Serialize, TS)]
pub struct Prospect {
    pub id: i64,
    pub name: String,
    /// The cards and handles that make them up, each of which can be split off.
    pub parts: Vec<Part>,
    pub notes: Vec<String>,
    pub photos: Vec<FileView>,
    /// Other people who have one of their numbers or addresses.
    pub shares_with: Vec<Record>,
    pub form: ContactForm,
}

#[derive(Debug, Clone, Serialize, TS)]
pub struct Part {
    pub id: PartId,
    /// `Contact card`, or a surface.
    pub source: String,
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "part", content = "id", rename_all = "snake_case")]
pub enum PartId {
    Card(i64),
    Handle(i64),
}

/// What the user has typed about someone. Imported cards stay as they came.
#[derive(Debug, Clone, Default, Serialize, Deserialize, TS)]
pub struct ContactForm {
    pub id: Option<i64>,
    pub name: String,
    /// Numbers and addresses, one a line.
    pub reach: String,
    pub note: String,
}

/// Everyone, or those whose name, number, address or notes match `text`.
pub fn find(profile: &Profile, text: &str, offset: i64) -> Result<Page<Record>> {
    let db = profile.store()?;
    let filter =
        if text.trim().is_empty() { "1".into() } else { format!("id IN ({})", list(&search::people(&db, text)?)) };
    records::page(&db, profile.zone(), Kind::Prospect, &filter, offset)
}

/// The people with exactly this name, number, address or handle.
pub fn named(db: &Connection, text: &str) -> Result<Vec<i64>> {
    let by_identifier = links::people_with(db, text)?;
    if !by_identifier.is_empty() {
        return Ok(by_identifier);
    }
    let sql = "SELECT prospect_id FROM contact_cards WHERE search_terms(name) = search_terms(?1)
               UNION SELECT prospect_id FROM handles WHERE prospect_id IS NOT NULL
                 AND search_terms(?1) IN (search_terms(coalesce(name, written)), search_terms(written))";
    if store::terms::words(text).is_empty() { Ok(Vec::new()) } else { store::column(db, sql, [text]) }
}

pub fn prospect(profile: &Profile, id: i64) -> Result<Prospect> {
    let db = profile.store()?;
    let (name, handles) = (name_of(&db, id)?, people::handles(&db, &format!("prospect_id = {id}"))?);
    let form = ContactForm { id: Some(id), name: name.clone(), ..ContactForm::default() };
    let mut prospect =
        Prospect { id, name, parts: Vec::new(), notes: Vec::new(), photos: Vec::new(), shares_with: Vec::new(), form };
    let mut typed_seen = false;
    store::each(&db, "SELECT * FROM contact_cards WHERE prospect_id = ?1 ORDER BY id", [id], |row| {
        let (card, typed, contact) = (row.get("id")?, row.get("typed")?, items::contact(&db, row)?);
        let reach: Vec<&str> =
            handles.iter().filter(|it| it.card == Some(card)).map(|it| it.identifier.written.as_str()).collect();
        let text = contact.name.iter().map(String::as_str).chain(reach.iter().copied()).collect::<Vec<_>>().join(" · ");
        let source = if typed { "Added by you" } else { "Contact card" }.into();
        prospect.parts.push(Part { id: PartId::Card(card), source, text });
        prospect.photos.extend(attachments::of(&db, CARD, card)?);
        if typed && !std::mem::replace(&mut typed_seen, true) {
            (prospect.form.reach, prospect.form.note) = (reach.join("\n"), contact.notes.join("\n"));
        }
        for note in contact.notes {
            prospect.notes.extend((!prospect.notes.contains(&note)).then_some(note));
        }
        Ok(())
    })?;
    for handle in &handles {
        prospect.parts.extend(handle.card.is_none().then(|| part(handle)));
        for other in people::matching(&db, &handle.identifier)?.into_iter().filter_map(|other| other.prospect) {
            if other != id && prospect.shares_with.iter().all(|known| known.id != other) {
                prospect.shares_with.extend(records::get(&db, profile.zone(), Kind::Prospect, other)?);
            }
        }
    }
    Ok(prospect)
}

fn part(handle: &people::Handle) -> Part {
    let text = handle.name.iter().chain([&handle.identifier.written]).cloned().collect::<Vec<_>>().join(" · ");
    Part {
        id: PartId::Handle(handle.id),
        source: handle.surface.as_deref().map_or("Added by you".into(), surface_label),
        text,
    }
}

fn name_of(db: &Connection, id: i64) -> Result<String> {
    store::first(db, "SELECT name FROM prospects WHERE id = ?1", [id])?
        .ok_or_else(|| Error::refused("That person is no longer stored."))
}

/// SQL for the messages from or to a prospect, on every surface.
pub(crate) fn messages_with(id: i64) -> String {
    let theirs = format!("(SELECT id FROM handles WHERE prospect_id = {id})");
    format!(
        "(sender_id IN {theirs} OR recipient_id IN {theirs} OR id IN (SELECT message_id FROM group_recipients WHERE handle_id IN {theirs}))"
    )
}

pub fn conversation(profile: &Profile, id: i64, offset: i64) -> Result<Page<Record>> {
    records::page(&*profile.store()?, profile.zone(), Kind::Message, &messages_with(id), offset)
}

pub fn save(profile: &Profile, form: &ContactForm) -> Result<i64> {
    let mut contact = Contact { name: Some(form.name.clone()), notes: vec![form.note.clone()], ..Contact::default() };
    for line in form.reach.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let identifier = Identifier::guess(line)
            .ok_or_else(|| Error::refused(format!("{line} is not a phone number or an email address.")))?;
        if identifier.national_digits().is_some() { &mut contact.phones } else { &mut contact.emails }
            .push(line.into());
    }
    if form.name.trim().is_empty() && form.reach.trim().is_empty() {
        return Err(Error::refused("Give a name, a number or an address."));
    }
    let mut saved = 0;
    save::run(profile, &[], true, &|_| true, |saver| {
        form.id.map(|id| name_of(saver.db, id)).transpose()?;
        saved = saver.typed_card(form.id, &contact)?;
        Ok(())
    })?;
    Ok(saved)
}

/// Makes `from` part of `into`.
pub fn merge(profile: &Profile, into: i64, from: i64) -> Result<()> {
    if into == from {
        return Err(Error::refused("Pick someone else to merge with."));
    }
    rearrange(profile, "people_merged", &[into, from], |db| people::merge(db, into, from).map(|()| into)).map(drop)
}

/// Makes a new person of some of someone's cards and handles. Messages follow their handles.
pub fn split(profile: &Profile, from: i64, parts: &[PartId]) -> Result<i64> {
    rearrange(profile, "people_split", &[from], |db| {
        let new = people::add_prospect(db, Fingerprint::random()?)?;
        for part in parts {
            let (id, moves) = match *part {
                PartId::Card(id) => (id, &[("contact_cards", "id"), ("handles", "card_id")][..]),
                PartId::Handle(id) => (id, &[("handles", "card_id IS NULL AND id")][..]),
            };
            for (table, column) in moves {
                store::run(
                    db,
                    &format!("UPDATE {table} SET prospect_id = ?1 WHERE prospect_id = ?2 AND {column} = ?3"),
                    (new, from, id),
                )?;
            }
        }
        let has_parts = "SELECT EXISTS (SELECT 1 FROM handles WHERE prospect_id = ?1 UNION SELECT 1 FROM contact_cards WHERE prospect_id = ?1)";
        if !(store::one(db, has_parts, [new])? && store::one(db, has_parts, [from])?) {
            return Err(Error::refused("Pick some of their details, and leave at least one."));
        }
        // What the copilot remembers of the one may be about either.
        let sql = "INSERT INTO memory_sources (memory_id, source_kind, source_id)
                   SELECT memory_id, source_kind, ?1 FROM memory_sources WHERE source_kind = 'prospect' AND source_id = ?2";
        store::run(db, sql, (new, from))?;
        people::leave_trail(db, new, from).map(|()| new)
    })
}

/// Says that a handle is the user's own, and not a prospect's.
pub fn claim_handle(profile: &Profile, handle: i64) -> Result<()> {
    shield::write(profile, |tx, _| people::refresh(tx, &people::make_own(tx, &[handle])?))
}

/// Takes back [`claim_handle`], or an import's word that a handle is hers.
pub fn disown_handle(profile: &Profile, handle: i64) -> Result<()> {
    shield::write(profile, |tx, _| {
        for own in people::handles(tx, &format!("id = {handle} AND prospect_id IS NULL"))? {
            let same = people::matching(tx, &own.identifier)?;
            let owner = same
                .iter()
                .find_map(|other| other.prospect)
                .map_or_else(|| people::add_prospect(tx, Fingerprint::random()?), Ok)?;
            let ids =
                list(&same.iter().filter(|other| other.prospect.is_none()).map(|other| other.id).collect::<Vec<_>>());
            tx.execute(&format!("UPDATE handles SET prospect_id = ?1 WHERE id IN ({ids})"), [owner])?;
            people::refresh(tx, &[owner])?;
        }
        Ok(())
    })
}

pub fn own_handles(profile: &Profile) -> Result<Vec<Part>> {
    Ok(people::handles(&*profile.store()?, "prospect_id IS NULL")?.iter().map(part).collect())
}

fn rearrange(
    profile: &Profile,
    action: &str,
    ids: &[i64],
    work: impl FnOnce(&Connection) -> Result<i64>,
) -> Result<i64> {
    let now = profile.now()?;
    shield::write(profile, |tx, shield| {
        ids.iter().try_for_each(|id| name_of(tx, *id).and_then(|_| shield.check_edit(tx, "prospects", *id)))?;
        let result = work(tx)?;
        people::refresh(tx, &[ids, &[result]].concat())?;
        audit::record(tx, now, "user", action, &audit::Target::Record(Kind::Prospect, result), &json!({}))?;
        Ok(result)
    })
}
