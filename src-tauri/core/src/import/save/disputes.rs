//! Messages that have come under two plainly different labels: she renamed the contact, or the number has passed to
//! someone else. Each belongs under the label of the oldest export that has it, so that a number's new holder is not
//! given the last one's.
//!
//! An export does not say when it was made, so its age is judged by where its messages end.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use super::Saver;
use super::renamed::NAMES_WAIT;
use crate::error::Result;
use crate::import::item::Party;
use crate::people::agreement::Name;
use crate::people::naming::Said;
use crate::people::{Handle, handles};
use crate::store::messages;
use crate::when::When;

/// In milliseconds. `None` is before any time.
type End = Option<i64>;

struct Dispute {
    surface: String,
    stored: Handle,
    offered: Party,
    messages: Vec<i64>,
    /// The file that offers the label, and its latest message with anyone. Both are known once it has been read.
    file: String,
    end_of_file: End,
}

#[derive(Default)]
pub struct Disputes {
    all: Vec<Dispute>,
    /// How many of them are from files that were saved.
    saved: usize,
    end_of_file: End,
}

impl Disputes {
    /// Gives its place.
    pub fn open(&mut self, surface: &str, stored: Handle, offered: &Party) -> usize {
        self.all.push(Dispute {
            surface: surface.into(),
            stored,
            offered: offered.clone(),
            messages: Vec::new(),
            file: String::new(),
            end_of_file: None,
        });
        self.all.len() - 1
    }

    pub fn add_message(&mut self, place: usize, id: i64) {
        self.all[place].messages.push(id);
    }

    pub fn end_file(&mut self, file: &str, is_saved: bool) {
        if !is_saved {
            self.all.truncate(self.saved);
        }
        for dispute in &mut self.all[self.saved..] {
            dispute.file = file.into();
            dispute.end_of_file = self.end_of_file;
        }
        self.saved = self.all.len();
        self.end_of_file = None;
    }

    /// One for each stored handle and offered label, since one export may be many files.
    fn take_merged(&mut self) -> Vec<Dispute> {
        let mut merged: BTreeMap<(i64, Option<String>), Dispute> = BTreeMap::new();
        for mut dispute in std::mem::take(&mut self.all) {
            let key = (dispute.stored.id, dispute.offered.name.clone());
            if let Some(earlier) = merged.remove(&key) {
                dispute.messages.extend(earlier.messages);
                dispute.end_of_file = dispute.end_of_file.min(earlier.end_of_file);
            }
            merged.insert(key, dispute);
        }
        merged.into_values().collect()
    }
}

impl Saver<'_> {
    /// Call for each message of a source whose names may change, whether it is new or not.
    pub(super) fn note_time_in_file(&mut self, at: Option<When>) {
        // A phone with a wrong clock must not make its export the newest of all.
        let at = at.map(|at| at.instant(self.zone)).filter(|at| *at <= self.now);
        self.disputes.end_of_file = self.disputes.end_of_file.max(at.map(|at| at.timestamp_millis()));
    }

    /// Call once every file is read. `newest_message` is from before the import.
    pub(super) fn settle_disputes(&mut self, newest_message: i64) -> Result<()> {
        let mut won = Vec::new();
        for dispute in self.disputes.take_merged() {
            won.extend(self.end_if_older(&dispute, newest_message)?.map(|end| (end, dispute)));
        }
        if self.scheduled.is_pending() {
            won.iter().for_each(|(_, dispute)| self.summary.add_note(&dispute.file, NAMES_WAIT));
            return Ok(());
        }
        // The oldest has the last word.
        won.sort_by_key(|(end, _)| Reverse(*end));
        let mut moved_to = HashMap::new();
        for (_, Dispute { surface, stored, offered, messages, .. }) in won {
            let Some(older) = self.resolve(&surface, &offered, None)? else { continue };
            self.senders.note_name(&surface, &offered, Said::ItIsHerLabel)?;
            for id in messages {
                let current = moved_to.insert((id, stored.id), older.handle).unwrap_or(stored.id);
                self.swap_handle(id, current, older.handle)?;
            }
        }
        Ok(())
    }

    /// When the offered label's messages end, if that is before the stored label's do. `None` too if the store had the
    /// offered label up to there already, so that an export which comes a second time moves nothing.
    fn end_if_older(&self, dispute: &Dispute, newest_message: i64) -> Result<End> {
        // The newest export may end early on one number, where she has deleted the last texts.
        if dispute.end_of_file >= messages::latest_on(self.db, &dispute.surface, self.now)? {
            return Ok(None);
        }
        let stored = self.handles_called(dispute, &dispute.stored.name, &dispute.offered.name)?;
        let offered = self.handles_called(dispute, &dispute.offered.name, &dispute.stored.name)?;
        let disputed_end = messages::latest_among(self.db, &dispute.messages)?;
        let is_news = messages::latest_with(self.db, &offered, newest_message)? < disputed_end;
        let end = disputed_end.max(messages::latest_with(self.db, &offered, i64::MAX)?);
        let is_older = end < messages::latest_with(self.db, &stored, i64::MAX)?;
        Ok(end.filter(|_| is_news && is_older))
    }

    /// The surface's handles for the number in dispute, however it is written, that go by `label` and not by `rival`.
    fn handles_called(&self, dispute: &Dispute, label: &Option<String>, rival: &Option<String>) -> Result<Vec<i64>> {
        let read = |name: &Option<String>| name.as_deref().and_then(Name::read);
        let agree = |one, other| read(one).zip(read(other)).is_some_and(|(one, other)| one.agrees(&other));
        // Those that this import has made are nobody's until it has settled who is who.
        let on_number = handles::standing_with(self.db, &dispute.stored.identifier)?;
        let on_surface = on_number.iter().map(|(handle, _)| handle).filter(|it| it.is_seen_on(Some(&dispute.surface)));
        let called = on_surface.filter(|handle| agree(&handle.name, label) && !agree(&handle.name, rival));
        Ok(called.map(|handle| handle.id).collect())
    }
}
