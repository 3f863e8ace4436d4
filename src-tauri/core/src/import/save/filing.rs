//! Filing a message under its handles and its conversation.

use std::collections::{HashMap, HashSet};

use super::Saver;
use super::ends::Ends;
use super::offer::{self, Offer};
use crate::error::Result;
use crate::import::context::Conversation;
use crate::import::item::Party;
use crate::people::naming::Said;
use crate::people::senders::Resolved;
use crate::store::fingerprint::Fingerprint;
use crate::store::messages::Filing;
use crate::store::{conversations, standings};

/// What this import has written already.
#[derive(Default)]
pub struct Filed {
    conversations: HashMap<Fingerprint, i64>,
    named: HashSet<i64>,
    loose: HashSet<i64>,
    participants: HashSet<(i64, i64)>,
    unsorted_handles: HashSet<i64>,
}

impl Saver<'_> {
    pub(super) fn file_under(&mut self, offer: &Offer, ends: &Ends) -> Result<Filing> {
        let surface = offer.surface.as_str();
        let behalf = ends.reply_to.map_or(Ok(None), |party| self.resolve(surface, party, None))?;
        let behalf = behalf.map(|party| party.handle);
        let sender = ends.from.map_or(Ok(None), |from| self.resolve(surface, from, behalf))?;
        let mut to = Vec::new();
        for party in &ends.to {
            to.extend(self.resolve(surface, party, None)?.filter(|handle| !to.contains(handle)));
        }
        self.tie_other_side(offer, ends)?;

        let everyone: Vec<Resolved> = sender.iter().chain(&to).copied().collect();
        self.strangers.see(offer, ends, &everyone);
        let is_in_group = offer.is_in_group();
        if !ends.outgoing
            && (!to.is_empty() || is_in_group && surface == "whatsapp")
            && !everyone.iter().any(|party| party.is_own)
        {
            for party in &everyone {
                *self.met_without_her.entry(party.handle).or_default() += 1;
            }
        }
        if offer.context.unsorted {
            for party in everyone.iter().filter(|party| self.filed.unsorted_handles.insert(party.handle)) {
                standings::mark_unsorted(self.db, party.handle)?;
            }
        } else if let Some(sender) = sender.filter(|_| surface == "mail") {
            self.senders.note_sender(sender)?;
        }

        let conversation = self.conversation(offer, ends, &everyone)?;
        self.note_names(offer)?;
        // In mail, a line with no recipient may turn out to be hers only when she says which address is.
        let may_be_hers = sender.is_none_or(|sender| sender.is_own) || surface == "mail";
        if let Some(id) = conversation.filter(|_| to.is_empty() && !is_in_group && may_be_hers)
            && self.filed.loose.insert(id)
        {
            conversations::mark_loose(self.db, id)?;
        }
        Ok(Filing {
            outgoing: ends.outgoing,
            // With an erased recipient left out, what remains must not pass for one-to-one.
            in_group: is_in_group || ends.lost_a_recipient,
            sender: sender.map(|party| party.handle),
            recipients: to.iter().map(|party| party.handle).collect(),
            conversation,
            reference: offer.reference(),
            answers: offer.answers(),
            sorted: !offer.context.unsorted,
        })
    }

    /// Call once its handles are stored.
    pub(super) fn note_names(&mut self, offer: &Offer) -> Result<()> {
        let Offer { surface, message, context, .. } = offer;
        // An export says in lines of their own which names are her labels.
        if self.export_version.is_some() {
            return Ok(());
        }
        let people = message.from.iter().chain(&message.to).chain(&context.same_as);
        for party in people.filter(|party| !context.labelled.contains(party)) {
            self.senders.note_name(surface, party, Said::TheyGaveIt)?;
        }
        context.labelled.iter().try_for_each(|party| self.senders.note_name(surface, party, Said::ItIsHerLabel))
    }

    pub(super) fn tie_other_side(&mut self, offer: &Offer, ends: &Ends) -> Result<()> {
        match ends.other_side().filter(|_| !offer.context.same_as.is_empty()) {
            Some(party) => self.tie(&offer.surface, [party].into_iter().chain(&offer.context.same_as)),
            None => Ok(()),
        }
    }

    /// The one that the source gives or else, for a message among several people, that of just those people.
    fn conversation(&mut self, offer: &Offer, ends: &Ends, everyone: &[Resolved]) -> Result<Option<i64>> {
        let surface = offer.surface.as_str();
        let given = offer.context.conversation.as_ref().zip(offer.conversation);
        let is_among_several = ends.to.len() > 1 && everyone.iter().filter(|party| !party.is_own).count() > 1;
        let (fingerprint, is_group) = match given {
            Some((conversation, fingerprint)) => (fingerprint, conversation.group),
            None if offer.context.unsorted || everyone.is_empty() => return Ok(None),
            None if offer.is_in_group() || is_among_several => (of_just_these(surface, ends), true),
            None => return Ok(None),
        };
        let id = self.find_or_add_conversation(surface, fingerprint, is_group)?;

        let mut participants = Vec::new();
        if let Some((conversation, _)) = given {
            self.name_group(surface, id, conversation)?;
            for party in &conversation.participants {
                if !self.is_blocked(surface, party) {
                    participants.extend(self.resolve(surface, party, None)?);
                }
            }
        }
        for party in participants.iter().chain(everyone) {
            if self.filed.participants.insert((id, party.handle)) {
                conversations::add_participant(self.db, id, party.handle)?;
            }
        }
        Ok(Some(id))
    }

    fn find_or_add_conversation(&mut self, surface: &str, fingerprint: Fingerprint, is_group: bool) -> Result<i64> {
        if let Some(id) = self.filed.conversations.get(&fingerprint) {
            return Ok(*id);
        }
        let id = match fingerprint.find(self.db, "conversations")? {
            Some(id) => id,
            None => conversations::add(self.db, fingerprint, surface, is_group)?,
        };
        self.filed.conversations.insert(fingerprint, id);
        Ok(id)
    }

    pub(super) fn name_stored_group(&mut self, surface: &str, conversation: &Conversation) -> Result<()> {
        let Some(fingerprint) = offer::fingerprint_of(surface, conversation) else { return Ok(()) };
        match fingerprint.find(self.db, "conversations")? {
            Some(id) => self.name_group(surface, id, conversation),
            None => Ok(()),
        }
    }

    fn name_group(&mut self, surface: &str, id: i64, conversation: &Conversation) -> Result<()> {
        if let Some(name) = conversation.name.as_deref().filter(|name| !name.trim().is_empty())
            && self.filed.named.insert(id)
            && !self.erased_names.has(surface, name)
        {
            conversations::name(self.db, id, name)?;
        }
        Ok(())
    }
}

fn of_just_these(surface: &str, ends: &Ends) -> Fingerprint {
    let surest = |party: &Party| party.identifiers(surface).into_iter().next().map(|identifier| identifier.value);
    let mut values: Vec<String> = ends.from.into_iter().chain(ends.to.iter().copied()).filter_map(surest).collect();
    values.sort_unstable();
    values.dedup();
    Fingerprint::of(["conversation among", surface].into_iter().chain(values.iter().map(String::as_str)))
}
