//! Giving a stored message the text and files that an earlier import of it missed. Nothing is ever taken from it.

use super::Saver;
use super::attachments::{by_name, mime_of};
use super::fuller::{self, Gain};
use super::offer::Offer;
use super::refiling::LEFT_ALONE;
use crate::error::Result;
use crate::import::item::{Attachment, Content};
use crate::import::limits;
use crate::import::reader::Sink;
use crate::store::attachments::{self, AttachmentRow};
use crate::store::kind::Kind;
use crate::store::messages;

const FILLED_IN: &str = "Some messages that were there already gain text or files that they lacked.";

/// An offered file that the message does not have, and the row that was waiting for it under another name.
type Lacking<'o> = (&'o Attachment, Option<i64>);

impl Saver<'_> {
    pub(super) fn fill_in_message(&mut self, id: i64, offer: &Offer) -> Result<()> {
        let message = &offer.message;
        // With no id, it was known by its content. A reaction, and any line of format 1, may quote what is erased.
        let is_known_by_id = message.id.as_deref().is_some_and(|id| !id.is_empty());
        if !is_known_by_id || offer.context.reacts_to.is_some() || offer.context.unsorted {
            return Ok(());
        }
        // An id that two different messages share must not mix their words.
        let Some(stored) = messages::text_if_from(self.db, self.zone, id, &offer.surface, message.at)? else {
            return Ok(());
        };
        let text = match fuller::compare(&stored, &message.text) {
            Gain::Nothing => None,
            Gain::Whole => Some(message.text.clone()),
            // Its ids may be made up, so one that comes again with other words may be another message's.
            Gain::Lines(_) if self.is_file_of_records => return Ok(()),
            Gain::Lines(lines) => Some(format!("{stored}\n\n{lines}")),
        };
        let lacking = self.lacking_files(id, &message.attachments)?;
        if text.is_none() && lacking.is_empty() || self.ends(offer)?.is_none() {
            return Ok(());
        }
        if self.scheduled.held("engagement_events", id) {
            self.note(LEFT_ALONE.into());
            return Ok(());
        }
        let text = text.filter(|text| self.may_gain_text(&stored, text));
        let mut files = Vec::new();
        for (file, row) in lacking {
            if self.may_gain_file(file, None)? {
                files.push((file, row));
            }
        }
        if text.is_none() && files.is_empty() {
            return Ok(());
        }

        self.note(FILLED_IN.into());
        self.wrote("engagement_events", id);
        self.changed.insert((Kind::Message, id));
        if let Some(text) = text {
            limits::check_text(text.len())?;
            messages::set_text(self.db, id, &text)?;
        }
        files.into_iter().try_for_each(|(file, row)| match row {
            Some(row) => self.fill_in(row, file),
            None => self.attach(Kind::Message.name(), id, file),
        })
    }

    /// Two exports may name one file differently, so those that no name pairs off are compared by content.
    fn lacking_files<'o>(&mut self, id: i64, offered: &'o [Attachment]) -> Result<Vec<Lacking<'o>>> {
        if offered.is_empty() {
            return Ok(Vec::new());
        }
        let (pairs, mut unpaired) = by_name(offered, attachments::rows_of(self.db, Kind::Message.name(), id)?);
        let (absent, present): (Vec<&Attachment>, Vec<&Attachment>) = pairs
            .into_iter()
            .filter_map(|(file, row)| row.is_none().then_some(file))
            .partition(|file| file.content == Content::Missing);
        let mut lacking = Vec::new();
        for file in present {
            if let Some(place) = self.place_of_same_content(&unpaired, file)? {
                let row = unpaired.remove(place);
                if let Content::File(entry) = &file.content {
                    self.sources.attached(entry.outermost(), "attachments", row.id);
                }
                continue;
            }
            let mime = mime_of(file);
            let waiting = unpaired.iter().position(|row| row.bytes.is_none() && row.mime == mime);
            lacking.push((file, waiting.map(|place| unpaired.remove(place).id)));
        }
        // One that is only referred to may be any of the rest.
        lacking.extend(absent.into_iter().skip(unpaired.len()).map(|file| (file, None)));
        Ok(lacking)
    }

    fn place_of_same_content(&self, rows: &[AttachmentRow], file: &Attachment) -> Result<Option<usize>> {
        for (place, row) in rows.iter().enumerate() {
            if let Some(bytes) = row.bytes
                && self.could_hold(row.id, bytes, file)?
            {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }
}
