//! The commands. They need no display, and work while the app is open.
//!
//! Exit 0 on success, 1 on a refusal or failure, 2 on a bad call.

mod args;
mod practice;
mod services;
mod terminal;
mod transfer;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;
use cocotte_core::erasure::receipt::Receipt;
use cocotte_core::erasure::reminder::{Notifier, Reminder};
use cocotte_core::erasure::tick::{self, Tick};
use cocotte_core::erasure::{countdown, delivery, revert, verify};
use cocotte_core::profile::Setup;
use cocotte_core::{Error, Profile, Result, copilot, library, sample, signin, status};
use serde_json::json;

use crate::app::{self, Launch};
use crate::location::Location;
use crate::system::{notify, scheduler};
use args::{Cli, Command};
use terminal::Output;

pub fn main() -> ExitCode {
    let cli = Cli::parse_from(arguments(std::env::args_os()));
    let output = Output { json: cli.json };
    match run(cli, output) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            terminal::warn(&error.to_string());
            let _ = output.show(&json!({ "error": error.to_string() }), "");
            ExitCode::FAILURE
        }
    }
}

/// The system passes a link as a bare argument. Whatever follows it could have come from the link's
/// author, since Windows builds the command line by pasting, so it is dropped.
fn arguments(given: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let given: Vec<OsString> = given.collect();
    let is_link = |word: &OsString| word.to_string_lossy().to_lowercase().starts_with("cocotte:");
    let mut at = 1;
    while given.get(at).is_some_and(|word| word == "--profile" || word == "--key-file") {
        at += 2;
    }
    match given.get(at).filter(|word| is_link(word)) {
        Some(link) => [&given[..at], &["--link".into(), link.clone()]].concat(),
        None => given,
    }
}

/// False if it printed a result that is a failure.
fn run(cli: Cli, output: Output) -> Result<bool> {
    let location = Location::new(cli.profile, cli.key_file)?;
    let Some(command) = cli.command else {
        let plain = if cli.background { Launch::Background } else { Launch::Window(None) };
        return app::run(location, cli.link.as_deref().map_or(plain, Launch::for_link)).map(|()| true);
    };
    match command {
        Command::Init { practice, sample } => init(&location, practice, sample.unwrap_or(0), output)?,
        Command::Import(arguments) => return transfer::import(&signed_in(&location)?, arguments, output),
        Command::Export { file, passphrase_stdin, no_encrypt } => {
            transfer::export(&signed_in(&location)?, &file, passphrase_stdin, no_encrypt, output)?
        }
        Command::Status => terminal::json(&status::status(&location.open()?)?)?,
        Command::Search { text, limit } => {
            let hits = library::search(&signed_in(&location)?, &text, limit.map_or(-1, i64::from))?;
            let hits: Vec<_> =
                hits.iter().map(|hit| json!({ "kind": hit.kind, "at": hit.at, "text": hit.text })).collect();
            terminal::json(&json!({ "hits": hits }))?;
        }
        Command::Ask { text, voice } => {
            let answer = copilot::ask(&signed_in(&location)?, &text, voice)?;
            output.show(&json!({ "answer": answer }), &answer)?;
        }
        Command::Action(command) => return services::action(&location.open()?, command),
        Command::Sync(command) => services::sync(&signed_in(&location)?, command, output)?,
        Command::Config(command) => services::config(&signed_in(&location)?, command, output)?,
        Command::Email(command) => services::email(&signed_in(&location)?, command, output)?,
        Command::Revert => {
            let profile = location.open()?;
            let offer = revert::revert(&profile)?;
            tidy(&profile, &location);
            output.show(&offer, &format!("Erasure reverted. {} {}", offer.stays, offer.days))?;
            services::tell(&profile);
        }
        Command::Tick => {
            let profile = location.open()?;
            let done = tick::tick(&profile, &Announced(&profile), &|_| {});
            tidy(&profile, &location);
            return report(&profile, &done?, output);
        }
        Command::Verify => {
            let report = verify::report(&location.open()?)?;
            let lines = report
                .checks
                .iter()
                .map(|check| format!("{} {}\n", if check.passed { "ok    " } else { "FAILED" }, check.text));
            return output.show(&report, &lines.collect::<String>()).map(|()| report.passed);
        }
        Command::Receipt => {
            let profile = location.open()?;
            let db = profile.store()?;
            if delivery::is_awaited(&db)? {
                return Err(Error::refused(
                    delivery::waiting(&db)?.unwrap_or("There is no receipt yet: the erasure has not finished.".into()),
                ));
            }
            let latest = Receipt::all(&db)?.into_iter().next();
            let receipt = latest.ok_or_else(|| Error::refused("There is no receipt: no erasure has finished."))?;
            output.show(&receipt, &receipt.in_full(profile.is_practice()))?;
        }
        Command::Adopt => {
            location.open()?.adopt()?;
            output.show(&json!({ "adopted": true }), "This folder now owns its keys.")?;
        }
        Command::Practice { step: None } => practice::play(output)?,
        Command::Practice { step: Some(step @ args::Practice::Skip { .. }) } => {
            return practice::step(&location.open()?, step, output);
        }
        Command::Practice { step: Some(step) } => return practice::step(&signed_in(&location)?, step, output),
    }
    Ok(true)
}

/// The profile, for a command that shows records or changes where they go.
fn signed_in(location: &Location) -> Result<Profile> {
    const VARIABLE: &str = "COCOTTE_PASSPHRASE";
    let profile = location.open()?;
    if signin::is_signed_out(&profile)? {
        let passphrase = match std::env::var(VARIABLE) {
            Ok(given) => given,
            _ if terminal::is_interactive() => terminal::ask_secret("Passphrase: ")?,
            _ => {
                return Err(Error::refused(format!(
                    "You are signed out. Sign in to the app, or put the passphrase in {VARIABLE}."
                )));
            }
        };
        signin::check(&profile, &passphrase)?;
    }
    Ok(profile)
}

fn init(location: &Location, practice: bool, times: u32, output: Output) -> Result<()> {
    let profile =
        Profile::create(&location.new_folder(practice), &Setup { practice, key_file: location.key_file.clone() })?;
    if times > 0 {
        sample::fill(&profile, times)?;
    }
    let (what, folder) = (if practice { "a practice profile" } else { "a profile" }, profile.folder());
    let text = format!("Made {what} in {}. Its keys are in {}.", folder.display(), profile.keys_place());
    output
        .show(&json!({ "profile": folder, "practice": practice, "user_id": status::status(&profile)?.user_id }), &text)
}

/// What the app would do on seeing the change, since it may not be running.
fn tidy(profile: &Profile, location: &Location) {
    if countdown::Beacon::read(profile).state != countdown::State::CoolingOff {
        notify::withdraw(profile);
    }
    if let Err(error) = scheduler::sync(profile, location.key_file.as_deref()) {
        terminal::warn(&format!("The system's scheduler could not be updated: {error}"));
    }
}

/// Prints what one or more ticks came to. False if an erasure is held up.
fn report(profile: &Profile, tick: &Tick, output: Output) -> Result<bool> {
    let mark = if profile.is_practice() { "Practice: " } else { "" };
    let reminders = tick.reminders.iter().map(|reminder| format!("{mark}{}", reminder.text));
    let receipt = tick.receipt.iter().map(|receipt| format!("\n{}", receipt.in_full(profile.is_practice())));
    output
        .show(tick, reminders.chain(receipt).chain(tick.waiting.clone()).collect::<Vec<_>>().join("\n").trim_start())?;
    tick.undelivered.iter().chain(&tick.warnings).for_each(|cause| terminal::warn(cause));
    if let Some(cause) = &tick.failure {
        terminal::warn(&format!("{}\n{cause}", countdown::glance(profile)?.banner.unwrap_or_default()));
    }
    Ok(tick.failure.is_none())
}

/// A notification or, failing that, the printed line if someone is there to read it.
struct Announced<'a>(&'a Profile);

impl Notifier for Announced<'_> {
    fn remind(&self, reminder: &Reminder) -> Result<()> {
        let read = self.0.is_practice() || terminal::is_interactive();
        notify::Desktop(self.0).remind(reminder).or_else(|error| if read { Ok(()) } else { Err(error) })
    }
}
