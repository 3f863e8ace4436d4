//! `practice`: the flow in a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use cocotte_core::erasure::reminder::{Notifier, Reminder};
use cocotte_core::erasure::scope::Scope;
use cocotte_core::erasure::{countdown, preview::Preview, revert};
use cocotte_core::practice::{self, Skip};
use cocotte_core::profile::Setup;
use cocotte_core::{Error, Profile, Result, sample, status};
use serde_json::json;

use super::args::Practice;
use super::terminal::{self, Output};

/// The caller prints the reminders that a skip gives back.
struct Printed;

impl Notifier for Printed {
    fn remind(&self, _: &Reminder) -> Result<()> {
        Ok(())
    }
}

pub fn step(profile: &Profile, step: Practice, output: Output) -> Result<bool> {
    match step {
        Practice::Schedule { scope, phrase, mentions, allow_reimport } => {
            let scope = match practice::scope(profile, &scope)? {
                Scope::Prospect { ids, .. } => Scope::Prospect { ids, mentions, keep_out: !allow_reimport },
                _ if mentions || allow_reimport => {
                    return Err(Error::refused("--mentions and --allow-reimport go with a prospect."));
                }
                scope => scope,
            };
            let (preview, status) = (practice::schedule(profile, &scope, &phrase)?, status::status(profile)?);
            super::services::tell(profile);
            let text = format!("{}\n\nPractice: {}", describe(&preview), banner(profile)?);
            output.show(&json!({ "preview": preview, "status": status }), &text).map(|()| true)
        }
        Practice::Approve { id } => {
            practice::approve(profile, id)?;
            output.show(&json!({ "approved": id }), "Approved.").map(|()| true)
        }
        Practice::Skip { days, asleep } => {
            let skip = if asleep { Skip::Asleep(days) } else { Skip::Days(days) };
            let passed = practice::skip(profile, skip, &Printed, &|_| {})?;
            super::report(profile, &passed, output)
        }
    }
}

fn describe(preview: &Preview) -> String {
    let lines = preview.lines.iter().map(|line| format!("  {}", line.text));
    let mentions =
        preview.mentions.iter().flat_map(|mentions| &mentions.lines).map(|line| format!("Mentioned in {}.", line.text));
    [preview.heading.clone()]
        .into_iter()
        .chain(lines)
        .chain(preview.stays.clone())
        .chain(mentions)
        .collect::<Vec<_>>()
        .join("\n")
}

fn banner(profile: &Profile) -> Result<String> {
    Ok(countdown::glance(profile)?.banner.unwrap_or_default())
}

/// The whole flow, twice: once reverted, once to the receipt.
pub fn play(output: Output) -> Result<()> {
    let scene = |text: &str| {
        if !output.json {
            terminal::say(&format!("{}\n", text.trim_end()));
            if std::io::stdout().is_terminal() {
                std::thread::sleep(Duration::from_millis(1200));
            }
        }
    };
    let folder = tempfile::tempdir()?;
    let profile = Profile::create(
        &folder.path().join("practice"),
        &Setup { practice: true, key_file: Some(folder.path().join("keys")) },
    )?;
    let skip = |skip| {
        let passed = practice::skip(&profile, skip, &Printed, &|_| {})?;
        scene(&passed.reminders.iter().map(|reminder| format!("  09:00  {}\n", reminder.text)).collect::<String>());
        Ok::<_, Error>(passed)
    };
    scene("Practice, on a throwaway profile of made-up data. Nothing of yours is touched.");
    sample::fill(&profile, 1)?;

    let (scope, phrase) = (Scope::Account, Scope::Account.phrase());
    scene("Settings → Privacy & data → Erase account or data → Entire account");
    scene(&describe(&cocotte_core::erasure::preview::preview(&profile, &scope)?));
    scene(&format!("Type {phrase} to confirm."));
    let slip = "Erase my account";
    scene(&format!(
        "  > {slip}\n  {}",
        practice::schedule(&profile, &scope, slip).err().map(|refusal| refusal.to_string()).unwrap_or_default()
    ));
    practice::schedule(&profile, &scope, &phrase)?;
    scene(&format!(
        "  > {phrase}\n\nReports you filed in coops stay published.\n  > Proceed anyway\n\n{}",
        banner(&profile)?
    ));
    skip(Skip::Days(3))?;
    let offer = revert::revert(&profile)?;
    scene(&format!("Revert erasure.\n{} {}\n  > Revert", offer.stays, offer.days));

    practice::schedule(&profile, &scope, &phrase)?;
    scene(&format!("Once more, and this time to the end.\n{}", banner(&profile)?));
    let end = skip(Skip::ToTheEnd)?;
    let receipt = end.receipt.ok_or_else(|| Error::refused(end.failure.unwrap_or_default()))?;
    output.show(&receipt, &receipt.in_full(true))
}
