//! Database keys and the places that keep them. Only this module sees a key's bytes.

mod file;
mod keychain;
mod ring;

use rusqlite::Connection;
use zeroize::Zeroizing;

use crate::error::{Error, Result};
pub use file::KeyFile;
pub use keychain::Keychain;
pub(crate) use ring::{Ownership, Ring};

/// Named secrets, kept outside the profile.
pub trait KeyStore: Send + Sync {
    /// `None` only when the store answered and has no such entry.
    fn get(&self, name: &str) -> Result<Option<Zeroizing<String>>>;
    fn set(&self, name: &str, value: &str) -> Result<()>;
    /// Succeeds if there was no such entry.
    fn delete(&self, name: &str) -> Result<()>;
    /// Where this is, to follow "in" in a sentence.
    fn describe(&self) -> String;
}

/// 32 random bytes, as hex.
#[derive(Clone)]
pub(crate) struct Key(Zeroizing<String>);

impl Key {
    fn generate() -> Result<Self> {
        Ok(Self(Zeroizing::new(hex::encode(Zeroizing::new(random::<32>()?).as_slice()))))
    }

    fn parse(text: Zeroizing<String>) -> Option<Self> {
        (text.len() == 64 && text.bytes().all(|digit| digit.is_ascii_hexdigit())).then_some(Self(text))
    }

    /// The `x'…'` form makes SQLCipher use the bytes raw, with no key derivation.
    fn literal(&self) -> Zeroizing<String> {
        Zeroizing::new(format!("x'{}'", *self.0))
    }

    pub fn unlock(&self, db: &Connection) -> Result<()> {
        // An SQL error would quote the statement, and so the key.
        db.pragma_update(None, "key", self.literal().as_str()).map_err(|_| Error::Keys("The key was refused.".into()))
    }

    /// Attaches the database at `path` as `next`, under this key.
    pub fn attach(&self, db: &Connection, path: &str) -> Result<()> {
        db.execute("ATTACH ?1 AS next KEY ?2", (path, self.literal().as_str()))?;
        Ok(())
    }
}

pub(crate) fn random<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(|error| Error::Keys(format!("The system gave no random bytes: {error}.")))?;
    Ok(bytes)
}

/// An opaque id that no one can guess.
pub(crate) fn random_id() -> Result<String> {
    Ok(hex::encode(random::<16>()?))
}
