//! A stored message that comes again with other names. A phone writes what her address book said on the day of the
//! export, so each export adds to what is known, and whose a message is does not depend on which came first.

use std::collections::{BTreeMap, HashMap};

use super::Saver;
use super::offer::Offer;
use crate::error::Result;
use crate::import::item::Party;
use crate::people::agreement::Name;
use crate::people::naming::Said;
use crate::people::{Handle, Identifier};
use crate::store::messages::{self, Filing};
use crate::store::{conversations, standings};

/// What to do with a message that is stored under one handle and comes again with another party.
#[derive(Clone, Copy)]
enum Verdict {
    Stay,
    MoveTo(i64),
    /// Its number has come with two plainly different labels. This is the place of that dispute.
    InDispute(usize),
}

/// She renamed the contact, or the number has passed to someone else.
struct Dispute {
    surface: String,
    stored: i64,
    offered: Party,
    messages: Vec<i64>,
}

#[derive(Default)]
pub struct Renamed {
    /// For this file.
    verdicts: HashMap<(i64, Party), Verdict>,
    disputes: Vec<Dispute>,
    /// How many of them are from files that were saved.
    saved: usize,
}

impl Renamed {
    pub fn end_file(&mut self, is_saved: bool) {
        if !is_saved {
            self.disputes.truncate(self.saved);
        }
        self.saved = self.disputes.len();
        self.verdicts.clear();
    }
}

impl Saver<'_> {
    /// The caller has seen that no erasure is scheduled.
    pub(super) fn take_names(&mut self, id: i64, offer: &Offer) -> Result<()> {
        let Some(ends) = self.ends(offer)? else { return Ok(()) };
        let filing = messages::filing(self.db, id)?;
        let mut pairs = Vec::from_iter(filing.sender.zip(ends.from));
        // Several recipients may come in another order.
        if let ([stored], [offered]) = (&filing.recipients[..], &ends.to[..]) {
            pairs.push((*stored, *offered));
        }
        for (stored, party) in pairs {
            match self.verdict_on(&offer.surface, stored, party)? {
                Verdict::Stay => {}
                Verdict::MoveTo(handle) => self.move_to_chat_of(offer, id, stored, handle)?,
                Verdict::InDispute(place) => self.renamed.disputes[place].messages.push(id),
            }
        }
        Ok(())
    }

    fn verdict_on(&mut self, surface: &str, stored: i64, party: &Party) -> Result<Verdict> {
        let key = (stored, party.clone());
        if let Some(known) = self.renamed.verdicts.get(&key) {
            return Ok(*known);
        }
        let verdict = self.weigh(surface, stored, party)?;
        self.renamed.verdicts.insert(key, verdict);
        Ok(verdict)
    }

    /// It also stores any new name that is not in dispute.
    fn weigh(&mut self, surface: &str, stored: i64, party: &Party) -> Result<Verdict> {
        let Some((row, standing)) = standings::get(self.db, stored)? else { return Ok(Verdict::Stay) };
        let stored = Handle::from_row(row);
        let Some(offered) = party.identifiers(surface).into_iter().next() else { return Ok(Verdict::Stay) };
        let is_hers = stored.prospect.is_none() && standing.role.is_none() || self.is_her(surface, party);
        // Where she merged or split a handle, its messages stay where she put them.
        if is_hers || standing.pinned || offered.is_name() {
            return Ok(Verdict::Stay);
        }
        if stored.identifier.is_name() {
            return self.move_from_name(&stored.identifier, surface, party);
        }
        let is_same_line = offered.probes().iter().any(|probe| stored.identifier.keys().any(|key| key == probe));
        let Some(name) = party.name.as_deref().and_then(Name::read).filter(|_| is_same_line) else {
            return Ok(Verdict::Stay);
        };
        match stored.name.as_deref().and_then(Name::read) {
            Some(earlier) if earlier.agrees(&name) || offered.is_lasting_account() => {
                self.resolve(surface, party, None).map(|_| Verdict::Stay)
            }
            Some(_) => {
                let offered = party.clone();
                let dispute = Dispute { surface: surface.into(), stored: stored.id, offered, messages: Vec::new() };
                self.renamed.disputes.push(dispute);
                Ok(Verdict::InDispute(self.renamed.disputes.len() - 1))
            }
            None => self.move_to(surface, party),
        }
    }

    fn move_to(&mut self, surface: &str, party: &Party) -> Result<Verdict> {
        Ok(self.resolve(surface, party, None)?.map_or(Verdict::Stay, |resolved| Verdict::MoveTo(resolved.handle)))
    }

    /// For someone who was known by `name` alone. They keep it if the party has none.
    fn move_from_name(&mut self, name: &Identifier, surface: &str, party: &Party) -> Result<Verdict> {
        if party.name.is_some() {
            return self.move_to(surface, party);
        }
        let named = Party { name: Some(name.written.clone()), ..party.clone() };
        let verdict = self.move_to(surface, &named)?;
        self.senders.note_name(surface, &named, Said::ItIsHerLabel)?;
        Ok(verdict)
    }

    /// A chat that was known by a name alone may now be known by its number.
    fn move_to_chat_of(&mut self, offer: &Offer, id: i64, old: i64, new: i64) -> Result<()> {
        let mut filing = messages::filing(self.db, id)?;
        let left = filing.conversation;
        if let Some(fingerprint) = offer.conversation.filter(|_| !offer.is_in_group()) {
            filing.conversation = Some(self.find_or_add_conversation(&offer.surface, fingerprint, false)?);
        }
        let left = left.filter(|left| filing.conversation != Some(*left));
        self.swap_handle(id, filing, old, new)?;
        let Some(left) = left else { return Ok(()) };
        if conversations::remove_if_empty(self.db, left)? {
            self.filed.forget_conversation(left);
            self.refiled_in_file.leave(old);
            self.hand_on_prospect(old, new)?;
        }
        Ok(())
    }

    /// So that they keep their id, and all that was remembered of them.
    fn hand_on_prospect(&mut self, old: i64, new: i64) -> Result<()> {
        let prospect_of = |handle| standings::get(self.db, handle).map(|found| found.and_then(|(row, _)| row.prospect));
        match (prospect_of(old)?, prospect_of(new)?) {
            (Some(prospect), None) if new > self.newest.handle => standings::place(self.db, new, Some(prospect), None)?,
            _ => self.refiled_in_file.replace(old, new),
        }
        Ok(())
    }

    fn swap_handle(&mut self, id: i64, mut filing: Filing, old: i64, new: i64) -> Result<()> {
        for handle in filing.sender.iter_mut().chain(&mut filing.recipients).filter(|handle| **handle == old) {
            *handle = new;
        }
        messages::refile(self.db, id, &filing)?;
        let Some(conversation) = filing.conversation else { return Ok(()) };
        filing.handles().try_for_each(|handle| conversations::add_participant(self.db, conversation, handle))
    }

    /// Call once every file is read. A message belongs under the label of the older export, which is the one whose
    /// messages end first. So a number's new holder is not given the last one's.
    pub(super) fn settle_disputes(&mut self) -> Result<()> {
        for Dispute { surface, stored, offered, messages } in merged(std::mem::take(&mut self.renamed.disputes)) {
            let their_own = self.senders.stored(&surface, &offered, None)?.map(|(handle, _)| handle.id);
            let under_offered = their_own.map_or(Ok(None), |handle| messages::latest_with(self.db, handle))?;
            let offered_end = messages::latest_among(self.db, &messages)?.max(under_offered);
            if messages::latest_with(self.db, stored)? <= offered_end {
                continue;
            }
            let Some(older) = self.resolve(&surface, &offered, None)? else { continue };
            self.senders.note_name(&surface, &offered, Said::ItIsHerLabel)?;
            for id in messages {
                self.swap_handle(id, messages::filing(self.db, id)?, stored, older.handle)?;
            }
        }
        Ok(())
    }
}

/// One export may be many files.
fn merged(disputes: Vec<Dispute>) -> impl Iterator<Item = Dispute> {
    let mut all: BTreeMap<(i64, Option<String>), Dispute> = BTreeMap::new();
    for mut dispute in disputes {
        let key = (dispute.stored, dispute.offered.name.clone());
        dispute.messages.extend(all.remove(&key).into_iter().flat_map(|earlier| earlier.messages));
        all.insert(key, dispute);
    }
    all.into_values()
}
