//! Messages: known already, kept out, or new.

use std::collections::HashSet;

use super::Saver;
use super::offer::{Known, Offer};
use crate::error::Result;
use crate::import::context::Context;
use crate::import::item::{Message, Party};
use crate::import::limits;
use crate::people::blocked;
use crate::store::conversations;
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::Kind;
use crate::store::messages::{self, MessageRow};
use crate::when::When;

/// Messages that do not say whom they are with, and may be with someone who is kept out.
#[derive(Default)]
pub struct Undecided {
    /// They wait for the end of their file, which may be in any order.
    waiting: Vec<(Offer, Fingerprint)>,
    /// The conversations and references of the messages that were kept out because of their people.
    of_kept_out_people: HashSet<Fingerprint>,
}

impl Undecided {
    pub fn forget_file(&mut self) {
        self.waiting.clear();
    }
}

impl Saver<'_> {
    pub(super) fn message(&mut self, message: Message, mut context: Context) -> Result<()> {
        context.unsorted |= self.export_version == Some(1);
        let mut offer = Offer::new(self.item, message, context)?;
        self.find_her_in(&mut offer)?;
        if offer.context.names_may_change {
            self.note_time_in_file(offer.message.at);
        }
        if self.look_for_earlier_reading(&offer)? {
            return Ok(());
        }
        let mut known = self.look_for(&offer, &offer.message, false)?;
        if matches!(known, Known::New(_))
            && let Some(copy) = self.look_for_readdressed(&offer)?
        {
            if let Known::Stored(id) = copy {
                self.attach_again("message", id, &offer.message.attachments)?;
            }
            known = copy;
        }
        match known {
            Known::Stored(id) => self.already_there(id, &offer),
            Known::Erased => self.keep_out(&offer),
            Known::InAnotherGroup { twin, fingerprint } => self.hold_as_twin(offer, twin, fingerprint),
            Known::New(fingerprint) if self.is_undecided(&offer) => {
                self.undecided.waiting.push((offer, fingerprint));
                Ok(())
            }
            Known::New(fingerprint) => self.admit(&offer, fingerprint),
        }
    }

    /// True if that settles it.
    fn look_for_earlier_reading(&mut self, offer: &Offer) -> Result<bool> {
        let Some(earlier) = &offer.context.earlier else { return Ok(false) };
        match self.look_for(offer, &earlier.message, true)? {
            Known::Stored(id) => {
                self.already_there(id, offer)?;
                for piece in &earlier.split_off {
                    if let Known::Stored(id) = self.look_for(offer, piece, true)? {
                        self.refile(id, offer)?;
                    }
                }
            }
            Known::Erased => self.keep_out(offer)?,
            // In a table, only the earlier reading tells the same words in two groups apart.
            Known::New(fingerprint) if offer.message.group && offer.surface != "whatsapp" => {
                self.admit(offer, fingerprint)?;
            }
            Known::New(_) | Known::InAnotherGroup { .. } => return Ok(false),
        }
        Ok(true)
    }

    /// Looks for one reading of an offer in the store, and gives the stored message any file that it lacks.
    fn look_for(&mut self, offer: &Offer, message: &Message, is_earlier: bool) -> Result<Known> {
        let surface = offer.surface.as_str();
        let text = message.text.as_str();
        let fingerprint = if message.id.is_some() {
            self.fingerprint("message", message.id.as_deref(), &[&message.subject, text])?
        } else {
            // A name without its group, since a group can be renamed between exports.
            let who = |party: Option<&Party>| {
                let first = party.and_then(|party| party.identifiers(surface).into_iter().next());
                first.map(|it| it.alias.clone().filter(|_| it.is_name()).unwrap_or(it.value)).unwrap_or_default()
            };
            let from = who(message.from.as_ref());
            let to = who(message.to.first().filter(|_| !message.group && message.to.len() == 1));
            if let ("whatsapp", Some(When::Local(at))) = (surface, message.at) {
                limits::check_text(message.subject.len() + text.len())?;
                return self.look_for_whatsapp_message(offer, message, at, (&from, &to), is_earlier);
            }
            let at = message.at.map(String::from).unwrap_or_default();
            let files = message.attachments.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join("\n");
            self.fingerprint("message", None, &[surface, &at, &from, &to, &message.subject, text.trim(), &files])?
        };
        match fingerprint.find(self.db, "engagement_events")? {
            Some(id) => self.attach_again("message", id, &message.attachments).map(|()| Known::Stored(id)),
            None if self.blocks.has_fingerprint(fingerprint) => Ok(Known::Erased),
            None => Ok(Known::New(fingerprint)),
        }
    }

    pub(super) fn already_there(&mut self, id: i64, offer: &Offer) -> Result<()> {
        self.count_known("messages");
        self.readdressed.take(id, offer);
        self.sources.holds("engagement_events", id);
        self.refile(id, offer)?;
        self.fill_in_message(id, offer)?;
        if offer.context.names_may_change {
            self.take_names(id, offer)?;
        }
        // What the source has learnt since about its people could change a scheduled erasure, so that waits.
        if self.scheduled.is_pending() {
            return Ok(());
        }
        if !offer.context.same_as.is_empty()
            && let Some(ends) = self.ends(offer)?
            && let Some(party) = ends.other_side()
            && self.senders.stored(&offer.surface, party, None)?.is_some()
        {
            self.tie_other_side(offer, &ends)?;
        }
        self.note_names(offer)
    }

    fn keep_out(&mut self, offer: &Offer) -> Result<()> {
        self.count_kept_out("messages");
        if self.ends(offer)?.is_none() {
            self.undecided.of_kept_out_people.extend(offer.called().into_iter().chain(offer.conversation));
        }
        Ok(())
    }

    pub(super) fn admit(&mut self, offer: &Offer, fingerprint: Fingerprint) -> Result<()> {
        let message = &offer.message;
        let is_in_erased_scope = self.is_kept_out(Kind::Message, fingerprint, Some(&offer.surface), message.at);
        let Some(ends) = self.ends(offer)?.filter(|_| !is_in_erased_scope) else { return self.keep_out(offer) };
        let row = MessageRow {
            fingerprint,
            surface: offer.surface.clone(),
            at: message.at,
            subject: message.subject.clone(),
            text: offer.text_to_store(),
            filing: self.file_under(offer, &ends)?,
        };
        let id = messages::add(self.db, self.zone, &row)?;
        self.wrote("engagement_events", id);
        self.count_new("messages");
        self.readdressed.take(id, offer);
        message.attachments.iter().try_for_each(|attachment| self.attach("message", id, attachment))?;
        self.indexed.add(self.db, id, row.subject.len() + row.text.len(), self.keep)
    }

    fn is_undecided(&self, offer: &Offer) -> bool {
        !self.blocks.0.is_empty() && (self.is_hers_to_no_one(offer) || self.is_nameless_reply(offer))
    }

    fn is_hers_to_no_one(&self, offer: &Offer) -> bool {
        let message = &offer.message;
        let is_hers = || message.from.as_ref().is_none_or(|from| self.is_her(&offer.surface, from));
        offer.conversation.is_some() && message.to.is_empty() && !offer.is_in_group() && (message.outgoing || is_hers())
    }

    /// With no name, from or to an identifier that someone who is kept out shared.
    fn is_nameless_reply(&self, offer: &Offer) -> bool {
        let Message { from, to, .. } = &offer.message;
        let was_shared = |party: &Party| {
            party.name.is_none()
                && party.identifiers(&offer.surface).iter().any(|it| blocked::was_shared(&self.blocks, it))
        };
        offer.context.answers.is_some() && !offer.is_in_group() && to.len() < 2 && from.iter().chain(to).any(was_shared)
    }

    /// Call at the end of a file.
    pub(super) fn decide_waiting_messages(&mut self) -> Result<()> {
        let mut waiting = std::mem::take(&mut self.undecided.waiting);
        // An answer is later than what it answers.
        waiting.sort_by_key(|(offer, _)| offer.message.at.map(|at| at.instant(self.zone)));
        for (offer, fingerprint) in waiting {
            self.as_item(offer.item, |saver| saver.decide(offer, fingerprint))?;
        }
        Ok(())
    }

    fn decide(&mut self, mut offer: Offer, fingerprint: Fingerprint) -> Result<()> {
        // The file may have held it twice.
        if let Some(id) = fingerprint.find(self.db, "engagement_events")? {
            return self.already_there(id, &offer);
        }
        let is_theirs =
            |it: &Fingerprint| self.undecided.of_kept_out_people.contains(it) || self.blocks.has_fingerprint(*it);
        let answers_them = self.is_nameless_reply(&offer) && offer.answers().is_some_and(|it| is_theirs(&it));
        let their_chat = offer.conversation.filter(|it| self.is_hers_to_no_one(&offer) && is_theirs(it));
        let has_others = their_chat.map(|chat| conversations::has_others(self.db, chat)).transpose()?;
        if answers_them || has_others == Some(false) {
            self.count_kept_out("messages");
            self.undecided.of_kept_out_people.extend(offer.called());
            return Ok(());
        }
        // With one of its people left out, it must not pass for one-to-one with the other.
        offer.message.group |= has_others == Some(true);
        self.admit(&offer, fingerprint)
    }
}
