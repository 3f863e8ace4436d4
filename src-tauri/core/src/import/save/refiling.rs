//! Correcting whose a message is that format 1 filed by identifier alone, when its source is imported again.

use std::collections::{BTreeMap, BTreeSet};

use super::Saver;
use super::offer::Offer;
use crate::error::Result;
use crate::import::reader::Sink;
use crate::people::Handle;
use crate::people::agreement::Name;
use crate::store::kind::Kind;
use crate::store::standings::{self, Standing};
use crate::store::{messages, prospects};

pub const LEFT_ALONE: &str = "Messages that the scheduled erasure reaches were left as its preview showed them.";

#[derive(Default)]
pub struct Refiled {
    /// The handles that messages were under.
    left: BTreeSet<i64>,
    /// Each of those with a handle that took its place in a message.
    replaced: BTreeSet<(i64, i64)>,
}

impl Refiled {
    pub fn leave(&mut self, handle: i64) {
        self.left.insert(handle);
    }

    pub fn take_on(&mut self, file: Self) {
        self.left.extend(file.left);
        self.replaced.extend(file.replaced);
    }
}

impl Saver<'_> {
    pub(super) fn refile(&mut self, id: i64, offer: &Offer) -> Result<()> {
        if offer.context.unsorted || messages::is_sorted(self.db, id)? {
            return Ok(());
        }
        let before = messages::filing(self.db, id)?;
        if self.scheduled.held("engagement_events", id) || before.handles().any(|it| self.scheduled.held("handles", it))
        {
            self.note(LEFT_ALONE.into());
            return Ok(());
        }
        let Some(ends) = self.ends(offer)? else { return Ok(()) };
        let after = self.file_under(offer, &ends)?;
        messages::refile(self.db, id, &after)?;
        self.wrote("engagement_events", id);
        if offer.context.reacts_to.is_some() {
            messages::set_text(self.db, id, &offer.text_to_store())?;
            self.changed.insert((Kind::Message, id));
        }

        let refiled = &mut self.refiled_in_file;
        refiled.left.extend(before.handles());
        refiled.replaced.extend(before.sender.zip(after.sender));
        if before.recipients.len() == after.recipients.len() {
            refiled.replaced.extend(before.recipients.into_iter().zip(after.recipients));
        }
        Ok(())
    }

    /// Call before settling. Removes the handles that are left with nothing, and gives their prospects, each with
    /// the handle that now stands for them if one does.
    pub(super) fn retire_handles(&mut self) -> Result<BTreeMap<i64, Option<i64>>> {
        let Refiled { left, replaced } = std::mem::take(&mut self.refiled);
        let mut successors: BTreeMap<i64, Option<i64>> = BTreeMap::new();
        for (old, new) in replaced.into_iter().filter(|(old, new)| old != new) {
            let Some((old, was)) = standings::get(self.db, old)? else { continue };
            let Some((new, is)) = self.speaking_for(new)? else { continue };
            let old = Handle::from_row(old);
            let Some(prospect) = old.prospect.filter(|_| is_same_sender(&old, &new)) else { continue };
            successors.entry(prospect).or_insert(Some(new.id));
            // Where she merged or split a handle, its messages stay where she put them.
            let is_hers = is.is_hers(new.prospect);
            if was.pinned && !is.pinned && !is_hers && new.id > self.newest.handle {
                standings::place(self.db, new.id, Some(prospect), None)?;
                standings::pin(self.db, new.id)?;
                self.senders.changed.insert(prospect);
            }
        }
        for id in left {
            let Some((handle, _)) = standings::get(self.db, id)? else { continue };
            standings::mark_sorted(self.db, id)?;
            let Some(prospect) = handle.prospect else { continue };
            if standings::remove_if_unused(self.db, id)? {
                successors.entry(prospect).or_default();
                self.senders.changed.insert(prospect);
            }
            standings::of_prospect(self.db, prospect)?
                .iter()
                .take(1)
                .for_each(|(other, _)| self.senders.touch(other.id));
        }
        Ok(successors)
    }

    /// A handle or, if it gives a Reply-To, the one there. `None` if that has no name to tell it by.
    fn speaking_for(&self, id: i64) -> Result<Option<(Handle, Standing)>> {
        let found = match standings::get(self.db, id)? {
            Some((_, Standing { behalf: Some(behalf), .. })) => {
                standings::get(self.db, behalf)?.filter(|(handle, _)| handle.name.is_some())
            }
            found => found,
        };
        Ok(found.map(|(row, standing)| (Handle::from_row(row), standing)))
    }

    /// Call after settling. What was remembered or reported of someone follows their messages.
    pub(super) fn retire_prospects(&mut self, successors: BTreeMap<i64, Option<i64>>) -> Result<()> {
        for (prospect, successor) in successors {
            if prospects::name(self.db, prospect)?.is_none() || prospects::has_parts(self.db, prospect)? {
                continue;
            }
            let successor = successor.map_or(Ok(None), |handle| standings::get(self.db, handle))?;
            match successor.and_then(|(handle, _)| handle.prospect) {
                Some(into) => prospects::merge(self.db, into, prospect)?,
                None => prospects::remove_if_empty(self.db, &[prospect])?,
            }
        }
        Ok(())
    }
}

/// A handle of format 1 has the first name that came with it, which need not be that of this message's sender.
fn is_same_sender(old: &Handle, new: &Handle) -> bool {
    match (old.called().and_then(Name::read), new.called().and_then(Name::read)) {
        (Some(old), Some(new)) => old.agrees(&new),
        _ => true,
    }
}
