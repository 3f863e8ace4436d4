//! The product's promises, tested through the core's public functions on real files.
#![allow(clippy::unwrap_used, clippy::expect_used)]
// The tests that need Debian's servers and Python packages run on Linux only.
#![cfg_attr(not(target_os = "linux"), allow(dead_code))]

mod answers;
mod apple_mail;
mod asking;
mod attachment_texts;
mod blocks;
mod calendar;
mod cases;
mod copies;
mod copilot;
#[cfg(unix)]
mod crash;
mod declaration;
mod dispatch;
#[cfg(target_os = "linux")]
mod email;
mod enclosed;
#[cfg(target_os = "linux")]
mod events;
mod export;
mod faults;
mod filling_in;
mod format_1;
mod formats;
mod google_voice;
mod identity;
mod importing;
mod labels;
mod left_to_do;
mod made_up_worlds;
mod mentions;
mod opening;
mod overlaps;
mod paging;
mod person_preview;
mod reader_limits;
#[cfg(target_os = "linux")]
mod residue;
mod restores;
mod revert;
mod saved_as;
mod schedule;
mod scopes;
mod sealing;
#[cfg(unix)]
mod sealing_crashes;
mod sealing_recovery;
mod self_check;
mod settings;
mod sharing;
mod signal;
mod sms;
mod spreadsheets;
mod stalls;
mod support;
mod surfaces;
mod telegram;
mod the_rest;
mod threads;
