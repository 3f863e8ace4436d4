//! What a source or an export says of people and groups. What she has arranged here since an export outranks it.

use super::Saver;
use crate::error::Result;
use crate::import::context::{Fact, PlacedHandle};
use crate::import::item::Party;
use crate::people::group_names::ErasedNames;
use crate::people::naming::Said;
use crate::people::{handles, own};
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::surface_id;
use crate::store::standings::{self, Role};
use crate::store::{arrangements, group_names, prospects};

impl Saver<'_> {
    pub(super) fn fact(&mut self, fact: Fact) -> Result<()> {
        match fact {
            Fact::Export { version } => self.export_version = Some(version),
            Fact::SeemsToBeHer { surface, party } => self.seems_to_be_her(&surface_id(&surface)?, &party)?,
            Fact::GroupName { surface, conversation } => {
                self.name_stored_group(&surface_id(&surface)?, &conversation)?
            }
            Fact::Tie { surface, parties } => self.stated_tie(&surface_id(&surface)?, &parties)?,
            Fact::Label { surface, party, also_theirs } => self.label(&surface_id(&surface)?, &party, also_theirs)?,
            Fact::Handle(handle) => self.placed_handle(&handle)?,
            Fact::PinnedCard { card } => {
                let card = Fingerprint::of_id("card", &card).find(self.db, "contact_cards")?;
                if let Some(card) = card.filter(|card| *card > self.newest.card) {
                    arrangements::pin_card(self.db, card)?;
                }
            }
            Fact::KeptApart { people: [one, other] } => {
                if let Some((one, other)) = self.exported_person(&one)?.zip(self.exported_person(&other)?)
                    && one.max(other) > self.newest.prospect
                {
                    arrangements::keep_apart(self.db, one, other)?;
                    self.wrote("prospects", one);
                    self.wrote("prospects", other);
                }
            }
            Fact::ThisIsMe { person } => {
                if let Some(prospect) = self.exported_person(&person)?.filter(|id| *id > self.newest.prospect) {
                    own::this_is_me(self.db, prospect, self.now)?;
                    self.senders.read_own()?;
                }
            }
            Fact::ErasedGroupName { surface, label } => {
                if group_names::note_erased(self.db, &surface_id(&surface)?, &label)? {
                    self.erased_names = ErasedNames::load(self.db)?;
                }
            }
        }
        Ok(())
    }

    fn label(&mut self, surface: &str, party: &Party, also_theirs: bool) -> Result<()> {
        if also_theirs {
            self.senders.note_name(surface, party, Said::TheyGaveIt)?;
        }
        // In a file of records that is no export, the line is there to correct what the records before it imply.
        let corrects = self.is_file_of_records && self.export_version.is_none() && !also_theirs;
        self.senders.note_name(surface, party, if corrects { Said::ItIsOnlyHerLabel } else { Said::ItIsHerLabel })
    }

    /// `None` if they were kept out.
    fn exported_person(&self, id: &str) -> Result<Option<i64>> {
        prospects::by_fingerprint(self.db, Fingerprint::of_id("prospect", id))
    }

    /// In an export, and on a surface that was erased, it makes no handle: one that is missing has been kept out.
    fn stated_tie(&mut self, surface: &str, parties: &[Party]) -> Result<()> {
        let may_add = self.export_version.is_none() && !self.blocks.has_surface(surface, None);
        let mut present = Vec::new();
        for party in parties {
            if may_add || self.senders.stored(surface, party, None)?.is_some() {
                present.push(party);
            }
        }
        self.tie(surface, present.into_iter())
    }

    fn placed_handle(&mut self, placed: &PlacedHandle) -> Result<()> {
        let surface = surface_id(&placed.surface)?;
        let party = self.erased_names.relabel(&surface, &placed.party);
        let prospect = placed.person.as_deref().map(|id| self.exported_person(id)).transpose()?;
        let behalf = placed.reply_to.as_ref().map(|it| self.senders.stored(&surface, it, None)).transpose()?;
        let behalf = behalf.map(|found| found.map(|(handle, _)| handle.id));
        let is_kept_out = prospect == Some(None)
            || behalf == Some(None)
            || self.blocks.has_surface(&surface, placed.since)
            || self.is_blocked(&surface, &party);
        let Some(identifier) = party.identifiers(&surface).into_iter().next().filter(|_| !is_kept_out) else {
            return Ok(());
        };
        let mut row = handles::row_for(&surface, &party, &identifier);
        row.prospect = prospect.flatten();
        let id = match standings::exactly(self.db, &row, behalf.flatten())? {
            Some((stored, _)) => stored.id,
            None => {
                let role = row.prospect.is_none().then_some(Role::Nobody);
                let id = standings::add(self.db, &row, role, behalf.flatten(), placed.since.unwrap_or(self.now))?;
                self.senders.touch(id);
                self.senders.changed.extend(row.prospect);
                self.wrote("handles", id);
                id
            }
        };
        if placed.pinned && id > self.newest.handle { standings::pin(self.db, id) } else { Ok(()) }
    }
}
