//! The handles of one import's senders and recipients. It records what the sources say, and `who` then decides.

use std::collections::{BTreeSet, HashMap, HashSet};

use rusqlite::Connection;

use super::handles::{self, Which, row_for};
use super::identifier::Identifier;
use super::naming::{Naming, Said};
use super::own::{self, Me};
use super::party::Party;
use super::who::{self, Unsettled};
use crate::clock::Time;
use crate::error::Result;
use crate::store::fingerprint::Fingerprint;
use crate::store::handles::HandleRow;
use crate::store::prospects;
use crate::store::standings::{self, Role, StandingRow};

/// A party's handle on one surface.
#[derive(Clone, Copy, PartialEq)]
pub struct Resolved {
    pub handle: i64,
    pub is_own: bool,
}

/// How far an import had come, to go back to if a file fails.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    touched: usize,
    provisional: usize,
}

pub struct Senders<'a> {
    db: &'a Connection,
    now: Time,
    me: Me,
    /// By surface, party and the handle in Reply-To.
    resolved: HashMap<(String, Party, Option<i64>), Option<Resolved>>,
    tied: HashSet<(i64, i64)>,
    have_sent: HashSet<i64>,
    naming: Naming,
    /// The handles around which evidence has changed.
    touched: Vec<i64>,
    provisional: Vec<i64>,
    /// How much of those two has been settled.
    settled: Mark,
    /// The prospects whose handles have changed.
    pub changed: BTreeSet<i64>,
}

impl<'a> Senders<'a> {
    pub fn new(db: &'a Connection, now: Time) -> Result<Self> {
        Ok(Self {
            db,
            now,
            me: Me::load(db)?,
            resolved: HashMap::new(),
            tied: HashSet::new(),
            have_sent: HashSet::new(),
            naming: Naming::new(db)?,
            touched: Vec::new(),
            provisional: Vec::new(),
            settled: Mark::default(),
            changed: BTreeSet::new(),
        })
    }

    /// What has been recorded, and what of it has been settled.
    pub fn marks(&self) -> (Mark, Mark) {
        (Mark { touched: self.touched.len(), provisional: self.provisional.len() }, self.settled)
    }

    /// Call when the rows written since [`Self::marks`] were rolled back.
    pub fn go_back(&mut self, (recorded, settled): (Mark, Mark)) -> Result<()> {
        self.touched.truncate(recorded.touched);
        self.provisional.truncate(recorded.provisional);
        self.settled = settled;
        self.tied.clear();
        self.have_sent.clear();
        self.naming.go_back(self.db)?;
        self.read_own()
    }

    /// Call when her handles have changed.
    pub fn read_own(&mut self) -> Result<()> {
        self.resolved.clear();
        self.me.read_store(self.db)
    }

    /// The user says that this name, number, address or handle is hers.
    pub fn she_says_she_is(&mut self, text: &str) -> Result<()> {
        // Also if it looks like a number, since an account's id can be all digits.
        self.me.add_name(text);
        if let Some(identifier) = Identifier::guess(text) {
            self.learn_own(&identifier)?;
            return self.add_own(None, identifier, None, self.now).map(drop);
        }
        let mut hers = handles::all(self.db, Which::NamesAndAccounts)?;
        hers.retain(|handle| self.me.was_told(&handle.identifier));
        self.claim(&hers.iter().map(|handle| handle.id).collect::<Vec<_>>())
    }

    /// A source says so. That is kept only with the source's own handles, and so goes with its surface.
    pub fn source_says_she_is(&mut self, party: &Party) -> Result<()> {
        let phone = party.phone.as_deref().and_then(Identifier::phone);
        let email = party.email.as_deref().and_then(Identifier::email);
        let name = party.name.as_deref().filter(|_| phone.is_none() && email.is_none());
        if let Some(name) = party.handle.as_deref().or(name) {
            self.me.add_name(name);
        }
        self.resolved.clear();
        phone.iter().chain(&email).try_for_each(|identifier| self.learn_own(identifier))
    }

    /// It has been worked out, and so gives way to whatever she has said.
    pub fn she_seems_to_be(&mut self, identifier: &Identifier) -> Result<()> {
        if let Some(handles) = own::unless_denied(self.db, identifier)? {
            self.claim(&handles)?;
            self.me.add_stored(identifier);
        }
        Ok(())
    }

    /// Gives the handle if it is new.
    pub fn add_own(
        &mut self,
        surface: Option<String>,
        identifier: Identifier,
        name: Option<String>,
        at: Time,
    ) -> Result<Option<i64>> {
        let added = own::add_handle(self.db, surface, identifier.clone(), name, at)?;
        if added.is_some() {
            self.me.add_stored(&identifier);
        }
        Ok(added)
    }

    /// This identifier is hers, and no other that is written like it.
    pub fn learn_own(&mut self, identifier: &Identifier) -> Result<()> {
        self.me.add_identifier(identifier);
        let holders = handles::standing_with(self.db, identifier)?;
        self.claim(&holders.iter().map(|(handle, _)| handle.id).collect::<Vec<_>>())
    }

    fn claim(&mut self, handles: &[i64]) -> Result<()> {
        if !handles.is_empty() {
            self.changed.extend(own::claim(self.db, handles)?);
            self.resolved.clear();
            for id in handles {
                let claimed = handles::all(self.db, Which::Id(*id))?;
                claimed.iter().filter(|it| it.card.is_none()).for_each(|it| self.me.add_stored(&it.identifier));
            }
        }
        Ok(())
    }

    pub fn is_own(&self, identifier: &Identifier) -> bool {
        self.me.has(identifier)
    }

    /// The handle of the party's surest identifier, if it is stored.
    pub fn stored(&self, surface: &str, party: &Party, behalf: Option<i64>) -> Result<Option<StandingRow>> {
        let Some(surest) = party.identifiers(surface).into_iter().next() else { return Ok(None) };
        standings::exactly(self.db, &row_for(surface, party, &surest), behalf)
    }

    /// Stores a handle for each of the party's identifiers, and gives the surest. `None` if nothing identifies them.
    /// `behalf` is the handle that their mail gives in Reply-To.
    pub fn resolve(&mut self, surface: &str, party: &Party, behalf: Option<i64>) -> Result<Option<Resolved>> {
        let key = (surface.to_owned(), party.clone(), behalf);
        if let Some(known) = self.resolved.get(&key) {
            return Ok(*known);
        }
        let identifiers = party.identifiers(surface);
        let is_hers = identifiers.iter().any(|identifier| self.me.has(identifier));
        let mut surest: Option<Resolved> = None;
        for identifier in &identifiers {
            let row = row_for(surface, party, identifier);
            let behalf = behalf.filter(|_| surest.is_none());
            let is_hers = surest.map_or(is_hers, |surest| surest.is_own) || self.me.has(identifier);
            let found = self.find_or_add(&row, identifier, behalf, is_hers)?;
            let first = *surest.get_or_insert(found);
            self.tie(first, found)?;
        }
        self.resolved.insert(key, surest);
        Ok(surest)
    }

    fn find_or_add(
        &mut self,
        row: &HandleRow,
        identifier: &Identifier,
        behalf: Option<i64>,
        is_hers: bool,
    ) -> Result<Resolved> {
        if let Some((stored, standing)) = standings::exactly(self.db, row, behalf)? {
            let is_own = standing.is_hers(stored.prospect);
            let is_claimed = !is_own && self.me.was_told(identifier);
            if is_claimed {
                self.claim(&[stored.id])?;
            }
            return Ok(Resolved { handle: stored.id, is_own: is_own || is_claimed });
        }
        // It is nobody's until it is settled.
        let handle = standings::add(self.db, row, (!is_hers).then_some(Role::Nobody), behalf, self.now)?;
        if is_hers {
            self.me.add_stored(identifier);
        } else {
            self.touch(handle);
        }
        Ok(Resolved { handle, is_own: is_hers })
    }

    /// A source says that these are one person's.
    pub fn tie(&mut self, one: Resolved, other: Resolved) -> Result<()> {
        let is_news = one != other && !one.is_own && !other.is_own && self.tied.insert((one.handle, other.handle));
        if is_news && standings::tie(self.db, one.handle, other.handle)? {
            self.touch(one.handle);
        }
        Ok(())
    }

    /// A source says whose word the party's name is. It makes no handle.
    pub fn note_name(&mut self, surface: &str, party: &Party, said: Said) -> Result<()> {
        self.touched.extend(self.naming.note(self.db, surface, party, said)?);
        Ok(())
    }

    /// Call before a message from this handle is stored. A name counts for more once a sender has given it.
    pub fn note_sender(&mut self, sender: Resolved) -> Result<()> {
        if !sender.is_own
            && self.have_sent.insert(sender.handle)
            && standings::is_only_written_to(self.db, sender.handle)?
        {
            self.touch(sender.handle);
        }
        Ok(())
    }

    /// Notes that the evidence around a handle has changed.
    pub fn touch(&mut self, handle: i64) {
        self.touched.push(handle);
    }

    /// Someone to hold a new card until it is settled whom that is for.
    pub fn provisional_prospect(&mut self) -> Result<i64> {
        let id = prospects::add(self.db, Fingerprint::random()?)?;
        self.provisional.push(id);
        Ok(id)
    }

    pub fn has_provisional_prospects(&self) -> bool {
        self.provisional.len() > self.settled.provisional
    }

    /// Decides who everyone met so far is. Gives the number of new cards that are for someone who was there.
    pub fn settle(&mut self) -> Result<i64> {
        let unsettled = Unsettled {
            handles: &self.touched[self.settled.touched..],
            provisional: &self.provisional[self.settled.provisional..],
            loosened: &[],
        };
        let settled = who::settle(self.db, &self.me, &unsettled)?;
        self.changed.extend(settled.changed);
        self.settled = self.marks().0;
        Ok(settled.cards_joined)
    }
}
