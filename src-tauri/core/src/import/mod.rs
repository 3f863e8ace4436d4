//! Bringing files in. An import is one transaction: a file that fails leaves nothing of itself, and
//! an import that is cancelled or killed leaves nothing at all.

mod answers;
mod asking;
pub mod context;
mod feeding;
pub(crate) mod formats;
mod found;
pub mod item;
pub(crate) mod limits;
mod privacy;
mod progress;
mod reader;
mod remarks;
mod request;
mod rest;
pub(crate) mod save;
mod source;
mod summary;
#[cfg(test)]
mod testing;
mod unknown;
mod zips;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::profile::Profile;
pub use crate::question::Question;
use answers::Answers;
pub use answers::{Answer, Reply};
pub use asking::{Ask, Asked, MaybeMe};
use formats::FORMATS;
#[cfg(feature = "fuzzing")]
pub use formats::fuzzing;
use found::Found;
use privacy::explain;
pub use progress::{Progress, Watcher};
pub use reader::{DateOrder, Field, Options, Sink};
pub use remarks::{Remark, RemarkKind, Remarks};
pub use request::{Imported, Request};
pub use rest::Rest;
use save::Saver;
use source::Entry;
pub use summary::{FileReport, Summary};

/// Reads files, folders and zips. With `keep` false it only finds out what would happen.
pub fn import(
    profile: &Profile,
    paths: &[PathBuf],
    options: &Options,
    keep: bool,
    watcher: Watcher,
) -> Result<Summary> {
    Ok(import_and_ask(profile, Request::new(paths, options, keep), watcher)?.summary)
}

/// [`import`] without whatever would add to or change a scheduled erasure's scope, which it counts instead.
pub fn import_rest(
    profile: &Profile,
    paths: &[PathBuf],
    options: &Options,
    keep: bool,
    watcher: Watcher,
) -> Result<Rest> {
    let request = Request { only_the_rest: true, ..Request::new(paths, options, keep) };
    let Imported { summary, left_out, .. } = import_and_ask(profile, request, watcher)?;
    Ok(Rest { summary, left_out })
}

/// Either of those, with each file read as she has answered for it, and with what is left to ask.
pub fn import_and_ask(profile: &Profile, request: Request, watcher: Watcher) -> Result<Imported> {
    let answers = Answers::new(request.options, request.answers);
    let found = find(profile, request.paths, &answers, watcher)?;
    // Of several attempts, the last is the one that stands.
    let open = Cell::new(Vec::new());
    let stopped_at = Cell::new(None);
    let feed = |saver: &mut Saver| -> Result<()> {
        let questions = answers.leave_open(feeding::feed(&found, &answers, saver)?);
        let must_ask = request.ask_first && !questions.is_empty();
        open.set(questions);
        if must_ask {
            stopped_at.set(Some(saver.summary.clone()));
            return Err(Error::Cancelled);
        }
        Ok(())
    };
    let me = &answers.for_all.me;
    let whole = |summary| Rest { summary, left_out: BTreeMap::new() };
    let done = if request.only_the_rest {
        rest::bring_in(|attempt| save::run_attempt(profile, me, request.keep, watcher, Some(attempt), feed))
    } else {
        save::run(profile, me, request.keep, watcher, feed).map(whole)
    };
    let Rest { summary, left_out } = match stopped_at.take() {
        Some(summary) => whole(summary),
        None => done?,
    };
    let remarks = Remarks::on(&summary.files);
    Ok(Imported { summary, left_out, questions: asking::put_together(open.take()), remarks })
}

fn find(profile: &Profile, paths: &[PathBuf], answers: &Answers, watcher: Watcher) -> Result<Found> {
    answers.for_all.surface.as_deref().map(crate::store::kind::surface_id).transpose()?;
    // A missing key should be reported before a large folder is walked.
    drop(profile.store()?);
    let mut found = Found::default();
    for path in paths {
        if let Err(error) = found.add(profile, path, answers, watcher) {
            found.failed.push(FileReport::of_fault(path.display().to_string(), explain(path, error))?);
        }
    }
    Ok(found)
}

/// The name of the format that one file is in.
pub(crate) fn format_of(path: &Path) -> Result<Option<&'static str>> {
    let entries = if path.is_dir() { Ok(Vec::new()) } else { Entry::all_at(path) };
    let format = entries.and_then(|entries| entries.first().map_or(Ok(None), formats::recognise));
    Ok(format.map_err(|error| explain(path, error))?.map(|format| FORMATS[format].name))
}

/// An import that no one is watching: one format only.
pub(crate) fn sync(profile: &Profile, path: &Path, format: &str, watcher: Watcher) -> Result<Summary> {
    let mut found = Found::default();
    let answers = Answers::new(&Options::default(), &[]);
    match found.add(profile, path, &answers, watcher) {
        // A Maildir with no mail in it yet.
        Err(Error::Unreadable(_)) if path.is_dir() => {}
        added => added.map_err(|error| explain(path, error))?,
    }
    found.readable.retain(|(index, _)| FORMATS[*index].name == format);
    let summary = save::run(profile, &[], true, watcher, |saver| {
        saver.leave_unattended()?;
        feeding::feed(&found, &answers, saver).map(drop)
    })?;
    match summary.files.iter().find_map(|file| file.error.clone()) {
        Some(error) if summary.files_read == 0 => Err(Error::unreadable(error)),
        _ => Ok(summary),
    }
}
