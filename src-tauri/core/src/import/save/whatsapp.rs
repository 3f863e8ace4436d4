//! Knowing a WhatsApp message again. It has no id, and two exports of one chat do not agree on it:
//!
//! - iOS may give its time one second apart, and numbers its files afresh.
//! - An export without media has a placeholder where the other has the file.
//! - An export from before the other side had written cannot name a recipient.
//!
//! So a fingerprint holds only what they share, with the minute for the time, and a place among the
//! messages that share all of that. The stored row then says whether it is the same message.

use std::collections::{HashMap, HashSet};
use std::io::Read;

use chrono::{NaiveDateTime, TimeDelta};
use sha2::{Digest, Sha256};

use super::Saver;
use super::attachments::with_content;
use super::offer::{Known, Offer};
use crate::error::Result;
use crate::import::formats::whatsapp::media;
use crate::import::item::{Attachment, Content, Message};
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::Kind;
use crate::store::{attachments, messages, terms};
use crate::when::When;

const DRIFT: TimeDelta = TimeDelta::seconds(1);

/// The places that this file's messages have taken, so that two identical ones stay two.
#[derive(Default)]
pub struct Taken {
    /// How many have gone in order, which is nearly always all of them.
    first: HashMap<Fingerprint, u32>,
    later: HashSet<(Fingerprint, u32)>,
}

impl Taken {
    fn next(&self, shared: Fingerprint, after: u32) -> u32 {
        let mut place = after.max(self.first.get(&shared).copied().unwrap_or(0)) + 1;
        while self.later.contains(&(shared, place)) {
            place += 1;
        }
        place
    }

    fn take(&mut self, shared: Fingerprint, place: u32) {
        self.later.insert((shared, place));
        let first = self.first.entry(shared).or_default();
        while self.later.remove(&(shared, *first + 1)) {
            *first += 1;
        }
    }
}

fn fingerprint(shared: Fingerprint, place: u32) -> Fingerprint {
    Fingerprint::of([shared.to_id().as_str(), &place.to_string()])
}

/// iOS starts a file's name with its number in the export.
fn is_numbered(name: &str) -> bool {
    name.split_once('-').is_some_and(|(number, _)| number.len() == 8 && number.bytes().all(|it| it.is_ascii_digit()))
}

/// A placeholder may lack the file's caption, but does not have another.
fn stands_for(placeholder: &str, caption: &str) -> bool {
    let own = terms::words(&media::caption(placeholder));
    own.is_empty() || own == terms::words(caption)
}

fn digest(content: &mut dyn Read) -> Result<[u8; 32]> {
    let mut hash = Sha256::new();
    let mut buffer = vec![0; 1 << 16];
    loop {
        match content.read(&mut buffer)? {
            0 => return Ok(hash.finalize().into()),
            length => hash.update(&buffer[..length]),
        }
    }
}

impl Saver<'_> {
    /// `message` is one reading of the offer. An earlier one is only looked for. `to` is empty for a group.
    pub(super) fn look_for_whatsapp_message(
        &mut self,
        offer: &Offer,
        message: &Message,
        at: NaiveDateTime,
        (from, to): (&str, &str),
        is_earlier: bool,
    ) -> Result<Known> {
        self.twins.see_time(at);
        let text = message.text.as_str();
        let has_file = message.file_left_out || !message.attachments.is_empty();
        let words = if has_file { ["file", ""] } else { ["text", text.trim()] };
        let minute = |at: NaiveDateTime| at.and_utc().timestamp().div_euclid(60);
        let mut minutes = vec![minute(at)];
        let near = [at.checked_sub_signed(DRIFT), at.checked_add_signed(DRIFT)];
        minutes.extend(near.into_iter().flatten().map(minute).filter(|near| *near != minute(at)));
        let shared = |minute: i64, to: &str| {
            Fingerprint::of(["whatsapp", &minute.to_string(), from, to, &message.subject].into_iter().chain(words))
        };

        let recipients = [Some(to), (!to.is_empty() && !from.is_empty()).then_some("")];
        let own = shared(minute(at), to);
        let mut free = 0;
        let mut twin = None;
        for (&minute, named) in minutes.iter().flat_map(|it| recipients.iter().flatten().map(move |to| (it, *to))) {
            let shared = shared(minute, named);
            let mut place = 0;
            loop {
                place = self.taken.next(shared, place);
                let fingerprint = fingerprint(shared, place);
                let known = match fingerprint.find(self.db, "engagement_events")? {
                    Some(id) if self.is_same(id, message, text, at)? => {
                        let is_here = self.is_in_conversation(id, offer)?;
                        if is_here == Some(false) && (is_earlier || message.group) {
                            if !is_earlier && messages::filing(self.db, id)?.in_group {
                                twin.get_or_insert((id, shared, place));
                            }
                            continue;
                        }
                        let is_addressed = match (named == to, is_earlier) {
                            (true, _) => true,
                            (false, true) => {
                                is_here == Some(true) || messages::went_to(self.db, id, to)? != Some(false)
                            }
                            (false, false) => self.address(id, message, to)?,
                        };
                        if !is_addressed {
                            continue;
                        }
                        self.complete(id, message).map(|()| Known::Stored(id))?
                    }
                    Some(_) => continue,
                    // An erased message has left no row to compare with, and must not come back.
                    None if self.blocks.has_fingerprint(fingerprint) => Known::Erased,
                    None => break,
                };
                self.taken.take(shared, place);
                return Ok(known);
            }
            free = if shared == own { place } else { free };
        }
        let fingerprint = fingerprint(own, free);
        if !is_earlier {
            self.taken.take(own, free);
        }
        let Some((twin, shared, place)) = twin else { return Ok(Known::New(fingerprint)) };
        self.taken.take(shared, place);
        Ok(Known::InAnotherGroup { twin, fingerprint })
    }

    /// Whether a stored message is in the offer's conversation. `None` if either has none.
    fn is_in_conversation(&self, id: i64, offer: &Offer) -> Result<Option<bool>> {
        let Some(offered) = offer.conversation else { return Ok(None) };
        Ok(messages::conversation_of(self.db, id)?.map(|stored| stored == offered))
    }

    fn is_same(&self, id: i64, message: &Message, text: &str, at: NaiveDateTime) -> Result<bool> {
        let (stored_at, body) = messages::time_and_text(self.db, id)?;
        if !matches!(stored_at, Some(When::Local(stored_at)) if (stored_at - at).abs() <= DRIFT) {
            return Ok(false);
        }
        let stored_files = attachments::rows_of(self.db, Kind::Message.name(), id)?;
        Ok(match (stored_files.first(), message.attachments.first()) {
            (Some(_), Some(_)) if body.trim() != text.trim() => false,
            (Some(stored), Some(file)) if is_numbered(&stored.name) && is_numbered(&file.name) => {
                stored.bytes.map_or(Ok(true), |bytes| self.could_hold(stored.id, bytes, file))?
            }
            (Some(stored), Some(file)) => stored.name == file.name,
            (Some(_), None) => stands_for(text, &body),
            (None, Some(_)) => stands_for(&body, text),
            (None, None) => body.trim() == text.trim(),
        })
    }

    /// The photos of an album share their second, so only the content tells them apart.
    pub(super) fn could_hold(&self, attachment: i64, bytes: i64, file: &Attachment) -> Result<bool> {
        let size = match &file.content {
            Content::Missing => return Ok(true),
            Content::Bytes(content) => content.len() as u64,
            Content::File(entry) => entry.size(),
        };
        if size != bytes as u64 {
            return Ok(false);
        }
        let offered = with_content(file, digest)?;
        // If the stored file cannot be read, the offered one is worth keeping.
        let stored = self.profile.attachments().open(self.db, attachment).and_then(|mut stored| digest(&mut stored));
        Ok(stored.is_ok_and(|stored| Some(stored) == offered))
    }

    /// Gives a message that was stored with no recipient its own. False if it went to anyone else.
    fn address(&mut self, id: i64, message: &Message, to: &str) -> Result<bool> {
        if let Some(same) = messages::went_to(self.db, id, to)? {
            return Ok(same);
        }
        if let Some(party) = message.to.first().filter(|party| !self.is_blocked("whatsapp", party)) {
            let handle = self.resolve("whatsapp", party, None)?.map(|party| party.handle);
            messages::set_recipient(self.db, id, handle)?;
        }
        Ok(true)
    }

    /// Puts the file and its caption in the place of a placeholder, or the file under a name that lacked it.
    pub(super) fn complete(&mut self, id: i64, message: &Message) -> Result<()> {
        let Some(file) = message.attachments.first() else { return Ok(()) };
        match &attachments::rows_of(self.db, Kind::Message.name(), id)?[..] {
            [] => {
                if !self.may_gain_text("", &message.text) || !self.may_gain_file(file, None)? {
                    return Ok(());
                }
                self.scheduled.check_edit(self.db, "engagement_events", id)?;
                messages::set_text(self.db, id, &message.text)?;
                self.wrote("engagement_events", id);
                self.changed.insert((Kind::Message, id));
                message.attachments.iter().try_for_each(|file| self.attach("message", id, file))
            }
            [stored] if stored.bytes.is_none() && file.content != Content::Missing => {
                if self.may_gain_file(file, Some(&stored.name))? { self.fill_in(stored.id, file) } else { Ok(()) }
            }
            _ => self.note_known_attachment("message", id, file),
        }
    }
}
