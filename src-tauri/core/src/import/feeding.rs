//! Reading each file that was found into the saver, in the right order.

use std::cmp::Reverse;

use super::answers::Answers;
use super::asking::{Ask, Asked};
use super::formats::enclosed::{self, Media};
use super::formats::{self, FORMATS, Format, text};
use super::found::Found;
use super::privacy::explain;
use super::reader::{Options, Sink};
use super::save::Saver;
use super::save::ahead::{Ahead, Relay, read_ahead};
use super::save::hers::Hers;
use super::source::Entry;
use crate::error::Result;
use crate::sources::Unread;

type File<'f> = (&'static Format, &'f Entry);

/// Gives every question that the files raise.
pub fn feed(found: &Found, answers: &Answers, saver: &mut Saver) -> Result<Vec<Asked>> {
    let unread = || found.unknown.iter().chain(found.failed.iter().map(|report| &report.file));
    let media = Media::of(&found.readable, unread());
    let mut files = in_order(&found.readable);
    files.retain(|(_, entry)| !media.holds(&entry.label()));
    saver.summary.files.extend(found.failed.iter().filter(|report| !media.holds(&report.file)).cloned());
    saver.progress.files = files.len() as i64;

    let mut questions = found.locked.clone();
    let mut without_her = Vec::new();
    let save_all = |ahead: &mut Ahead<Unread>| {
        for &(format, entry) in &files {
            let seen = if is_read_ahead(format) { ahead.next_file()? } else { look_at(format, entry) };
            let file = entry.label();
            if !enclosed::is_among(&file, &saver.attached) {
                let options = answers.options(&file);
                saver.sources.begin_file(seen);
                saver.hers = Hers::called(answers.hers_only_in(&options));
                let read_before = saver.summary.files_read;
                let mut guess = None;
                saver.file(file.clone(), |saver| {
                    guess = read(format, entry, &options, ahead, saver)?;
                    Ok(())
                })?;
                let strangers = std::mem::take(&mut saver.strangers);
                if saver.summary.files_read > read_before {
                    let ask = guess.map(Ask::encoding);
                    questions.extend(ask.map(|ask| Asked { file: file.clone(), ask, holds_up: false }));
                    without_her.extend(strangers.may_include_her().then_some((file, strangers)));
                }
            }
            saver.progress.files_done += 1;
        }
        Ok(())
    };
    read_ahead(|relay| read_mail(&files, answers, relay), save_all)?;

    let is_passed_over = |label: &&String| !enclosed::is_among(label, &saver.attached) && !media.holds(label);
    saver.summary.files_passed_over = found.unknown.iter().filter(is_passed_over).count() as i64;
    let labels = found.readable.iter().map(|(_, entry)| entry.label()).chain(unread().cloned());
    saver.summary.files.extend(media.strays(labels, &saver.attached));
    questions.extend(saver.summary.files.iter().filter_map(Asked::in_report));
    questions.extend(saver.ask_who_she_is(without_her)?);
    Ok(questions)
}

/// The export with the latest import block comes first, so that it holds for the rest. Then files that refer to
/// others come before them, so that an attached card is not also a contact.
fn in_order(readable: &[(usize, Entry)]) -> Vec<File<'_>> {
    let mut sorted: Vec<&(usize, Entry)> = readable.iter().collect();
    sorted.sort_by_cached_key(|(format, entry)| {
        let records = FORMATS[*format].name == formats::RECORDS;
        (Reverse(records.then(|| formats::jsonl::last_block(entry)).flatten()), *format)
    });
    sorted.into_iter().map(|(format, entry)| (&FORMATS[*format], entry)).collect()
}

/// Only mail is: other readers add their line to a sink's error.
fn is_read_ahead(format: &Format) -> bool {
    format.name == formats::MAIL
}

fn look_at(format: &Format, entry: &Entry) -> Unread {
    Unread::now(entry.outermost(), format.name == formats::MESSAGES && entry.on_disk().is_some())
}

fn read_mail(files: &[File], answers: &Answers, relay: &mut Relay<Unread>) -> Result<()> {
    for &(format, entry) in files.iter().filter(|(format, _)| is_read_ahead(format)) {
        let options = answers.options(&entry.label());
        relay.file(look_at(format, entry), |sink| (format.read)(entry, &options, sink))?;
    }
    Ok(())
}

/// Gives the encoding that it was read in, if that was a guess.
fn read(
    format: &Format,
    entry: &Entry,
    options: &Options,
    ahead: &mut Ahead<Unread>,
    saver: &mut Saver,
) -> Result<Option<&'static str>> {
    saver.expect(format, entry);
    let outcome = if is_read_ahead(format) { ahead.replay(saver) } else { (format.read)(entry, options, saver) };
    outcome.map_err(|error| match entry.on_disk() {
        Some(path) => explain(&path, error),
        None => error,
    })?;
    let guess = if format.is_plain_text { text::guessed_encoding(entry, options)? } else { None };
    if let Some(encoding) = guess {
        saver.note(format!(
            "It does not declare its encoding, and was read as {encoding}. If names look wrong, choose another."
        ));
    }
    Ok(guess)
}
