//! The sizes past which input is refused. Each is well above what people really bring.

use std::fmt::Display;

use crate::error::{Error, Result};

pub const ATTACHMENT_BYTES: u64 = 4 << 30;
pub const TEXT_BYTES: usize = 16 << 20;
pub const NESTING: usize = 64;
pub const ZIP_BYTES: u64 = 100 << 30;
/// A name, a number, an address, a header or an id.
pub const FIELD_BYTES: usize = 1 << 20;
/// The people, attachments, parts or fields of one record.
pub const PER_RECORD: usize = 20_000;
/// The people, chats or other things that a reader must remember until the end of a file.
pub const PER_FILE: usize = 1_000_000;
/// What those things come to together.
pub const REMEMBERED_BYTES: usize = 128 << 20;
/// The files under one folder that is imported.
pub const FOLDER_FILES: usize = 2_000_000;
/// A file that has to be held whole, such as a card's photo or a workbook inside a zip.
pub const HELD_FILE_BYTES: u64 = 128 << 20;

const WORKBOOK_BYTES: u64 = 2 << 30;
/// Real sheets pack to about a tenth. Up to the size beside it, any ratio is harmless.
const WORKBOOK_RATIO: u64 = 200;
const WORKBOOK_SMALL_BYTES: u64 = 64 << 20;
const WORKBOOK_CELL_BYTES: u64 = 1 << 30;
const WORKBOOK_SETUP_BYTES: u64 = 32 << 20;
const SHARED_STRING_BYTES: u64 = 256 << 20;
const SHARED_STRINGS: usize = 4_000_000;
/// As many as a spreadsheet has.
const SHEET_ROWS: usize = 1 << 20;

/// Counts the things that a reader remembers until the end of a file.
#[derive(Default)]
pub struct Remembered {
    count: usize,
    bytes: usize,
}

impl Remembered {
    /// One more of `things`, a plural, which takes so many bytes.
    pub fn add(&mut self, things: &str, bytes: usize) -> Result<()> {
        self.count += 1;
        self.bytes += bytes;
        if self.bytes > REMEMBERED_BYTES {
            return Err(Error::unreadable(format!("The file's {things} are together over the limit of 128 MiB.")));
        }
        check_per_file(things, self.count)
    }
}

pub fn check_attachment(bytes: u64) -> Result<()> {
    check(bytes <= ATTACHMENT_BYTES, "An attachment is over the limit of 4 GiB.")
}

pub fn check_text(bytes: usize) -> Result<()> {
    check(bytes <= TEXT_BYTES, "One record's text is over the limit of 16 MiB.")
}

pub fn check_nesting(depth: usize) -> Result<()> {
    check(depth <= NESTING, "It is nested deeper than the limit of 64 levels.")
}

pub fn check_zip(expanded: u64, free_disk: u64) -> Result<()> {
    check(expanded <= ZIP_BYTES, "The zip expands past the limit of 100 GiB.")?;
    check(expanded <= free_disk, "The zip expands past the free space on this disk.")
}

/// `field` begins a sentence, as in "A mail's header".
pub fn check_field(field: &str, bytes: usize) -> Result<()> {
    check(bytes <= FIELD_BYTES, format_args!("{field} is over the limit of 1 MiB."))
}

/// `things` is a plural, such as "recipients".
pub fn check_per_record(things: &str, count: usize) -> Result<()> {
    check(count <= PER_RECORD, format_args!("One record is over the limit of 20,000 {things}."))
}

/// `things` is a plural, such as "chats".
pub fn check_per_file(things: &str, count: usize) -> Result<()> {
    check(count <= PER_FILE, format_args!("The file is over the limit of 1,000,000 {things}."))
}

/// `file` begins a sentence, as in "A card's photo".
pub fn check_held_file(file: &str, bytes: u64) -> Result<()> {
    check(bytes <= HELD_FILE_BYTES, format_args!("{file} is over the limit of 128 MiB."))
}

pub fn check_workbook_expansion(packed: u64, expanded: u64) -> Result<()> {
    check(expanded <= WORKBOOK_BYTES, "The workbook expands past the limit of 2 GiB.")?;
    let is_likely = expanded <= WORKBOOK_SMALL_BYTES || expanded / WORKBOOK_RATIO <= packed;
    check(is_likely, "The workbook expands past the limit of 200 times its size.")
}

/// A string that many cells share counts for each.
pub fn check_workbook_cells(bytes: u64) -> Result<()> {
    check(bytes <= WORKBOOK_CELL_BYTES, "The workbook's cells are together over the limit of 1 GiB.")
}

pub fn check_workbook_setup(bytes: u64) -> Result<()> {
    check(bytes <= WORKBOOK_SETUP_BYTES, "The workbook's styles or names are over the limit of 32 MiB.")
}

/// `things` is a plural, such as "sheets".
pub fn check_in_workbook(things: &str, count: usize) -> Result<()> {
    check(count <= PER_RECORD, format_args!("The workbook is over the limit of 20,000 {things}."))
}

pub fn check_shared_strings(bytes: u64, count: usize) -> Result<()> {
    check(bytes <= SHARED_STRING_BYTES, "The workbook's shared strings are over the limit of 256 MiB.")?;
    check(count <= SHARED_STRINGS, "The workbook is over the limit of 4,000,000 shared strings.")
}

pub fn check_sheet_rows(rows: usize) -> Result<()> {
    check(rows <= SHEET_ROWS, "A sheet is over the limit of 1,048,576 rows.")
}

fn check(within: bool, reason: impl Display) -> Result<()> {
    if within { Ok(()) } else { Err(Error::unreadable(reason.to_string())) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_remembered_is_limited_by_count_and_by_size() {
        let refusal = |bytes: usize| {
            let mut remembered = Remembered::default();
            (1..).find_map(|count| Some((count, remembered.add("chats", bytes).err()?.to_string()))).unwrap()
        };
        assert_eq!(refusal(10), (PER_FILE + 1, "The file is over the limit of 1,000,000 chats.".into()));
        assert_eq!(refusal(1 << 20), (129, "The file's chats are together over the limit of 128 MiB.".into()));
    }
}
