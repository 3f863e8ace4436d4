//! Turning items into rows: nothing twice, and nothing that an erasure keeps out.

pub mod ahead;
mod attachments;
pub mod attempt;
mod card;
mod contacts;
mod derived;
mod disputes;
mod ends;
mod facts;
mod filing;
mod filling_in;
mod fuller;
mod gains;
pub mod hers;
mod indexing;
mod messages;
mod offer;
mod parties;
mod persons;
mod readdressed;
mod records;
mod refiling;
mod renamed;
mod sink;
mod sources;
mod strangers;
mod twins;
mod whatsapp;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use rusqlite::Connection;
use serde_json::json;

use super::item::VaultDocument;
use super::limits;
use super::progress::{Progress, Watcher};
use super::summary::{FileReport, Summary};
use crate::clock::{Time, Zone};
use crate::erasure::scheduled_scope::{self, ScheduledScope};
use crate::error::Result;
use crate::people::following;
use crate::people::group_names::ErasedNames;
use crate::people::senders::Senders;
use crate::profile::Profile;
use crate::sources::Reading;
use crate::store::blocks::Blocks;
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::Kind;
use crate::store::{self, audit, chat, prospects, search};
use attempt::Attempt;

/// The newest rows from before the import.
struct Newest {
    prospect: i64,
    card: i64,
    handle: i64,
}

pub struct Saver<'a> {
    pub db: &'a Connection,
    profile: &'a Profile,
    scheduled: &'a ScheduledScope,
    watcher: Watcher<'a>,
    keep: bool,
    now: Time,
    zone: Zone,
    blocks: Blocks,
    erased_names: ErasedNames,
    newest: Newest,
    senders: Senders<'a>,
    filed: filing::Filed,
    refiled: refiling::Refiled,
    readdressed: readdressed::Readdressed,
    renamed: renamed::Renamed,
    disputes: disputes::Disputes,
    undecided: messages::Undecided,
    /// Set when only the rest is imported.
    attempt: Option<&'a mut Attempt>,
    /// How many items have come, and the place of the one that is being saved.
    items: usize,
    item: usize,
    /// How often each handle appeared in a message that was not known to be to or from her.
    met_without_her: HashMap<i64, i64>,
    /// For this file: who she says she is, and who else she may be.
    pub hers: hers::Hers,
    pub strangers: strangers::Strangers,
    pub summary: Summary,
    pub progress: Progress,
    /// A sync, which the gate audits and chat does not announce.
    unattended: bool,
    /// The file is in Cocotte's own format, which anyone may have written.
    is_file_of_records: bool,
    /// The files that were taken as attachments.
    pub attached: HashSet<String>,
    /// Which file gave which rows.
    pub sources: Reading,
    /// Stored records whose text has changed.
    changed: BTreeSet<(Kind, i64)>,
    indexed: indexing::Indexed,
    sealed: Vec<String>,
    /// Saved last, since the vault is outside the transaction.
    documents: Vec<VaultDocument>,
    /// For this file: how often each content has come up, and what there is to say.
    occurrences: HashMap<Fingerprint, u32>,
    taken: whatsapp::Taken,
    twins: twins::Twins,
    refiled_in_file: refiling::Refiled,
    export_version: Option<u64>,
    report: FileReport,
}

/// Gives `feed` a saver, and saves all that it is fed or nothing.
pub fn run(
    profile: &Profile,
    me: &[String],
    keep: bool,
    watcher: Watcher,
    feed: impl FnOnce(&mut Saver) -> Result<()>,
) -> Result<Summary> {
    run_attempt(profile, me, keep, watcher, None, feed)
}

/// The same, with what an attempt says to leave out.
pub fn run_attempt(
    profile: &Profile,
    me: &[String],
    keep: bool,
    watcher: Watcher,
    attempt: Option<&mut Attempt>,
    feed: impl FnOnce(&mut Saver) -> Result<()>,
) -> Result<Summary> {
    let done = scheduled_scope::try_write_outside(profile, keep, |db, scheduled| {
        let now = profile.now()?;
        let marks = Kind::ALL
            .iter()
            .map(|kind| Ok((*kind, store::records::newest(db, kind.table())?)))
            .collect::<Result<_>>()?;
        let mut saver = Saver {
            db,
            profile,
            scheduled,
            watcher,
            keep,
            now,
            zone: profile.zone(),
            blocks: Blocks::for_her_own_imports(db)?,
            erased_names: ErasedNames::load(db)?,
            newest: Newest {
                prospect: store::records::newest(db, "prospects")?,
                card: store::records::newest(db, "contact_cards")?,
                handle: store::records::newest(db, "handles")?,
            },
            senders: Senders::new(db, now)?,
            filed: filing::Filed::default(),
            refiled: refiling::Refiled::default(),
            readdressed: readdressed::Readdressed::default(),
            renamed: renamed::Renamed::default(),
            disputes: disputes::Disputes::default(),
            undecided: messages::Undecided::default(),
            attempt,
            items: 0,
            item: 0,
            met_without_her: HashMap::new(),
            hers: hers::Hers::default(),
            strangers: strangers::Strangers::default(),
            summary: Summary::default(),
            progress: Progress::default(),
            unattended: false,
            is_file_of_records: true,
            attached: HashSet::new(),
            sources: Reading::default(),
            changed: BTreeSet::new(),
            indexed: indexing::Indexed::as_stored(db)?,
            sealed: Vec::new(),
            documents: Vec::new(),
            occurrences: HashMap::new(),
            taken: whatsapp::Taken::default(),
            twins: twins::Twins::default(),
            refiled_in_file: refiling::Refiled::default(),
            export_version: None,
            report: FileReport::default(),
        };
        me.iter().try_for_each(|me| saver.senders.she_says_she_is(me))?;
        feed(&mut saver)?;
        saver.finish(&marks)
    });
    if profile.attachments().is_unsettled() {
        // Files without a row have no key anywhere. If this fails, the next tick removes them.
        let _ = profile.store().and_then(|mut db| profile.attachments().sweep(&mut db));
    }
    done
}

impl Saver<'_> {
    /// Makes it a sync.
    pub fn leave_unattended(&mut self) -> Result<()> {
        self.unattended = true;
        self.blocks = Blocks::load(self.db)?;
        Ok(())
    }

    /// Saves all of one file, or reports why none of it was.
    pub fn file(&mut self, label: String, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let files = std::mem::take(&mut self.summary.files);
        let summary = self.summary.clone();
        let documents = self.documents.len();
        let indexed = self.indexed;
        let met_without_her = self.met_without_her.clone();
        self.occurrences.clear();
        self.taken = whatsapp::Taken::default();
        self.export_version = None;
        let marks = self.senders.marks();
        let first_item = self.items + 1;
        let left_out = self.attempt.as_ref().map(|attempt| attempt.left_out.clone()).unwrap_or_default();
        let result = store::undo_on_failure(self.db, || read(self).and_then(|()| self.decide_waiting()))?;
        self.sources.end_file(result.is_ok());
        self.renamed = renamed::Renamed::default();
        self.disputes.end_file(&label, result.is_ok());
        let refiled = std::mem::take(&mut self.refiled_in_file);
        let mut report = FileReport { file: label, ..std::mem::take(&mut self.report) };
        match result {
            Ok(()) => {
                self.summary.files_read += 1;
                self.refiled.take_on(refiled);
                if self.summary.new.get("import_blocks") != summary.new.get("import_blocks") {
                    self.blocks = Blocks::for_her_own_imports(self.db)?;
                }
            }
            Err(error) => {
                report = FileReport::of_fault(report.file, error)?;
                self.documents.truncate(documents);
                self.indexed = indexed;
                self.senders.go_back(marks)?;
                self.erased_names = ErasedNames::load(self.db)?;
                self.filed = filing::Filed::default();
                self.twins = twins::Twins::default();
                self.undecided.forget_file();
                if let Some(attempt) = &mut self.attempt {
                    attempt.go_back(first_item, left_out);
                }
                self.met_without_her = met_without_her;
                self.summary = summary;
            }
        }
        self.summary.files = files;
        if report.error.is_some() || !report.unreadable.is_empty() || !report.notes.is_empty() {
            self.summary.files.push(report);
        }
        Ok(())
    }

    /// Saves or keeps out the messages that had to wait for the rest of their file.
    fn decide_waiting(&mut self) -> Result<()> {
        self.decide_twins()?;
        self.decide_waiting_messages()
    }

    /// Decides who everyone met so far is.
    fn settle(&mut self) -> Result<()> {
        let cards_joined = self.senders.settle()?;
        if cards_joined > 0 {
            *self.summary.already_there.entry("prospects".into()).or_default() += cards_joined;
        }
        Ok(())
    }

    fn finish(mut self, marks: &BTreeMap<Kind, i64>) -> Result<Summary> {
        let db = self.db;
        self.decide_waiting()?;
        self.settle_disputes(marks[&Kind::Message])?;
        self.work_out_who_she_is()?;
        let retiring = self.retire_handles()?;
        self.settle()?;
        self.retire_prospects(retiring)?;
        following::refresh(db)?;
        self.changed.extend(self.senders.changed.iter().map(|id| (Kind::Prospect, *id)));
        for (&kind, &mark) in marks {
            let mark = if kind == Kind::Message { self.indexed.through } else { mark };
            let changed: Vec<i64> =
                self.changed.iter().filter(|it| it.0 == kind && it.1 <= mark).map(|it| it.1).collect();
            if kind == Kind::Prospect {
                prospects::rename(db, &changed)?;
                prospects::rename_after(db, mark)?;
                // Counted from the table, since a card can turn two new people into one.
                let hers = store::arrangements::who_are_her(db)?.into_iter().filter(|id| *id > mark).count();
                let new = store::records::total_after(db, kind.table(), mark)? - hers as i64;
                if new > 0 {
                    self.summary.new.insert("prospects".into(), new);
                }
            }
            search::refresh(db, kind, &changed)?;
            search::add_after(db, kind, mark)?;
        }
        self.judge_attempt()?;
        self.summary.maybe_me = self.maybe_me()?;
        self.profile.attachments().sync(&self.sealed)?;
        self.save_documents()?;
        self.save_sources()?;
        self.summary.describe();
        let Summary { new, kept_out, files_read, lines, .. } = &self.summary;
        if !self.unattended && *files_read > 0 && (!new.is_empty() || !kept_out.is_empty()) {
            audit::record(
                db,
                self.now,
                "user",
                "import",
                &audit::Target::Nothing,
                &json!({ "new": new, "kept_out": kept_out }),
            )?;
            chat::announce(db, self.now, &format!("Import finished. {}", lines.join(" ")))?;
        }
        Ok(self.summary)
    }

    /// A record's own id, or its content and how often that content has come up in this file.
    fn fingerprint(&mut self, kind: &str, id: Option<&str>, content: &[&str]) -> Result<Fingerprint> {
        limits::check_text(content.iter().map(|part| part.len()).sum())?;
        if let Some(id) = id.filter(|id| !id.is_empty()) {
            return Ok(Fingerprint::of_id(kind, id));
        }
        let content = Fingerprint::of([kind].into_iter().chain(content.iter().copied()));
        let seen = self.occurrences.entry(content).or_default();
        *seen += 1;
        Ok(Fingerprint::of([content.to_id().as_str(), &seen.to_string()]))
    }

    fn count_new(&mut self, what: &str) {
        *self.summary.new.entry(what.into()).or_default() += 1;
    }

    fn count_known(&mut self, what: &str) {
        *self.summary.already_there.entry(what.into()).or_default() += 1;
    }

    fn count_kept_out(&mut self, what: &str) {
        *self.summary.kept_out.entry(what.into()).or_default() += 1;
    }
}
