//! Attachments and vault documents.

use std::io::Read;

use super::Saver;
use crate::contents;
use crate::error::Result;
use crate::import::item::{Attachment, Content, VaultDocument};
use crate::import::limits;
use crate::store::attachments::{self, AttachmentRow, texts};
use crate::store::{documents, vault};

impl Saver<'_> {
    pub(super) fn attach(&mut self, owner_kind: &str, owner: i64, attachment: &Attachment) -> Result<()> {
        let id = attachments::add(self.db, owner_kind, owner, &attachment.name, &mime_of(attachment))?;
        self.count_new("attachments");
        self.summary.missing_attachments += i64::from(attachment.content == Content::Missing);
        self.store_content(id, attachment)
    }

    /// A later import may hold a file that an earlier one only referred to.
    pub(super) fn attach_again(&mut self, owner_kind: &str, owner: i64, offered: &[Attachment]) -> Result<()> {
        if offered.iter().all(|attachment| attachment.content == Content::Missing) {
            return Ok(());
        }
        let (pairs, _) = by_name(offered, attachments::rows_of(self.db, owner_kind, owner)?);
        for (attachment, row) in pairs.into_iter().filter(|(attachment, _)| attachment.content != Content::Missing) {
            self.note_known_attachment(owner_kind, owner, attachment)?;
            if let Some(row) = row.filter(|row| row.bytes.is_none())
                && self.may_gain_file(attachment, Some(&row.name))?
            {
                self.fill_in(row.id, attachment)?;
                if row.name != attachment.name {
                    attachments::rename(self.db, row.id, &attachment.name, &mime_of(attachment))?;
                }
            }
        }
        Ok(())
    }

    /// [`Self::may_gain_text`], for the words in a file and in its name, unless the record has that name already.
    pub(super) fn may_gain_file(&mut self, file: &Attachment, stored_name: Option<&str>) -> Result<bool> {
        if !self.keeps_people_out() {
            return Ok(true);
        }
        let name = if stored_name == Some(file.name.as_str()) { "" } else { file.name.as_str() };
        let words = reading_of(file)?.map(|reading| reading.text).unwrap_or_default();
        Ok(self.may_gain_text("", &format!("{name}\n{words}")))
    }

    pub(super) fn fill_in(&mut self, id: i64, attachment: &Attachment) -> Result<()> {
        self.scheduled.check_edit(self.db, "attachments", id)?;
        self.count_new("attachments");
        self.changed.extend(texts::records_of(self.db, &[id])?.iter().map(|on| (on.kind, on.record)));
        self.store_content(id, attachment)
    }

    fn store_content(&mut self, id: i64, attachment: &Attachment) -> Result<()> {
        if let Content::File(entry) = &attachment.content {
            limits::check_attachment(entry.size())?;
            self.sources.attached(entry.outermost(), "attachments", id);
        }
        if self.keep
            && let Some(sealed) = with_content(attachment, |content| self.profile.attachments().seal(content))?
        {
            attachments::set_file(self.db, id, &sealed)?;
            self.sealed.push(sealed.file);
        }
        // Also in a trial run, which must see a mention that a scheduled erasure would take.
        if let Some(reading) = reading_of(attachment)? {
            texts::save(self.db, id, reading.reach, &reading.text)?;
        }
        Ok(())
    }

    pub(super) fn save_documents(&mut self) -> Result<()> {
        if self.documents.is_empty() {
            return Ok(());
        }
        let mut session = self.profile.vault()?;
        let tx = session.transaction()?;
        for VaultDocument { at, file } in std::mem::take(&mut self.documents) {
            let at = at.map_or(self.now, |at| at.instant(self.zone));
            let Some(content) = with_content(&file, vault::read)? else {
                self.summary.missing_attachments += 1;
                continue;
            };
            if self.blocks.has_fingerprint(documents::fingerprint(&file.name, &content)) {
                self.count_kept_out("vault_documents");
            } else if vault::add(&tx, at, &file.name, &mime_of(&file), &mut content.as_slice())? {
                self.scheduled.check_document(&file.name)?;
                self.count_new("vault_documents");
            } else {
                self.count_known("vault_documents");
            }
            self.note_document(&tx, &file, &content)?;
        }
        // Committed before the records: a crash in between leaves documents that the next import finds there.
        if self.keep && self.scheduled.is_unchanged(self.db)? { Ok(tx.commit()?) } else { Ok(()) }
    }
}

type Pair<'o> = (&'o Attachment, Option<AttachmentRow>);

/// Each offered file with the row of its name, in order where several have one name, and the rows left over.
pub fn by_name(offered: &[Attachment], mut rows: Vec<AttachmentRow>) -> (Vec<Pair<'_>>, Vec<AttachmentRow>) {
    let mut take = |name: &str| {
        // Google Voice refers to a file without its extension.
        let link = name.rsplit_once('.').map(|(link, _)| link);
        let waits_for_it = |row: &AttachmentRow| row.bytes.is_none() && Some(row.name.as_str()) == link;
        let place = rows.iter().position(|row| row.name == name).or_else(|| rows.iter().position(waits_for_it));
        place.map(|place| rows.remove(place))
    };
    let pairs = offered.iter().map(|file| (file, take(&file.name))).collect();
    (pairs, rows)
}

pub fn mime_of(attachment: &Attachment) -> String {
    attachment.mime.clone().unwrap_or_else(|| attachments::guess_mime(&attachment.name))
}

fn reading_of(file: &Attachment) -> Result<Option<contents::Reading>> {
    with_content(file, |content| Ok(contents::read(&file.name, &mime_of(file), content)))
}

/// `None` if the file is missing.
pub fn with_content<T>(attachment: &Attachment, consume: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<Option<T>> {
    match &attachment.content {
        Content::Missing => Ok(None),
        Content::Bytes(bytes) => consume(&mut bytes.as_slice()).map(Some),
        Content::File(entry) => entry.read(consume).map(Some),
    }
}
