//! The text of an `attributedBody`: an `NSAttributedString` archived in NeXT's typedstream format.
//!
//! Such an archive opens with class names, then the string, then its styling. Only the string is wanted.

const SIGNATURE: &[u8] = b"\x04\x0bstreamtyped";
/// A new type encoding, one byte long, that says "counted bytes". No class name can hold it.
const STRING: &[u8] = b"\x84\x01+";

/// The text as UTF-8, or `None` if `body` is not such an archive or is cut short.
pub fn text(body: &[u8]) -> Option<&[u8]> {
    let stream = body.strip_prefix(SIGNATURE)?;
    let start = stream.windows(STRING.len()).position(|window| window == STRING)? + STRING.len();
    let (length, rest) = match stream.get(start..)? {
        [0x81, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [0x82, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        [] | [0x80..=0x91, ..] => return None,
        [length, rest @ ..] => (u32::from(*length), rest),
    };
    rest.get(..usize::try_from(length).ok()?)
}

#[cfg(test)]
pub fn archive(text: &str) -> Vec<u8> {
    let bytes = u32::try_from(text.len()).unwrap().to_le_bytes();
    let length = match text.len() {
        0..0x80 => vec![bytes[0]],
        0x80..0x8000 => vec![0x81, bytes[0], bytes[1]],
        _ => vec![0x82, bytes[0], bytes[1], bytes[2], bytes[3]],
    };
    let classes: &[u8] = b"\x81\xe8\x03\x84\x01@\x84\x84\x84\x08NSString\x01\x94";
    [SIGNATURE, classes, STRING, length.as_slice(), text.as_bytes(), b"\x86\x86".as_slice()].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_of_every_length_is_read_to_its_end() {
        for letters in [0, 5, 64, 300, 40_000] {
            let written = "é".repeat(letters);
            assert_eq!(text(&archive(&written)), Some(written.as_bytes()));
        }
    }

    #[test]
    fn a_cut_or_foreign_body_gives_no_text() {
        let whole = archive("see you at eight");
        assert_eq!(text(&whole[..whole.len() - 5]), None);
        assert_eq!(text(&whole[1..]), None);
    }
}
