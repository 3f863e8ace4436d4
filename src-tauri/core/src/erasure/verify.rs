//! Checks that what was erased is gone. The commit runs them before the receipt; `cocotte verify`
//! runs them again at any time.

use rusqlite::Connection;
use serde::Serialize;
use ts_rs::TS;

use super::ledger::Erasure;
use super::progress::Phase;
use super::selection::{Selection, Target};
use crate::error::Result;
use crate::people::handles::{self, Which};
use crate::profile::Profile;
use crate::store::blocks::{Blocks, Rule};
use crate::store::declaration::Effect;
use crate::store::leftovers::{self, Leftover};
use crate::store::{self, account, documents, search, staying, vault};
use crate::wording::count_if_any;

#[derive(Debug, Serialize, TS)]
#[ts(rename = "VerifyReport")]
pub struct Report {
    pub passed: bool,
    pub checks: Vec<Check>,
}

#[derive(Debug, Serialize, TS)]
pub struct Check {
    pub name: String,
    pub passed: bool,
    /// What was found.
    pub text: String,
}

impl Check {
    fn new(name: &str, holds: &str, faults: Vec<String>) -> Self {
        let text = if faults.is_empty() { holds.into() } else { format!("Found: {}.", faults.join(", ")) };
        Self { name: name.into(), passed: faults.is_empty(), text }
    }
}

/// What `cocotte verify` reports: the checks, and a commit that has not finished.
pub fn report(profile: &Profile) -> Result<Report> {
    let mut db = profile.store()?;
    let mut report = verify(profile, &mut db)?;
    if Erasure::is_committing(&db)? {
        report.checks.insert(0, Check::new("finished", "", vec!["an erasure that has not finished".into()]));
        report.passed = false;
    }
    report.checks.extend(what_stayed(&db)?);
    Ok(report)
}

/// What each erasure of people left, as it was counted then. The names are gone, so it cannot be counted again.
fn what_stayed(db: &Connection) -> Result<Option<Check>> {
    let mut left = Vec::new();
    for stored in staying::targets_of_people_erased(db)? {
        let sentences = serde_json::from_str::<Target>(&stored)?.what_stayed();
        if !sentences.is_empty() {
            left.push(format!("An erasure of people left: {}", sentences.join(" ")));
        }
    }
    Ok((!left.is_empty()).then(|| Check::new("stayed", &left.join(" "), Vec::new())))
}

pub(super) fn verify(profile: &Profile, db: &mut Connection) -> Result<Report> {
    if profile.attachments().is_unsettled() {
        profile.attachments().sweep(db)?;
    }
    // As a writer, so that no import has files on disk whose rows cannot be seen yet.
    let mut checks = store::write(db, |db| {
        Ok(vec![check_records(profile, db)?, check_links(db)?, check_search(db)?, check_attachments(profile, db)?])
    })?;
    checks.push(check_keys(profile)?);
    Ok(Report { passed: checks.iter().all(|check| check.passed), checks })
}

fn describe(leftover: Leftover) -> Option<String> {
    let Leftover { table, rows } = leftover;
    count_if_any(rows, &format!("row of {table}"), &format!("rows of {table}"))
}

/// Looks in the scope of the erasure under way, of an erased account, and of each block that still stands.
fn check_records(profile: &Profile, db: &Connection) -> Result<Check> {
    let mut faults = Vec::from_iter(describe(leftovers::unreached_targets(db)?));
    match Erasure::open(db)?.filter(Erasure::is_claimed) {
        Some(erasure) => {
            faults.extend(left_in_scope(profile, db, &erasure.detail.target)?);
            if erasure.detail.progress.is_some_and(|progress| progress.phase == Phase::HeldBackDropped) {
                faults.extend(leftovers::held_back(db)?.into_iter().filter_map(describe));
            }
            // A commit answers only for its own block.
            faults.extend(left_under(db, Blocks::of_erasure(db, erasure.id)?)?);
        }
        None => {
            if account::user(db)?.deleted {
                faults.extend(left_in_scope(profile, db, &Target::account())?);
                faults.extend(leftovers::held_back(db)?.into_iter().filter_map(describe));
            }
            // A block that came with an export says nothing of what this profile held before.
            faults.extend(left_under(db, Blocks::made_here(db)?)?);
        }
    }
    Ok(Check::new("records", "No record in an erased scope is left in the store or the vault.", faults))
}

fn left_in_scope(profile: &Profile, db: &Connection, target: &Target) -> Result<Vec<String>> {
    let rows = Selection::new(db, target)?.rows;
    let mut faults = Vec::new();
    for place in rows.places().filter(|place| !place.flows_own) {
        faults.extend(match place.effect {
            Effect::WipeVault => count_if_any(vault::count(&*profile.vault()?)?, "vault document", "vault documents"),
            _ => describe(leftovers::in_scope(db, &rows, place.table)?),
        });
    }
    if !target.documents.is_empty() {
        let left = documents::count_among(&*profile.vault()?, &target.documents)?;
        faults.extend(count_if_any(left, "vault document", "vault documents"));
    }
    // Of the flow's own tables, these gain no row during a commit.
    for table in ["actions", "sync_sources", "source_files"] {
        faults.extend(describe(leftovers::in_scope(db, &rows, table)?));
    }
    Ok(faults)
}

fn left_under(db: &Connection, blocks: Blocks) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    for (id, block) in blocks.0 {
        faults.extend(leftovers::under_block(db, id, &block)?.into_iter().filter_map(describe));
        if matches!(block.rule, Rule::People { .. }) {
            let imported = handles::all(db, Which::Imported)?;
            let back = imported.iter().filter(|handle| block.holds(handle.identifier.value.as_bytes())).count();
            faults.extend(count_if_any(back as i64, "handle of an erased person", "handles of erased people"));
        }
    }
    Ok(faults)
}

fn check_links(db: &Connection) -> Result<Check> {
    let faults = leftovers::dangling(db)?.into_iter().filter_map(describe).collect();
    Ok(Check::new("links", "Nothing points at an erased record.", faults))
}

fn check_search(db: &Connection) -> Result<Check> {
    let strays = search::strays(db)?.len() as i64;
    let fault = count_if_any(strays, "search entry with no record", "search entries with no record");
    Ok(Check::new("search", "The search index has no entry for an erased record.", Vec::from_iter(fault)))
}

fn check_attachments(profile: &Profile, db: &Connection) -> Result<Check> {
    let (strays, missing) = profile.attachments().compare(db)?;
    let strays = strays.len() as i64;
    let fault = count_if_any(strays, "attachment file that no record holds", "attachment files that no record holds");
    // A file that something else removed is no residue, and must not hold up an erasure for ever.
    let holds = match count_if_any(missing as i64, "has its file", "have their files") {
        None => "The attachment files are exactly those of the records that stay.".into(),
        Some(missing) => {
            format!("No attachment file of an erased record is left. Of the attachments that stay, {missing} missing.")
        }
    };
    Ok(Check::new("attachments", &holds, Vec::from_iter(fault)))
}

fn check_keys(profile: &Profile) -> Result<Check> {
    let rewritten = "The store and the vault were rewritten under new keys.";
    let holds = match (profile.generation()?, profile.original()?) {
        (1, _) => "No key change is half done.".into(),
        (_, Some(_)) => format!("{rewritten} The original profile keeps the old ones."),
        (_, None) => format!("{rewritten} The old keys are gone from {}.", profile.keys_kind()),
    };
    Ok(Check::new("keys", &holds, profile.key_change_remains()?))
}
