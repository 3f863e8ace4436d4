//! Cocotte without its window: the encrypted store, the importers and the erasure.
//!
//! Start at [`profile::Profile`]. The clock, the key store and the notifier are the seams.

pub mod clock;
pub mod config;
pub mod copilot;
pub mod disk;
pub mod dispatch;
pub mod erasure;
pub mod error;
pub mod export;
pub mod import;
pub mod keys;
pub mod library;
pub mod outbox;
pub mod practice;
pub mod profile;
pub mod sample;
pub mod signin;
pub mod status;
pub mod store;
pub mod when;
pub mod wording;

pub use error::{Error, Result};
pub use profile::Profile;
