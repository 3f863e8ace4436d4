//! `action`, `sync`, `config` and `email`.

use cocotte_core::dispatch::{self, Action, ActionState, Proposal, sync};
use cocotte_core::outbox::{self, address};
use cocotte_core::{Error, Profile, Result, config, signin};
use serde_json::{Value, json};

use super::args::{Config, Email, Gate, Sync};
use super::terminal::{self, Output};

/// Always JSON. False if the action was skipped.
pub fn action(profile: &Profile, command: Gate) -> Result<bool> {
    match command {
        Gate::Submit { specialist, action_type, summary, target, payload, abortable } => {
            let payload =
                payload.map(terminal::or_stdin).transpose()?.map(|text| serde_json::from_str(&text)).transpose();
            let payload = payload
                .map_err(|cause| Error::unreadable(format!("--payload is not JSON: {cause}.")))?
                .unwrap_or_default();
            let proposal = Proposal { specialist, action_type, target, summary, payload, abortable };
            let action = dispatch::submit(profile, &proposal)?;
            terminal::json(&action)?;
            if action.state == ActionState::Skipped {
                terminal::warn(dispatch::SKIPPED);
                return Ok(false);
            }
        }
        Gate::Claim { specialist } => terminal::json(&dispatch::claim(profile, &specialist)?)?,
        Gate::Finish { id, aborted, result } => {
            terminal::json(&dispatch::finish(profile, id, !aborted, result.as_deref())?)?
        }
        Gate::List { all } => {
            // A specialist needs the states whether or not she is signed in. It does not need her text.
            let locked = signin::is_signed_out(profile)?;
            let shown = |action| {
                if locked { Action { summary: String::new(), payload: Value::Null, ..action } } else { action }
            };
            terminal::json(
                &json!({ "actions": dispatch::list(profile, all)?.into_iter().map(shown).collect::<Vec<_>>() }),
            )?;
        }
    }
    Ok(true)
}

pub fn sync(profile: &Profile, command: Sync, output: Output) -> Result<()> {
    match command {
        Sync::Add { path } => sync::add(profile, &path)?,
        Sync::Remove { id } => sync::remove(profile, id)?,
        Sync::List => {}
    }
    let sources = sync::sources(profile)?;
    let lines = sources
        .iter()
        .map(|source| format!("{}  {}  {}  {}\n", source.id, source.specialist, source.path, source.status));
    output.show(&json!({ "sources": sources }), &lines.collect::<String>())
}

pub fn config(profile: &Profile, command: Config, output: Output) -> Result<()> {
    match command {
        Config::Set { key, value } => {
            config::set(profile, &key, &terminal::or_stdin(value)?)?;
            output.show(&config::all(profile)?, "Saved.")
        }
        Config::List => {
            let all = config::all(profile)?;
            output.show(&all, &all.config.iter().map(|(key, value)| format!("{key} {value}\n")).collect::<String>())
        }
        Config::Test { service } => {
            let said = outbox::test(profile, service)?;
            output.show(&json!({ "result": said }), &said)
        }
    }
}

pub fn email(profile: &Profile, command: Email, output: Output) -> Result<()> {
    let said = match command {
        Email::Set { address } if address.is_empty() => {
            address::set(profile, "").map(|()| "The address is removed.")?
        }
        Email::Set { address } => {
            address::set(profile, &address).map(|()| "A code was sent. Give it to `cocotte email verify`.")?
        }
        Email::Verify { code } => address::verify(profile, &code).map(|()| "Verified. Receipts go to that address.")?,
    };
    output.show(&config::all(profile)?, said)
}

/// Passes on a change at once. The next tick would too, so a failure is only a warning.
pub fn tell(profile: &Profile) {
    if let Err(error @ Error::Service(_)) = outbox::send(profile) {
        terminal::warn(&error.to_string());
    }
}
