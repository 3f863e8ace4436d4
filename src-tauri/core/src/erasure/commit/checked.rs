//! Step 6: the verification, and the receipt that it allows.

use rusqlite::Connection;
use serde_json::json;

use super::step::Commit;
use crate::backups;
use crate::erasure::delivery::Delivery;
use crate::erasure::progress::Phase;
use crate::erasure::receipt::{Beyond, EXPORT_WANTED, Receipt};
use crate::erasure::{left_to_do, verify};
use crate::error::{Error, Result};
use crate::profile::StateFile;
use crate::store::coops::{self, ReportState};
use crate::store::{audit, settings};

/// Gives what was checked, as sentences.
pub fn verify(commit: &Commit, db: &mut Connection) -> Result<Vec<String>> {
    let report = verify::verify(commit.profile, db)?;
    if let Some(failed) = report.checks.iter().find(|check| !check.passed) {
        return Err(Error::Damaged(format!("The check after the erasure failed. {}", failed.text)));
    }
    (commit.reached)("verified");
    Ok(report.checks.into_iter().map(|check| check.text).collect())
}

pub fn write_receipt(commit: &Commit, db: &mut Connection, checked: Vec<String>) -> Result<()> {
    let profile = commit.profile;
    let now = profile.now()?;
    let original = profile.original()?;
    // Now, since an account's second key change unseals the profile.
    let backups = backups::limits(profile)?;
    commit.step(db, "receipt written", |tx, erasure, progress| {
        erasure.audit(tx, now, "erasure", "erasure_committed", &json!({}))?;
        // The erasure's own rows hold no user text, so redacting the last of them needs no new key.
        *progress.erased.entry("agent_actions".into()).or_default() += audit::redact_erasure(tx, erasure.id)?;

        let had_coop_reminder = erasure.scope().has_coop_reminder();
        let has_reports = had_coop_reminder && any_report_stands(tx)?;
        let day = profile.zone().day(now);
        let beyond = Beyond { files: left_to_do::counts(tx, erasure.id)?, backups, original: original.as_deref() };
        let receipt = Receipt::new(erasure, day, &progress.erased, has_reports, checked, beyond);
        // The backups of a copy still open, with the keys that the original keeps.
        if !receipt.account && original.is_none() {
            settings::set(tx, EXPORT_WANTED, &true)?;
        }

        let paged = progress.is_paged() || StateFile::read(profile).paged;
        progress.phase = Phase::Verified;
        progress.failure = None;
        let event = erasure.queue_event(tx, now, "erasure.committed")?;
        Delivery::new(receipt, now, event, had_coop_reminder, paged).save(tx)
    })
}

fn any_report_stands(db: &Connection) -> Result<bool> {
    Ok(coops::count(db, ReportState::Published)? + coops::count(db, ReportState::Requested)? > 0)
}
