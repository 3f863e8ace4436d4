//! Erasure, from the choice of a scope to the receipt.
//!
//! Two things must stay true above all: nothing outside the scope is lost, and nothing is called
//! gone before it has been checked to be.

pub mod commit;
pub mod countdown;
pub mod declaration;
pub mod delivery;
pub mod guard;
mod ledger;
mod mentions;
pub mod months;
mod names;
pub mod preview;
pub mod receipt;
pub mod reminder;
pub mod revert;
pub mod schedule;
pub mod scope;
mod selection;
pub(crate) mod shield;
mod spoken;
pub mod tick;
pub mod verify;

pub(crate) use ledger::Erasure;

pub const COOLING_OFF_DAYS: i64 = 30;
