//! What a scope would erase. Nothing here writes.

use std::sync::PoisonError;

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::countdown;
use super::declaration::{Effect, Place, Rule};
use super::scope::Scope;
use super::selection::{Selection, Target};
use crate::error::{Error, Result};
use crate::profile::Profile;
use crate::store::kind::Kind;
use crate::store::records::{self, PAGE, Page, Record};
use crate::store::{self, account, list, vault};
use crate::wording;

/// The order in which counts are read out. Any other place follows in the declaration's order.
const READING_ORDER: [&str; 10] = [
    "prospects",
    "engagement_events",
    "agent_actions",
    "content_posts",
    "tour_legs",
    "journal_entries",
    "content_plans",
    "personas",
    "attachments",
    "documents",
];

/// One count, of a preview or a receipt.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Line {
    pub table: String,
    pub count: i64,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Preview {
    pub scope: Scope,
    pub heading: String,
    pub lines: Vec<Line>,
    /// Nothing matches, so the flow cannot go on.
    pub empty: bool,
    /// What stays that she may expect to go.
    pub stays: Vec<String>,
    pub mentions: Option<Mentions>,
    /// What else a narrow erasure does.
    pub also: Vec<String>,
    pub phrase: String,
    /// The coop reminder comes after the phrase, which is then not the final confirm.
    pub coop_reminder: bool,
    /// The day on which it would commit.
    pub commits_on: String,
    /// Given back with the phrase, to prove that these are the counts that she saw.
    pub seal: String,
}

/// Other records that mention the people picked.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Mentions {
    pub lines: Vec<Line>,
    pub looked_for: Vec<String>,
}

/// The counted places among `counts`, without the zeros, in reading order.
pub(super) fn lines(counts: impl IntoIterator<Item = (&'static Place, i64)>) -> Vec<Line> {
    let line = |(place, count): (&Place, i64)| {
        let (one, many) = place.label.filter(|_| count > 0)?;
        let text = if place.effect == Effect::WipeVault { many.into() } else { wording::count(count, one, many) };
        Some(Line { table: place.table.into(), count, text })
    };
    let mut lines: Vec<Line> = counts.into_iter().filter_map(line).collect();
    lines.sort_by_key(|line| READING_ORDER.iter().position(|table| *table == line.table).unwrap_or(usize::MAX));
    lines
}

pub fn preview(profile: &Profile, scope: &Scope) -> Result<Preview> {
    let mut db = profile.store()?;
    let snapshot = db.transaction()?;
    let target = Target::new(&snapshot, profile.zone(), scope)?;
    let preview = of_target(profile, &snapshot, &target)?;
    let seen = Seen {
        revision: account::revision(&snapshot)?,
        target,
        seal: preview.seal.clone(),
        lines: preview.lines.clone(),
    };
    *profile.previewed.lock().unwrap_or_else(PoisonError::into_inner) = (!preview.empty).then_some(seen);
    Ok(preview)
}

/// The last preview that this process made. It holds ids and counts, and none of her text.
pub(crate) struct Seen {
    revision: i64,
    target: Target,
    seal: String,
    lines: Vec<Line>,
}

/// That preview's counts, if it is the one with this seal and no data has changed since.
pub(super) fn unchanged(profile: &Profile, db: &Connection, target: &Target, seal: &str) -> Result<Option<Vec<Line>>> {
    let (revision, seen) = (account::revision(db)?, profile.previewed.lock().unwrap_or_else(PoisonError::into_inner));
    let same = |seen: &&Seen| seen.revision == revision && seen.target == *target && seen.seal == seal;
    Ok(seen.as_ref().filter(same).map(|seen| seen.lines.clone()))
}

pub(super) fn of_target(profile: &Profile, db: &Connection, target: &Target) -> Result<Preview> {
    let (selection, scope) = (Selection::new(db, target)?, target.scope.clone());
    let (mut counts, mut seal) = (Vec::new(), selection.seal(db)?);
    for place in selection.places().filter(|place| place.label.is_some()) {
        let in_vault = place.effect == Effect::WipeVault;
        let count = if in_vault { vault::count(&*profile.vault()?)? } else { selection.count(db, place)? };
        seal.extend(in_vault.then(|| format!("-{count}")));
        counts.push((place, count));
    }
    // Memory and audit rows go because a record does. They are no reason to start an erasure.
    let matched = |(place, count): &(&Place, i64)| {
        *count > 0 && !place.flows_own && !matches!(place.table, "memory_items" | "coop_reports")
    };
    let empty = scope != Scope::Account && !counts.iter().any(matched);
    let what = scope.describe(&names(db, target.people())?);
    Ok(Preview {
        heading: if empty {
            format!("There is nothing to erase for {what}.")
        } else {
            format!("Erasing {what} will drop:")
        },
        lines: if empty { Vec::new() } else { lines(counts) },
        empty,
        stays: if empty { Vec::new() } else { stays(profile, db, &selection)? },
        mentions: matches!(scope, Scope::Prospect { .. }).then(|| mentions(db, &selection)).transpose()?,
        also: if empty || scope == Scope::Account { Vec::new() } else { also(profile) },
        phrase: scope.phrase(),
        coop_reminder: scope.has_coop_reminder(),
        commits_on: wording::date(profile.zone().day(countdown::deadline(profile.now()?))),
        seal,
        scope,
    })
}

pub(super) fn names(db: &Connection, people: &[i64]) -> Result<Vec<String>> {
    store::column(db, &format!("SELECT name FROM prospects WHERE id IN ({}) ORDER BY name", list(people)), [])
}

fn mentions(db: &Connection, selection: &Selection) -> Result<Mentions> {
    let (without, with) = (selection.with_mentions(db, false)?, selection.with_mentions(db, true)?);
    let mut counts = Vec::new();
    for place in with.places().filter(|place| place.label.is_some() && place.table != "attachments") {
        counts.push((place, with.count(db, place)? - without.count(db, place)?));
    }
    Ok(Mentions { lines: lines(counts), looked_for: with.names.written.into_iter().collect() })
}

fn stays(profile: &Profile, db: &Connection, selection: &Selection) -> Result<Vec<String>> {
    let count =
        |table: &str, filter: &str| store::one::<i64>(db, &format!("SELECT count(*) FROM {table} WHERE {filter}"), []);
    let mut stays = Vec::new();
    let mut say = |n: i64, one: &str, many: &str| stays.extend((n > 0).then(|| wording::count(n, one, many)));
    match &selection.target.scope {
        Scope::Account => {}
        Scope::Surface { .. } => {
            let there = format!("id IN (SELECT prospect_id FROM handles WHERE {})", selection.filter_of("handles"));
            let elsewhere = count("prospects", &format!("{there} AND NOT {}", selection.filter_of("prospects")))?;
            say(
                elsewhere,
                "prospect stays, because you also know them elsewhere.",
                "prospects stay, because you also know them elsewhere.",
            );
        }
        Scope::Range { .. } => {
            let dated = Kind::ALL.into_iter().filter(|kind| kind.is_dated());
            let undated = dated.map(|kind| count(kind.table(), "at IS NULL")).sum::<Result<i64>>()?;
            say(undated, "record has no date, and stays.", "records have no date, and stay.");
            stays.push("Prospects stay, and so do tour legs that start before the first day.".into());
        }
        Scope::Prospect { .. } => {
            let (handles, messages) = (selection.filter_of("handles"), selection.filter_of("engagement_events"));
            let to_them = format!(
                "SELECT message_id FROM group_recipients WHERE handle_id IN (SELECT id FROM handles WHERE {handles})"
            );
            let in_groups = count("engagement_events", &format!("id IN ({to_them}) AND NOT {messages}"))?;
            say(
                in_groups,
                "message that you or others sent to a group with them stays.",
                "messages that you or others sent to groups with them stay.",
            );
            stays.extend(shared(db, selection)?);
            let namesakes = names(db, &selection.namesakes())?;
            if !namesakes.is_empty() {
                stays.push(format!("These prospects stay, with that name in their own: {}.", namesakes.join("; ")));
            }
        }
        Scope::Journal => stays.push("Entries that you write during the 30 days stay.".into()),
    }
    // The keychain may be locked just now. The receipt says it in any case.
    if let Ok(Some(folder)) = profile.original() {
        stays.push(format!(
            "This profile is a copy of the one in {}. That one and its backups keep this data. \
             If you moved it here, run `cocotte adopt` first.",
            folder.display()
        ));
    }
    Ok(stays)
}

fn also(profile: &Profile) -> Vec<String> {
    let chat = "Your questions in chat and their answers are cleared too, since any could quote this data.";
    let backups = "Afterwards, older backups of this profile no longer open, so make a fresh export then.";
    let is_copy = matches!(profile.original(), Ok(Some(_)));
    [chat].into_iter().chain((!is_copy).then_some(backups)).map(Into::into).collect()
}

fn shared(db: &Connection, selection: &Selection) -> Result<Vec<String>> {
    let (mut said, mut sentences) = (Vec::new(), Vec::new());
    for shared in &selection.shared {
        let identifier = &shared.handle.identifier;
        if identifier.keys().any(|key| said.contains(key)) {
            continue;
        }
        let probes = identifier.probes();
        let same = selection.staying().filter(|other| other.handle.identifier.keys().any(|key| probes.contains(key)));
        let ids = list(&same.map(|other| other.handle.id).collect::<Vec<_>>());
        let gone = selection.filter_of("engagement_events");
        let sql = format!(
            "SELECT count(*) FROM engagement_events WHERE (sender_id IN ({ids}) OR recipient_id IN ({ids})) AND NOT {gone}"
        );
        let messages = match store::one(db, &sql, [])? {
            0 => String::new(),
            n => format!(", with {}", wording::count(n, "message", "messages")),
        };
        let other = names(db, &[shared.with])?.join("");
        sentences.push(format!("{} is shared with {other}, and stays with them{messages}.", identifier.written));
        said.extend(probes);
    }
    Ok(sentences)
}

/// The rows behind one line of the preview or, with `mentions`, one line of its mentions.
pub fn behind(profile: &Profile, scope: &Scope, table: &str, mentions: bool, offset: i64) -> Result<Page<Record>> {
    let place = Place::named(table).filter(|place| place.label.is_some() && place.rule(scope) != Rule::Keep);
    let place = place.ok_or_else(|| Error::refused("That is not part of this preview."))?;
    if place.effect == Effect::WipeVault {
        return summaries(&*profile.vault()?, table, "name", "1", offset);
    }
    let db = profile.store()?;
    let pending =
        super::Erasure::open(&db)?.map(|erasure| erasure.detail.target).filter(|target| target.scope == *scope);
    let target = pending.map_or_else(|| Target::new(&db, profile.zone(), scope), Ok)?;
    let selection = Selection::new(&db, &target)?;
    let filter = if mentions {
        let (without, with) = (selection.with_mentions(&db, false)?, selection.with_mentions(&db, true)?);
        format!("{} AND NOT {}", with.filter(place), without.filter(place))
    } else {
        selection.filter(place)
    };
    match Kind::ALL.into_iter().find(|kind| kind.table() == table) {
        Some(kind) => records::page(&db, profile.zone(), kind, &filter, offset),
        None => summaries(&db, table, place.summary.unwrap_or("''"), &filter, offset),
    }
}

fn summaries(db: &Connection, table: &str, summary: &str, filter: &str, offset: i64) -> Result<Page<Record>> {
    let sql =
        format!("SELECT id, coalesce({summary}, '') FROM {table} WHERE {filter} ORDER BY id DESC LIMIT ?1 OFFSET ?2");
    let items = store::rows(db, &sql, (PAGE, offset), |row| {
        Ok(Record { id: row.get(0)?, text: row.get(1)?, ..Record::default() })
    })?;
    Ok(Page { items, total: store::one(db, &format!("SELECT count(*) FROM {table} WHERE {filter}"), [])? })
}
