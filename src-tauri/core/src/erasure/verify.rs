//! Checks that what was erased is gone. The commit runs them before the receipt; `cocotte verify`
//! runs them again at any time.

use rusqlite::Connection;
use serde::Serialize;
use ts_rs::TS;

use super::Erasure;
use super::declaration::{Effect, PLACES};
use super::scope::Scope;
use super::selection::{Selection, Target};
use crate::error::Result;
use crate::profile::Profile;
use crate::store::blocks::{Blocks, Rule};
use crate::store::ids::Ids;
use crate::store::kind::Kind;
use crate::store::{self, account, people, search, vault};
use crate::wording;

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
    let mut report = verify(profile)?;
    if Erasure::is_committing(&*profile.store()?)? {
        report.checks.insert(0, Check::new("finished", "", vec!["an erasure that has not finished".into()]));
        report.passed = false;
    }
    Ok(report)
}

pub(super) fn verify(profile: &Profile) -> Result<Report> {
    let mut db = profile.store()?;
    if profile.attachments().is_unsettled() {
        profile.attachments().sweep(&mut db)?;
    }
    // As a writer, so that no import has files on disk whose rows cannot be seen yet.
    let mut checks = store::write(&mut db, |db| {
        let (strays, missing) = profile.attachments().compare(db)?;
        let strays =
            fault(strays.len() as i64, "attachment file that no record holds", "attachment files that no record holds");
        // A file that something else removed is no residue, and must not hold up an erasure for ever.
        let files = match fault(missing as i64, "has its file", "have their files") {
            None => "The attachment files are exactly those of the records that stay.".into(),
            Some(missing) => format!(
                "No attachment file of an erased record is left. Of the attachments that stay, {missing} missing."
            ),
        };
        let index =
            fault(search::strays(db)?.len() as i64, "search entry with no record", "search entries with no record");
        Ok(vec![
            Check::new(
                "records",
                "No record in an erased scope is left in the store or the vault.",
                left(profile, db)?,
            ),
            Check::new("links", "Nothing points at an erased record.", dangling(db)?),
            Check::new("search", "The search index has no entry for an erased record.", index.into_iter().collect()),
            Check::new("attachments", &files, strays.into_iter().collect()),
        ])
    })?;
    let holds = match (profile.generation()?, profile.original()?) {
        (1, _) => "No key change is half done.".into(),
        (_, Some(_)) => {
            "The store and the vault were rewritten under new keys. The original profile keeps the old ones.".into()
        }
        (_, None) => format!(
            "The store and the vault were rewritten under new keys. The old keys are gone from {}.",
            profile.keys_kind()
        ),
    };
    checks.push(Check::new("keys", &holds, profile.key_change_remains()?));
    Ok(Report { passed: checks.iter().all(|check| check.passed), checks })
}

fn fault(n: i64, one: &str, many: &str) -> Option<String> {
    (n > 0).then(|| wording::count(n, one, many))
}

fn rows_of(db: &Connection, table: &str, filter: &str) -> Result<Option<String>> {
    let n = store::one(db, &format!("SELECT count(*) FROM {table} WHERE {filter}"), [])?;
    Ok(fault(n, &format!("row of {table}"), &format!("rows of {table}")))
}

/// Rows in the scope of the erasure under way, of an erased account, or of a block that still stands.
fn left(profile: &Profile, db: &Connection) -> Result<Vec<String>> {
    let claimed = Erasure::open(db)?.filter(Erasure::is_claimed);
    let last_dropped =
        claimed.as_ref().is_none_or(|erasure| erasure.detail.progress.iter().any(|p| p.held_back_dropped));
    // A block that came with an export says nothing of what this profile held before, and a commit
    // answers only for its own.
    let blocks =
        claimed.as_ref().map_or("erasure_id IS NOT NULL".into(), |erasure| format!("erasure_id = {}", erasure.id));
    let erased_account = Target { scope: Scope::Account, days: None, journal_mark: 0 };
    let target = claimed.map(|erasure| erasure.detail.target).or(account::user(db)?.deleted.then_some(erased_account));

    let mut faults = vec![rows_of(db, "erasure_targets", "1")?];
    if let Some(target) = target {
        let selection = Selection::new(db, &target)?;
        for place in selection.places().filter(|place| !place.flows_own) {
            faults.push(match place.effect {
                Effect::WipeVault => fault(vault::count(&*profile.vault()?)?, "vault document", "vault documents"),
                _ => rows_of(db, place.table, &selection.filter(place))?,
            });
        }
        faults.extend(
            ["actions", "sync_sources"]
                .map(|table| rows_of(db, table, &selection.filter_of(table)))
                .into_iter()
                .collect::<Result<Vec<_>>>()?,
        );
        if target.scope == Scope::Account && last_dropped {
            faults.extend([rows_of(db, "coop_reports", "1")?, rows_of(db, "users", "email IS NOT NULL")?]);
            for place in PLACES.iter().filter(|place| place.effect == Effect::DropLast) {
                faults.push(rows_of(db, place.table, "1")?);
            }
        }
    }
    for (id, block) in Blocks::load_where(db, &blocks)?.0 {
        let before = format!("at <= {}", block.at.timestamp_millis());
        for kind in Kind::ALL.into_iter().filter(|kind| kind.is_dated()) {
            let imported = if kind.has_surface() { "1" } else { "NOT typed" };
            let filter = match &block.rule {
                Rule::Surface { surface } if kind.has_surface() => {
                    format!("surface = CAST(x'{}' AS TEXT)", hex::encode(surface))
                }
                Rule::Range(days) => days.sql("local_at"),
                Rule::Journal if kind == Kind::JournalEntry => format!(
                    "id <= (SELECT detail ->> '$.target.journal_mark' FROM erasures WHERE id = (SELECT erasure_id FROM import_blocks WHERE id = {id}))"
                ),
                _ => continue,
            };
            faults.push(rows_of(db, kind.table(), &format!("{filter} AND {before} AND {imported}"))?);
        }
        if matches!(block.rule, Rule::People { .. }) {
            let handles = people::handles(
                db,
                "prospect_id IS NOT NULL AND coalesce(card_id, 0) NOT IN (SELECT id FROM contact_cards WHERE typed)",
            )?;
            let back = handles.iter().filter(|handle| block.holds(handle.identifier.value.as_bytes())).count();
            faults.push(fault(back as i64, "handle of an erased person", "handles of erased people"));
        }
    }
    Ok(faults.into_iter().flatten().collect())
}

fn dangling(db: &Connection) -> Result<Vec<String>> {
    // `PRAGMA foreign_key_check` reads whole tables. These read only the indexes.
    let links = "SELECT t.name, k.\"from\", k.\"table\" FROM sqlite_schema t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table'";
    let mut faults = Vec::new();
    for (table, column, parent) in store::rows(db, links, [], |row| <(String, String, String)>::try_from(row))? {
        let parents = Ids::of(db, &format!("SELECT id FROM {parent}"))?;
        faults.push(rows_of(db, &table, &format!("{column} IS NOT NULL AND NOT {}", parents.test(&column)))?);
    }
    let mut owners = Vec::new();
    for (kind, table) in
        Kind::ALL.map(|kind| (kind.name(), kind.table())).into_iter().chain([("card", "contact_cards")])
    {
        owners.push((kind, Ids::of(db, &format!("SELECT id FROM {table}"))?));
    }
    let pointers = [
        ("attachments", "owner"),
        ("memory_sources", "source"),
        ("queued_sends", "about"),
        ("agent_actions", "target"),
        ("actions", "target"),
    ];
    for (table, pointer) in pointers {
        // An audit row may point at someone who was merged into another, or turned out to be the user.
        let owners = owners.iter().filter(|owner| (pointer, owner.0) != ("target", "prospect"));
        let gone = owners
            .map(|(kind, ids)| format!("{pointer}_kind = '{kind}' AND NOT {}", ids.test(&format!("{pointer}_id"))));
        let gone = gone.collect::<Vec<_>>().join(" OR ");
        faults.push(rows_of(db, table, &format!("{pointer}_id IS NOT NULL AND ({gone})"))?);
    }
    faults.push(rows_of(db, "actions", "send_id IS NOT NULL AND send_id NOT IN (SELECT id FROM queued_sends)")?);
    for table in ["queued_sends", "coop_reports"] {
        faults.push(rows_of(db, table, "prospect_id IS NOT NULL AND prospect_id NOT IN (SELECT id FROM prospects)")?);
    }
    Ok(faults.into_iter().flatten().collect())
}
