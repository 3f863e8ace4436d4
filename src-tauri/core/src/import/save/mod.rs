//! Turning items into rows: nothing twice, and nothing that an erasure keeps out.

mod contacts;
mod derived;
mod parties;
mod records;
mod whatsapp;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use rusqlite::Connection;
use serde_json::json;

use super::item::{Attachment, Content, Item, VaultDocument};
use super::{FileReport, Progress, Sink, Summary, Watcher, limits};
use crate::clock::{Time, Zone};
use crate::erasure::shield::{self, Shield};
use crate::error::{Error, Question, Result};
use crate::profile::Profile;
use crate::store::blocks::Blocks;
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::Kind;
use crate::store::{self, attachments, audit, chat, people, search, vault};
use parties::Parties;

/// Enough to show what is wrong with a file.
const REMARKS: usize = 20;
const NOT_FOR_SYNC_ALONE: &str = "rule ->> 'scope' <> 'synced'";

pub struct Saver<'a> {
    pub db: &'a Connection,
    profile: &'a Profile,
    shield: &'a Shield,
    watcher: Watcher<'a>,
    keep: bool,
    now: Time,
    zone: Zone,
    blocks: Blocks,
    parties: Parties,
    pub summary: Summary,
    pub progress: Progress,
    /// A sync, which the gate audits and chat does not announce.
    unattended: bool,
    /// The files that were taken as attachments.
    pub attached: HashSet<String>,
    /// Stored records whose text has changed.
    changed: BTreeSet<(Kind, i64)>,
    sealed: Vec<String>,
    /// Saved last, since the vault is outside the transaction.
    documents: Vec<VaultDocument>,
    /// For this file: how often each content has come up, and what there is to say.
    occurrences: HashMap<Fingerprint, u32>,
    taken: whatsapp::Taken,
    report: FileReport,
}

/// Gives `feed` a saver, and saves all that it is fed or nothing.
pub fn run(
    profile: &Profile,
    me: &[String],
    keep: bool,
    watcher: Watcher,
    feed: impl FnOnce(&mut Saver) -> Result<()>,
) -> Result<Summary> {
    let done = shield::attempt(profile, keep, |db, shield| {
        let marks = Kind::ALL
            .iter()
            .map(|kind| Ok((*kind, store::records::newest(db, kind.table())?)))
            .collect::<Result<_>>()?;
        let mut saver = Saver {
            db,
            profile,
            shield,
            watcher,
            keep,
            now: profile.now()?,
            zone: profile.zone(),
            blocks: Blocks::load_where(db, NOT_FOR_SYNC_ALONE)?,
            parties: Parties::default(),
            summary: Summary::default(),
            progress: Progress::default(),
            unattended: false,
            attached: HashSet::new(),
            changed: BTreeSet::new(),
            sealed: Vec::new(),
            documents: Vec::new(),
            occurrences: HashMap::new(),
            taken: whatsapp::Taken::default(),
            report: FileReport::default(),
        };
        me.iter().try_for_each(|me| saver.declare_me(me))?;
        feed(&mut saver)?;
        saver.finish(&marks)
    });
    if profile.attachments().is_unsettled() {
        // Files without a row have no key anywhere. If this fails, the next tick removes them.
        let _ = profile.store().and_then(|mut db| profile.attachments().sweep(&mut db));
    }
    done
}

impl Saver<'_> {
    /// Makes it a sync.
    pub fn leave_unattended(&mut self) -> Result<()> {
        (self.unattended, self.blocks) = (true, Blocks::load(self.db)?);
        Ok(())
    }

    /// Saves all of one file, or reports why none of it was.
    pub fn file(&mut self, label: String, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let files = std::mem::take(&mut self.summary.files);
        let (summary, documents, met) = (self.summary.clone(), self.documents.len(), self.parties.checkpoint());
        self.occurrences.clear();
        self.taken = whatsapp::Taken::default();
        self.db.execute_batch("SAVEPOINT file")?;
        let result = read(self);
        let mut report = FileReport { file: label, ..std::mem::take(&mut self.report) };
        match result {
            Ok(()) => {
                self.summary.files_read += 1;
                if self.summary.new.get("import_blocks") != summary.new.get("import_blocks") {
                    self.blocks = Blocks::load_where(self.db, NOT_FOR_SYNC_ALONE)?;
                }
            }
            Err(error) => {
                report = super::failure(report.file, error)?;
                self.db.execute_batch("ROLLBACK TO file")?;
                self.documents.truncate(documents);
                self.parties.restore(met);
                self.summary = summary;
            }
        }
        self.summary.files = files;
        if report.error.is_some() || !report.unreadable.is_empty() || !report.notes.is_empty() {
            self.summary.files.push(report);
        }
        Ok(self.db.execute_batch("RELEASE file")?)
    }

    fn finish(mut self, marks: &BTreeMap<Kind, i64>) -> Result<Summary> {
        let db = self.db;
        for (&kind, &mark) in marks {
            let changed: Vec<i64> =
                self.changed.iter().filter(|it| it.0 == kind && it.1 <= mark).map(|it| it.1).collect();
            if kind == Kind::Prospect {
                people::rename(db, &format!("id > {mark} OR id IN ({})", store::list(&changed)))?;
                // Counted from the table, since a card can turn two new people into one.
                let new: i64 = store::one(db, "SELECT count(*) FROM prospects WHERE id > ?1", [mark])?;
                self.summary.new.extend((new > 0).then(|| ("prospects".into(), new)));
            }
            search::refresh(db, kind, &changed)?;
            search::add_after(db, kind, mark)?;
        }
        self.summary.maybe_me = self.maybe_me()?;
        self.profile.attachments().sync(&self.sealed)?;
        self.save_documents()?;
        self.summary.describe();
        let Summary { new, kept_out, files_read, lines, .. } = &self.summary;
        if !self.unattended && *files_read > 0 && (!new.is_empty() || !kept_out.is_empty()) {
            audit::record(
                db,
                self.now,
                "user",
                "import",
                &audit::Target::Nothing,
                &json!({ "new": new, "kept_out": kept_out }),
            )?;
            chat::announce(db, self.now, &format!("Import finished. {}", lines.join(" ")))?;
        }
        Ok(self.summary)
    }

    fn save_documents(&mut self) -> Result<()> {
        if self.documents.is_empty() {
            return Ok(());
        }
        let mut session = self.profile.vault()?;
        let tx = session.transaction()?;
        for VaultDocument { at, file } in std::mem::take(&mut self.documents) {
            let (at, mime) = (at.map_or(self.now, |at| at.instant(self.zone)), mime_of(&file));
            match with_content(&file, |content| vault::add(&tx, at, &file.name, &mime, content))? {
                Some(true) => self.shield.check_vault().map(|()| self.count_new("vault_documents"))?,
                Some(false) => self.count_known("vault_documents"),
                None => self.summary.missing_attachments += 1,
            }
        }
        // Committed before the records: a crash in between leaves documents that the next import finds there.
        if self.keep && self.shield.holds(self.db)? { Ok(tx.commit()?) } else { Ok(()) }
    }

    /// A record's own id, or its content and how often that content has come up in this file.
    fn fingerprint(&mut self, kind: &str, id: Option<&str>, content: &[&str]) -> Result<Fingerprint> {
        limits::check_text(content.iter().map(|part| part.len()).sum())?;
        if let Some(id) = id.filter(|id| !id.is_empty()) {
            return Ok(Fingerprint::of_id(kind, id));
        }
        let content = Fingerprint::of([kind].into_iter().chain(content.iter().copied()));
        let seen = self.occurrences.entry(content).or_default();
        *seen += 1;
        Ok(Fingerprint::of([content.to_id().as_str(), &seen.to_string()]))
    }

    fn attach(&mut self, owner_kind: &str, owner: i64, attachment: &Attachment) -> Result<()> {
        let sql = "INSERT INTO attachments (owner_kind, owner_id, name, mime) VALUES (?1, ?2, ?3, ?4)";
        let id = store::insert(self.db, sql, (owner_kind, owner, &attachment.name, mime_of(attachment)))?;
        self.count_new("attachments");
        self.summary.missing_attachments += i64::from(attachment.content == Content::Missing);
        self.store_content(id, attachment)
    }

    /// A later import may hold a file that an earlier one only referred to.
    fn attach_again(&mut self, owner_kind: &str, owner: i64, attachments: &[Attachment]) -> Result<()> {
        for attachment in attachments.iter().filter(|attachment| attachment.content != Content::Missing) {
            let sql =
                "SELECT id FROM attachments WHERE owner_kind = ?1 AND owner_id = ?2 AND name = ?3 AND file IS NULL";
            if let Some(id) = store::first(self.db, sql, (owner_kind, owner, &attachment.name))? {
                self.fill_in(id, attachment)?;
            }
        }
        Ok(())
    }

    fn fill_in(&mut self, id: i64, attachment: &Attachment) -> Result<()> {
        self.shield.check_edit(self.db, "attachments", id)?;
        self.count_new("attachments");
        self.store_content(id, attachment)
    }

    fn store_content(&mut self, id: i64, attachment: &Attachment) -> Result<()> {
        if let Content::File(entry) = &attachment.content {
            limits::check_attachment(entry.size())?;
        }
        if self.keep
            && let Some(sealed) = with_content(attachment, |content| self.profile.attachments().seal(content))?
        {
            let sql = "UPDATE attachments SET file = ?2, key = ?3, bytes = ?4 WHERE id = ?1";
            store::run(self.db, sql, (id, &sealed.file, &sealed.key, sealed.bytes as i64))?;
            self.sealed.push(sealed.file);
        }
        Ok(())
    }

    fn count_new(&mut self, what: &str) {
        *self.summary.new.entry(what.into()).or_default() += 1;
    }

    fn count_known(&mut self, what: &str) {
        *self.summary.already_there.entry(what.into()).or_default() += 1;
    }

    fn count_kept_out(&mut self, what: &str) {
        *self.summary.kept_out.entry(what.into()).or_default() += 1;
    }
}

impl Sink for Saver<'_> {
    fn put(&mut self, mut item: Item) -> Result<()> {
        self.progress.records += 1;
        if !(self.watcher)(self.progress) {
            return Err(Error::Cancelled);
        }
        // Also those of a record that is kept out, or the file would come in by itself.
        for attachment in item.attachments() {
            if let Content::File(entry) = &attachment.content {
                self.attached.insert(entry.label());
            }
        }
        match item {
            Item::Me(party) => self.me(&party),
            Item::OwnAddress(sighting) => self.own_address(&sighting),
            Item::Contact(contact) => self.contact(&contact),
            Item::Person(person) => self.person(&person),
            Item::Message(message) => self.message(&message),
            Item::Post(post) => self.post(post),
            Item::Plan(plan) => self.plan(plan),
            Item::Persona(persona) => self.persona(persona),
            Item::JournalEntry(entry) => self.journal_entry(entry),
            Item::TourLeg(leg) => self.tour_leg(leg),
            Item::Memory(memory) => self.memory(&memory),
            Item::CoopReport(report) => self.coop_report(&report),
            Item::QueuedSend(send) => self.queued_send(&send),
            Item::ImportBlock(block) => self.import_block(&block),
            Item::VaultDocument(document) => {
                if let Content::File(entry) = &document.file.content {
                    vault::check_size(entry.size())?;
                }
                self.documents.push(document);
                Ok(())
            }
        }
    }

    fn unreadable(&mut self, reason: String) {
        remark(&mut self.report.unreadable, reason);
    }

    fn note(&mut self, text: String) {
        remark(&mut self.report.notes, text);
    }

    fn could_ask(&mut self, question: Question) {
        self.report.question.get_or_insert(question);
    }
}

fn remark(remarks: &mut Vec<String>, text: String) {
    match remarks.len() {
        _ if remarks.contains(&text) => {}
        ..REMARKS => remarks.push(text),
        REMARKS => remarks.push("There are more like these.".into()),
        _ => {}
    }
}

fn mime_of(attachment: &Attachment) -> String {
    attachment.mime.clone().unwrap_or_else(|| attachments::guess_mime(&attachment.name))
}

/// `None` if the file is missing.
fn with_content<T>(
    attachment: &Attachment,
    consume: impl FnOnce(&mut dyn std::io::Read) -> Result<T>,
) -> Result<Option<T>> {
    match &attachment.content {
        Content::Missing => Ok(None),
        Content::Bytes(bytes) => consume(&mut bytes.as_slice()).map(Some),
        Content::File(entry) => entry.read(consume).map(Some),
    }
}
