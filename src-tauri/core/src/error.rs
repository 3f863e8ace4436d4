//! The one error type. Its text is shown to the user as it is, so it names the cause and the way out.

use std::io;
use std::path::Path;

use rusqlite::ErrorCode;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A request that the rules do not allow. Nothing changed.
    #[error("{0}")]
    Refused(String),
    /// A file or value that cannot be read as it stands.
    #[error("{0}")]
    Unreadable(String),
    /// A file that can be read once the user has answered.
    #[error("{}", .0.message())]
    Ask(Question),
    #[error("Cancelled.")]
    Cancelled,
    #[error("There is no profile in {0}. Run `cocotte init` or open the app to make one.")]
    NoProfile(String),
    #[error(
        "The key for this profile is not in {0}. Restore it there, or name the key file that holds it with \
         --key-file. A copy of the profile from before an erasure has no key and never opens again. Nothing was changed."
    )]
    KeyMissing(String),
    /// The keychain or key file cannot be used just now.
    #[error("{0}")]
    Keys(String),
    #[error("This profile was written by a newer version of Cocotte. Update Cocotte to open it. Nothing was changed.")]
    Newer,
    #[error("{0}")]
    Damaged(String),
    #[error("Another program or an import is using the store. Close it or let it finish.")]
    Busy,
    #[error("The disk is full. Free some space.")]
    DiskFull,
    /// Redis, the mail server or the pager cannot be used just now.
    #[error("{0}")]
    Service(String),
    #[error("The store reported an error: {0}.")]
    Store(rusqlite::Error),
    #[error("{0}")]
    Io(io::Error),
    #[error("A stored value cannot be read: {0}.")]
    Json(#[from] serde_json::Error),
}

/// What an import needs to be told before it reads a file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "about", rename_all = "snake_case")]
pub enum Question {
    /// Every date in the file reads both ways, such as `example`.
    DateOrder {
        example: String,
    },
    /// A table whose columns are not all recognised. `rows` holds its first few rows.
    Columns {
        headers: Vec<String>,
        /// What each column is taken for so far.
        fields: Vec<Option<crate::import::Field>>,
        rows: Vec<Vec<String>>,
    },
    /// A table of messages or posts, which does not say where they are from.
    Surface,
    Passphrase,
}

impl Question {
    /// How the command line answers it.
    pub fn option(&self) -> &'static str {
        match self {
            Self::DateOrder { .. } => "--date-order dmy or --date-order mdy",
            Self::Columns { .. } => "--column HEADER=FIELD",
            Self::Surface => "--surface",
            Self::Passphrase => "--passphrase-stdin",
        }
    }

    fn message(&self) -> String {
        let asked = match self {
            Self::DateOrder { example } => format!("The date {example} could be day first or month first. Say which"),
            Self::Columns { headers, .. } => format!(
                "These columns were not all recognised: {}. Contacts need a name, number or address, and messages a text and a date. \
                 Match them",
                headers.join(", ")
            ),
            Self::Surface => "This table holds messages or posts. Say where they are from".into(),
            Self::Passphrase => "This export is encrypted. Give its passphrase".into(),
        };
        format!("{asked} with {}.", self.option())
    }
}

impl Error {
    pub fn refused(reason: impl Into<String>) -> Self {
        Self::Refused(reason.into())
    }

    pub fn unreadable(reason: impl Into<String>) -> Self {
        Self::Unreadable(reason.into())
    }

    /// For `map_err`: an I/O error with the path that it is about.
    pub fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |error| match Self::from(error) {
            Self::Io(error) => Self::Io(io::Error::new(error.kind(), format!("{}: {error}", path.display()))),
            other => other,
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::DiskFull,
            // One of ours that had to pass through a `Read` or a `Write`.
            _ => error.downcast::<Self>().unwrap_or_else(Self::Io),
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => Self::DiskFull,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Self::Busy,
            _ => Self::Store(error),
        }
    }
}
