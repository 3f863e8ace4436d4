//! Messages, posts, plans, personas, journal entries and tour legs.

use super::Saver;
use super::parties::identifiers;
use crate::error::Result;
use crate::import::item::{Attachment, JournalEntry, Message, Party, Persona, Plan, Post, TourLeg};
use crate::import::{Sink, limits};
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::{Kind, surface_id};
use crate::store::{self};
use crate::when::When;

/// What every record but a message comes down to.
struct Plain {
    kind: Kind,
    counted_as: &'static str,
    id: Option<String>,
    surface: Option<String>,
    at: Option<When>,
    title: String,
    text: String,
    attachments: Vec<Attachment>,
}

pub(super) enum Known {
    Stored,
    /// With the fingerprint that it would be stored under, or was before an erasure.
    NotStored(Fingerprint),
}

/// The same text, whichever line ends it was saved with.
fn plain_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\0', "")
}

impl Saver<'_> {
    pub(super) fn message(&mut self, message: &Message) -> Result<()> {
        let (surface, text) = (surface_id(&message.surface)?, plain_lines(&message.text));
        let fingerprint = match self.know(&surface, &text, message)? {
            Known::Stored => {
                self.count_known("messages");
                return Ok(());
            }
            Known::NotStored(fingerprint) => fingerprint,
        };
        let recipients: Vec<&Party> = message.to.iter().filter(|party| !self.is_blocked(&surface, party)).collect();
        if self.is_kept_out(Kind::Message, fingerprint, Some(&surface), message.at)
            || message.from.as_ref().is_some_and(|from| self.is_blocked(&surface, from))
            || recipients.len() < message.to.len()
                && !message.group
                && self.was_only_to_them(&surface, message, &recipients)?
        {
            self.count_kept_out("messages");
            return Ok(());
        }

        let sender = message.from.as_ref().map_or(Ok(None), |from| self.resolve(&surface, from))?;
        let mut to = Vec::new();
        for party in &recipients {
            to.extend(self.resolve(&surface, party)?.filter(|handle| !to.contains(handle)));
        }
        let everyone = || sender.iter().chain(&to);
        if !message.outgoing
            && (!to.is_empty() || message.group && surface == "whatsapp")
            && !everyone().any(|(_, own)| *own)
        {
            self.parties.met_without_her(everyone().map(|(handle, _)| *handle));
        }
        // With an erased recipient left out, what remains must not pass for one-to-one.
        let in_group = message.group || recipients.len() < message.to.len();
        let recipient = to.first().filter(|_| to.len() == 1 && !in_group).map(|(handle, _)| *handle);
        let (at, local_at) = When::columns(message.at, self.zone);
        let sql = "INSERT INTO engagement_events (fingerprint, surface, at, local_at, outgoing, in_group, sender_id, recipient_id, title, body)
                   VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)";
        let sender = sender.map(|(handle, _)| handle);
        let row = (
            fingerprint,
            &surface,
            at,
            local_at,
            message.outgoing,
            in_group,
            sender,
            recipient,
            &message.subject,
            text,
        );
        let id = store::insert(self.db, sql, row)?;
        for (handle, _) in to.iter().filter(|_| recipient.is_none()) {
            store::run(self.db, "INSERT INTO group_recipients (message_id, handle_id) VALUES (?1, ?2)", (id, handle))?;
        }
        self.count_new("messages");
        message.attachments.iter().try_for_each(|attachment| self.attach("message", id, attachment))
    }

    /// Whether, but for erased people, a message went only to its own sender.
    fn was_only_to_them(&self, surface: &str, message: &Message, others: &[&Party]) -> Result<bool> {
        let mine = |party: &Party| {
            identifiers(surface, party).first().map_or(Ok(false), |identifier| self.is_mine(identifier))
        };
        let from_her = message.outgoing || message.from.as_ref().map_or(Ok(false), mine)?;
        others.iter().try_fold(true, |only, other| {
            Ok(only && (message.from.as_ref() == Some(other) || from_her && mine(other)?))
        })
    }

    /// Looks for it in the store, and gives the stored one any file that it lacks.
    fn know(&mut self, surface: &str, text: &str, message: &Message) -> Result<Known> {
        let fingerprint = if message.id.is_some() {
            self.fingerprint("message", message.id.as_deref(), &[&message.subject, text])?
        } else {
            // A name without its group, since a group can be renamed between exports.
            let who = |party: Option<&Party>| {
                let first = party.and_then(|party| identifiers(surface, party).into_iter().next());
                first.map(|it| it.alias.clone().filter(|_| it.is_name()).unwrap_or(it.value)).unwrap_or_default()
            };
            let from = who(message.from.as_ref());
            let to = who(message.to.first().filter(|_| !message.group && message.to.len() == 1));
            if let ("whatsapp", Some(When::Local(at))) = (surface, message.at) {
                limits::check_text(message.subject.len() + text.len())?;
                return self.know_whatsapp(message, text, at, (&from, &to));
            }
            let at = message.at.map(String::from).unwrap_or_default();
            let files = message.attachments.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join("\n");
            self.fingerprint("message", None, &[surface, &at, &from, &to, &message.subject, text.trim(), &files])?
        };
        match fingerprint.find(self.db, "engagement_events")? {
            Some(id) => self.attach_again("message", id, &message.attachments).map(|()| Known::Stored),
            None => Ok(Known::NotStored(fingerprint)),
        }
    }

    fn is_kept_out(&self, kind: Kind, fingerprint: Fingerprint, surface: Option<&str>, at: Option<When>) -> bool {
        self.blocks.has_fingerprint(fingerprint)
            || at.is_some_and(|at| self.blocks.has_dated(kind, surface, at, self.zone))
    }

    pub(super) fn post(&mut self, Post { id, surface, at, text, attachments }: Post) -> Result<()> {
        let (surface, title) = (Some(surface), String::new());
        self.plain(Plain { kind: Kind::Post, counted_as: "posts", id, surface, at, title, text, attachments }).map(drop)
    }

    pub(super) fn plan(&mut self, Plan { id, surface, at, title, text }: Plan) -> Result<()> {
        let (surface, attachments) = (Some(surface), Vec::new());
        self.plain(Plain { kind: Kind::Plan, counted_as: "plans", id, surface, at, title, text, attachments }).map(drop)
    }

    pub(super) fn persona(&mut self, Persona { id, surface, name: title, text }: Persona) -> Result<()> {
        let (surface, attachments) = (Some(surface), Vec::new());
        self.plain(Plain {
            kind: Kind::Persona,
            counted_as: "personas",
            id,
            surface,
            at: None,
            title,
            text,
            attachments,
        })
        .map(drop)
    }

    pub(super) fn journal_entry(
        &mut self,
        JournalEntry { id, at, title, text, attachments }: JournalEntry,
    ) -> Result<()> {
        let (kind, counted_as) = (Kind::JournalEntry, "journal_entries");
        self.plain(Plain { kind, counted_as, id, surface: None, at, title, text, attachments }).map(drop)
    }

    pub(super) fn tour_leg(&mut self, TourLeg { id, at, until, title, place, text }: TourLeg) -> Result<()> {
        let (kind, attachments) = (Kind::TourLeg, Vec::new());
        if let Some(id) =
            self.plain(Plain { kind, counted_as: "tour_legs", id, surface: None, at, title, text, attachments })?
        {
            store::run(
                self.db,
                "UPDATE tour_legs SET until = ?2, place = ?3 WHERE id = ?1",
                (id, until.map(String::from), place),
            )?;
        }
        Ok(())
    }

    /// The new row's id, unless it was there already or is kept out.
    fn plain(&mut self, record: Plain) -> Result<Option<i64>> {
        let Plain { kind, counted_as, id, surface, at: when, title, text, attachments } = record;
        let (surface, text, table) =
            (surface.as_deref().map(surface_id).transpose()?, plain_lines(&text), kind.table());
        let written = when.map(String::from).unwrap_or_default();
        let content = [surface.as_deref().unwrap_or_default(), &written, &title, text.trim()];
        let fingerprint = self.fingerprint(kind.name(), id.as_deref(), &content)?;
        if let Some(id) = fingerprint.find(self.db, table)? {
            self.count_known(counted_as);
            let (at, local_at) = When::columns(when, self.zone);
            let differs = format!(
                "SELECT body <> ?2 OR title <> ?3 OR local_at IS NOT ?5 OR local_at IS NULL AND at IS NOT ?4 FROM {table} WHERE id = ?1"
            );
            if store::one(self.db, &differs, (id, &text, &title, at, local_at))? {
                self.note("Some records differ from the ones that are stored. The stored ones were kept.".into());
            }
            return self.attach_again(kind.name(), id, &attachments).map(|()| None);
        }
        if self.is_kept_out(kind, fingerprint, surface.as_deref(), when) {
            self.count_kept_out(counted_as);
            return Ok(None);
        }
        let (at, local_at) = When::columns(when, self.zone);
        let columns = format!("INSERT INTO {table} (fingerprint, at, local_at, title, body");
        let id = match surface {
            Some(surface) => {
                let sql = format!("{columns}, surface) VALUES (?1, ?2, ?3, ?4, ?5, ?6)");
                store::insert(self.db, &sql, (fingerprint, at, local_at, title, text, surface))?
            }
            None => store::insert(
                self.db,
                &format!("{columns}) VALUES (?1, ?2, ?3, ?4, ?5)"),
                (fingerprint, at, local_at, title, text),
            )?,
        };
        self.count_new(counted_as);
        attachments.iter().try_for_each(|attachment| self.attach(kind.name(), id, attachment))?;
        Ok(Some(id))
    }
}
