//! Where a reader's items arrive.

use super::Saver;
use crate::error::{Error, Result};
use crate::import::context::{Context, Fact};
use crate::import::formats::{self, Format};
use crate::import::item::{Attachment, Contact, Content, Item, Message};
use crate::import::reader::Sink;
use crate::import::source::Entry;
use crate::question::Question;
use crate::store::vault;

/// Enough to show what is wrong with a file.
const REMARKS: usize = 20;

impl Saver<'_> {
    /// Call before a file is read into this.
    pub fn expect(&mut self, format: &Format, entry: &Entry) {
        self.is_file_of_records = format.name == formats::RECORDS;
        self.readdressed.begin_file((format.name == formats::google_voice::PAGE).then_some(entry));
    }

    /// Also for a record that is then kept out, or its files would come in by themselves.
    fn receive<'f>(&mut self, attachments: impl IntoIterator<Item = &'f Attachment>) -> Result<()> {
        self.progress.records += 1;
        if !(self.watcher)(self.progress) {
            return Err(Error::Cancelled);
        }
        for attachment in attachments {
            if let Content::File(entry) = &attachment.content {
                self.attached.insert(entry.label());
            }
        }
        Ok(())
    }

    fn save(&mut self, item: Item) -> Result<()> {
        match item {
            Item::Me(party) => self.senders.source_says_she_is(&party),
            Item::OwnAddress(sighting) => self.own_address(&sighting),
            Item::Contact(contact) => self.contact(&contact, &[]),
            Item::Person(person) => self.person(&person),
            Item::Message(message) => self.message(message, Context::default()),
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
                // The vault is written last, when it is too late to leave one document out.
                if self.attempt.is_some() {
                    self.scheduled.check_document(&document.file.name)?;
                }
                self.documents.push(document);
                Ok(())
            }
        }
    }
}

/// Its key in a summary.
fn counted_as(item: &Item) -> Option<&'static str> {
    Some(match item {
        Item::Me(_) | Item::OwnAddress(_) => return None,
        Item::Contact(_) | Item::Person(_) => "prospects",
        Item::Message(_) => "messages",
        Item::Post(_) => "posts",
        Item::Plan(_) => "plans",
        Item::Persona(_) => "personas",
        Item::JournalEntry(_) => "journal_entries",
        Item::TourLeg(_) => "tour_legs",
        Item::Memory(_) => "memory_items",
        Item::CoopReport(_) => "coop_reports",
        Item::QueuedSend(_) => "queued_sends",
        Item::ImportBlock(_) => "import_blocks",
        Item::VaultDocument(_) => "vault_documents",
    })
}

impl Sink for Saver<'_> {
    fn put(&mut self, mut item: Item) -> Result<()> {
        self.receive(item.attachments().into_iter().map(|attachment| &*attachment))?;
        self.take(counted_as(&item), |saver| saver.save(item))
    }

    fn put_message(&mut self, message: Message, context: Context) -> Result<()> {
        self.receive(&message.attachments)?;
        self.take(Some("messages"), |saver| saver.message(message, context))
    }

    fn put_contact(&mut self, contact: Contact, also_reached_at: Vec<String>) -> Result<()> {
        self.receive(&contact.attachments)?;
        self.take(Some("prospects"), |saver| saver.contact(&contact, &also_reached_at))
    }

    fn tell(&mut self, fact: Fact) -> Result<()> {
        self.take(None, |saver| saver.fact(fact))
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
