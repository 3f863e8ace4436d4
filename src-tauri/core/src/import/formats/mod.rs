//! The formats that can be imported, each recognised by its content.

mod cells;
mod dates;
mod dayone;
pub(super) mod enclosed;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzzing;
pub(super) mod google_voice;
mod ics;
mod imessage;
mod json;
pub(crate) mod jsonl;
mod mail;
mod markdown;
mod messengers;
mod signal;
mod sizes;
mod sms;
mod table;
mod telegram;
pub(crate) mod text;
mod texting;
mod vcard;
pub(super) mod whatsapp;
mod x;

use super::reader::{Options, Sink};
use super::source::{self, Entry};
use crate::error::Result;

const HEAD_BYTES: u64 = 64 << 10;

/// The first 64 KiB of a file, as bytes and decoded on a best guess with no byte-order mark.
pub struct Head {
    pub bytes: Vec<u8>,
    pub text: String,
}

pub struct Format {
    pub name: &'static str,
    /// The whole file is in one encoding, which may have to be guessed.
    pub is_plain_text: bool,
    recognises: fn(&Entry, &Head) -> bool,
    pub read: fn(&Entry, &Options, &mut dyn Sink) -> Result<()>,
}

pub const MAIL: &str = "mail";
pub const MESSAGES: &str = "Messages database";
pub const SPREADSHEET: &str = "spreadsheet";
pub const RECORDS: &str = "Cocotte records";

/// From the surest signature to the loosest: the first to recognise a file reads it.
pub static FORMATS: &[Format] = &[
    Format { name: MESSAGES, is_plain_text: false, recognises: imessage::recognises, read: imessage::read },
    // Before any reader that could store or quote their secrets.
    Format { name: "Signal export", is_plain_text: true, recognises: signal::recognises, read: signal::read },
    Format { name: "Telegram export", is_plain_text: true, recognises: telegram::recognises, read: telegram::read },
    Format { name: RECORDS, is_plain_text: true, recognises: jsonl::recognises, read: jsonl::read },
    Format { name: "X archive", is_plain_text: true, recognises: x::recognises, read: x::read },
    Format { name: "Day One journal", is_plain_text: true, recognises: dayone::recognises, read: dayone::read },
    Format { name: "SMS backup", is_plain_text: true, recognises: sms::recognises, read: sms::read },
    Format {
        name: google_voice::PAGE,
        is_plain_text: true,
        recognises: google_voice::recognises,
        read: google_voice::read,
    },
    Format {
        name: "Google Voice card",
        is_plain_text: true,
        recognises: google_voice::cards::recognises,
        read: google_voice::cards::read,
    },
    Format { name: MAIL, is_plain_text: false, recognises: mail::recognises, read: mail::read },
    Format { name: "WhatsApp chat", is_plain_text: true, recognises: whatsapp::recognises, read: whatsapp::read },
    Format { name: "vCard", is_plain_text: true, recognises: vcard::recognises, read: vcard::read },
    Format { name: "calendar", is_plain_text: true, recognises: ics::recognises, read: ics::read },
    Format { name: "Markdown note", is_plain_text: true, recognises: markdown::recognises, read: markdown::read },
    Format {
        name: SPREADSHEET,
        is_plain_text: false,
        recognises: table::workbook::recognises,
        read: table::workbook::read,
    },
    Format { name: "table", is_plain_text: true, recognises: table::recognises, read: table::read },
];

/// The index in [`FORMATS`] of the format that `entry` is in.
pub fn recognise(entry: &Entry) -> Result<Option<usize>> {
    Ok(recognise_by(entry, entry.head(HEAD_BYTES)?))
}

/// The same for a file that holds no others. `None` if it may, or if it cannot be read.
pub fn recognise_unless_packed(entry: &Entry) -> Option<Option<usize>> {
    // Whoever gets `None` reads it again, and then has the error.
    let bytes = entry.head(HEAD_BYTES).ok().filter(|bytes| !source::is_packed(bytes))?;
    Some(recognise_by(entry, bytes))
}

fn recognise_by(entry: &Entry, bytes: Vec<u8>) -> Option<usize> {
    let head = Head { text: text::glance(&bytes), bytes };
    // A zip's bytes could pass for text. It may still be taken as an attachment.
    let may_be = |format: &Format| format.name == SPREADSHEET || !head.bytes.starts_with(super::zips::MARK);
    FORMATS.iter().position(|format| may_be(format) && (format.recognises)(entry, &head))
}

/// A spreadsheet is a zip that is read whole, not file by file.
pub fn is_spreadsheet(entry: &Entry) -> bool {
    matches!(recognise(entry), Ok(Some(format)) if FORMATS[format].name == SPREADSHEET)
}
