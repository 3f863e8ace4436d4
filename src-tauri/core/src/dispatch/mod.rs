//! The gate that every specialist's action passes: proposed, approved, in flight, and then done,
//! aborted or skipped. While an erasure is pending nothing is dispatched, and a revert approves nothing.

mod actions;
mod gate;
mod proposals;
mod sends;
mod specialists;
pub mod sync;

use rusqlite::Connection;

use crate::clock::Time;
use crate::error::Result;
use crate::profile::Profile;
use crate::store;
pub use crate::store::actions::ActionState;
pub use actions::{Action, list};
pub use gate::SKIPPED;
pub use proposals::{Claimed, Proposal, claim, decide, finish, submit};
pub use specialists::{MAC_SYNC, MAIL_SYNC, Specialist, pause, specialists};

/// False if [`run_built_in`] would do nothing.
pub(crate) fn has_built_in_work(db: &Connection, now: Time) -> Result<bool> {
    Ok(store::sends::any_due_or_ended(db, now)? || !sync::due(db, now)?.is_empty())
}

/// The built-in specialists' timed work. The caller holds `ProfileLock::Services`.
pub(crate) fn run_built_in(profile: &Profile) -> Result<()> {
    sends::propose_due(profile)?;
    sync::read_due(profile)
}
