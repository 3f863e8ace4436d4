//! The sizes past which input is refused.

use crate::error::{Error, Result};

pub const ATTACHMENT_BYTES: u64 = 4 << 30;
pub const TEXT_BYTES: usize = 16 << 20;
pub const NESTING: usize = 64;
pub const ZIP_BYTES: u64 = 100 << 30;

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

fn check(within: bool, reason: &str) -> Result<()> {
    if within { Ok(()) } else { Err(Error::unreadable(reason)) }
}
