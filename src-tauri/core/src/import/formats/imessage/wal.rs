//! Replays an SQLite write-ahead log onto a database held in memory, as SQLite's own recovery would:
//! up to the last commit before the first frame that is stale or fails its checksum.

use crate::error::{Error, Result};

const HEADER: usize = 32;
const FRAME_HEADER: usize = 24;
/// Its lowest bit is set when the checksums read words as big-endian.
const MAGIC: u32 = 0x377F_0682;

pub fn apply(log: &[u8], image: &mut Vec<u8>) -> Result<()> {
    let Some((header, frames)) = log.split_at_checked(HEADER) else { return Ok(()) };
    let big_endian = word(header, 0) & 1 == 1;
    let page_size = word(header, 2) as usize;
    let mut sum = checksum([0, 0], &header[..24], big_endian);
    if word(header, 0) & !1 != MAGIC || !(512..=65536).contains(&page_size) || sum != [word(header, 6), word(header, 7)]
    {
        return Err(damaged());
    }
    // A log can add no more to the database than it holds itself.
    let most = image.len() + log.len();
    let offset = |pages: u32| (pages as usize).checked_mul(page_size).filter(|&end| end <= most).ok_or_else(damaged);

    let mut uncommitted = Vec::new();
    for frame in frames.chunks_exact(FRAME_HEADER + page_size) {
        let (head, page) = frame.split_at(FRAME_HEADER);
        sum = checksum(checksum(sum, &head[..8], big_endian), page, big_endian);
        if word(head, 0) == 0 || head[8..16] != header[16..24] || sum != [word(head, 4), word(head, 5)] {
            break;
        }
        uncommitted.push((word(head, 0), page));
        let pages_after_commit = word(head, 1);
        if pages_after_commit != 0 {
            image.resize(offset(pages_after_commit)?, 0);
            for (number, page) in uncommitted.drain(..).filter(|&(number, _)| number <= pages_after_commit) {
                image[offset(number - 1)?..offset(number)?].copy_from_slice(page);
            }
        }
    }
    Ok(())
}

fn damaged() -> Error {
    Error::unreadable("The -wal file beside this Messages database is damaged. Copy the Messages folder again.")
}

/// The big-endian 32-bit word at `index`.
fn word(bytes: &[u8], index: usize) -> u32 {
    bytes.get(index * 4..).and_then(|rest| rest.first_chunk()).map_or(0, |word| u32::from_be_bytes(*word))
}

fn checksum([mut first, mut second]: [u32; 2], bytes: &[u8], big_endian: bool) -> [u32; 2] {
    let read = |index| if big_endian { word(bytes, index) } else { word(bytes, index).swap_bytes() };
    for pair in 0..bytes.len() / 8 {
        first = first.wrapping_add(read(2 * pair)).wrapping_add(second);
        second = second.wrapping_add(read(2 * pair + 1)).wrapping_add(first);
    }
    [first, second]
}
