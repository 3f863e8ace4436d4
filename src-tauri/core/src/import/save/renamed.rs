//! A stored message that comes again with other names. A phone writes what her address book said on the day of the
//! export, so each export adds to what is known. A message only ever moves between handles of one number or account.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use super::Saver;
use super::offer::Offer;
use crate::error::Result;
use crate::import::item::Party;
use crate::people::Handle;
use crate::people::agreement::Name;
use crate::people::naming::Said;
use crate::store::{conversations, messages, standings};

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
                Verdict::MoveTo(handle) => self.swap_handle(id, stored, handle)?,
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
        let is_hers = standing.is_hers(stored.prospect) || self.is_her(surface, party);
        // Where she merged or split a handle, its messages stay where she put them.
        if is_hers || standing.pinned || offered.is_name() {
            return Ok(Verdict::Stay);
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
            None => self.give_name(&stored, surface, party),
        }
    }

    fn give_name(&mut self, nameless: &Handle, surface: &str, party: &Party) -> Result<Verdict> {
        let is_new = self.senders.stored(surface, party, None)?.is_none();
        let Some(named) = self.resolve(surface, party, None)? else { return Ok(Verdict::Stay) };
        // So they keep their id, and what was remembered or reported of them, even if the number turns out to be shared.
        if is_new && nameless.prospect.is_some() {
            standings::place(self.db, named.handle, nameless.prospect, None)?;
            self.senders.changed.extend(nameless.prospect);
        }
        Ok(Verdict::MoveTo(named.handle))
    }

    fn swap_handle(&mut self, id: i64, old: i64, new: i64) -> Result<()> {
        let mut filing = messages::filing(self.db, id)?;
        for handle in filing.sender.iter_mut().chain(&mut filing.recipients).filter(|handle| **handle == old) {
            *handle = new;
        }
        messages::refile(self.db, id, &filing)?;
        filing.conversation.map_or(Ok(()), |conversation| conversations::add_participant(self.db, conversation, new))
    }

    /// Call once every file is read. A message belongs under the label of the oldest export that has it, so that a
    /// number's new holder is not given the last one's. `newest_message` is from before the import.
    pub(super) fn settle_disputes(&mut self, newest_message: i64) -> Result<()> {
        let mut won = Vec::new();
        for dispute in merged(std::mem::take(&mut self.renamed.disputes)) {
            won.extend(self.end_if_older(&dispute, newest_message)?.map(|end| (end, dispute)));
        }
        // The oldest has the last word.
        won.sort_by_key(|(end, _)| Reverse(*end));
        let mut moved_to = HashMap::new();
        for (_, Dispute { surface, stored, offered, messages }) in won {
            let Some(older) = self.resolve(&surface, &offered, None)? else { continue };
            self.senders.note_name(&surface, &offered, Said::ItIsHerLabel)?;
            for id in messages {
                let current = moved_to.insert((id, stored), older.handle).unwrap_or(stored);
                self.swap_handle(id, current, older.handle)?;
            }
        }
        Ok(())
    }

    /// When the offered label's messages end, if that is before the stored label's do. `None` too if the store had the
    /// offered label up to there already, so that an export which comes a second time moves nothing.
    fn end_if_older(&self, dispute: &Dispute, newest_message: i64) -> Result<Option<i64>> {
        let offered = self.senders.stored(&dispute.surface, &dispute.offered, None)?.map(|(handle, _)| handle.id);
        let latest = |handle: Option<i64>, up_to: i64| {
            handle.map_or(Ok(None), |handle| messages::latest_with(self.db, handle, up_to))
        };
        let disputed_end = messages::latest_among(self.db, &dispute.messages)?;
        let is_news = latest(offered, newest_message)? < disputed_end;
        let end = disputed_end.max(latest(offered, i64::MAX)?);
        let is_older = end < latest(Some(dispute.stored), i64::MAX)?;
        Ok(end.filter(|_| is_news && is_older))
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
