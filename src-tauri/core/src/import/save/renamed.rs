//! A stored message that comes again with other names. A phone writes what her address book said on the day of the
//! export, so each export adds to what is known. A message only ever moves between handles of one number or account.

use std::collections::HashMap;

use super::Saver;
use super::offer::Offer;
use crate::error::Result;
use crate::import::item::Party;
use crate::import::reader::Sink;
use crate::people::Handle;
use crate::people::agreement::Name;
use crate::store::{conversations, messages, standings};

/// A name could change whom a scheduled erasure takes.
pub const NAMES_WAIT: &str = "It has other names on messages that are already here, which may be someone else's. No \
                              name changes while an erasure is scheduled. If that erasure is of someone in this file, \
                              revert it. Import the file again once none is scheduled.";

/// What to do with a message that is stored under one handle and comes again with another party.
#[derive(Clone, Copy)]
enum Verdict {
    Stay,
    MoveTo(i64),
    /// Its number has come with two plainly different labels. This is the place of that dispute.
    InDispute(usize),
}

/// The verdicts of one file.
#[derive(Default)]
pub struct Renamed(HashMap<(i64, Party), Verdict>);

impl Saver<'_> {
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
                Verdict::InDispute(place) => self.disputes.add_message(place, id),
            }
        }
        Ok(())
    }

    fn verdict_on(&mut self, surface: &str, stored: i64, party: &Party) -> Result<Verdict> {
        let key = (stored, party.clone());
        if let Some(known) = self.renamed.0.get(&key) {
            return Ok(*known);
        }
        let verdict = self.weigh(surface, stored, party)?;
        self.renamed.0.insert(key, verdict);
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
        let must_wait = self.scheduled.is_pending();
        match stored.name.as_deref().and_then(Name::read) {
            Some(earlier) if earlier.agrees(&name) || offered.is_lasting_account() => {
                if !must_wait {
                    self.resolve(surface, party, None)?;
                }
                Ok(Verdict::Stay)
            }
            Some(_) => Ok(Verdict::InDispute(self.disputes.open(surface, stored, party))),
            None if must_wait => {
                self.note(NAMES_WAIT.into());
                Ok(Verdict::Stay)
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

    pub(super) fn swap_handle(&mut self, id: i64, old: i64, new: i64) -> Result<()> {
        let mut filing = messages::filing(self.db, id)?;
        for handle in filing.sender.iter_mut().chain(&mut filing.recipients).filter(|handle| **handle == old) {
            *handle = new;
        }
        messages::refile(self.db, id, &filing)?;
        filing.conversation.map_or(Ok(()), |conversation| conversations::add_participant(self.db, conversation, new))
    }
}
