//! The product's promises, tested through the core's public functions on real files.
#![allow(clippy::unwrap_used, clippy::expect_used)]

mod blocks;
mod calendar;
mod copies;
#[cfg(unix)]
mod crash;
mod declaration;
mod export;
mod faults;
mod formats;
mod identity;
mod importing;
mod opening;
#[cfg(target_os = "linux")]
mod residue;
mod revert;
mod schedule;
mod scopes;
mod support;
