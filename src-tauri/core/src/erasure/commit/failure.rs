//! A commit that cannot go on: the audit row, the page and the message in chat, each once per incident.

use serde_json::{Value, json};

use super::Commit;
use crate::erasure::countdown::Beacon;
use crate::erasure::ledger::{Failure, Progress};
use crate::error::{Error, Result};
use crate::outbox::pager;
use crate::store::chat;

impl Commit<'_> {
    /// True if engineering has been paged. If the store cannot record any of it, `state.json` still does.
    pub(super) fn report_failure(&self, error: &Error) -> bool {
        let before = Beacon::read(self.profile).paged;
        let paged = self.page(error, before).unwrap_or(before);
        let _ = self.record(error, paged);
        paged
    }

    fn page(&self, error: &Error, before: bool) -> Result<bool> {
        let db = self.profile.store()?;
        let (erasure, progress) = self.read(&db)?;
        // An account's last step drops the pager's address, so a page from there could never be resolved.
        if progress.checked || progress.paged || before {
            return Ok(!progress.checked);
        }
        let mut details = outcome(&progress);
        (details["cause"], details["practice"]) = (json!(kind(error)), json!(self.profile.is_practice()));
        let mark = if self.profile.is_practice() { "Practice: " } else { "" };
        Ok(pager::trigger(&db, erasure.id, &format!("{mark}{}", headline(&progress)), &details).is_ok())
    }

    fn record(&self, error: &Error, paged: bool) -> Result<()> {
        let now = self.profile.now()?;
        self.step(&mut *self.open()?, "failure recorded", |tx, erasure, progress| {
            let tables_done = tables_done(progress);
            let before = progress.failure.replace(Failure { cause: error.to_string(), tables_done });
            let new = before.is_none_or(|before| before.tables_done != tables_done);
            if new {
                erasure.audit(tx, now, "erasure", "erasure_partial", &outcome(progress))?;
            }
            if new && !progress.checked {
                erasure.publish(tx, now, "erasure.partial")?;
            }
            progress.waiting = false;
            if std::mem::replace(&mut progress.paged, paged) != paged || new {
                let last = if paged { "Engineering paged." } else { "Retrying." };
                chat::announce(tx, now, &format!("{} {last}", headline(progress)))?;
            }
            Ok(())
        })
    }
}

fn tables_done(progress: &Progress) -> usize {
    progress.tables.iter().filter(|table| progress.erased.contains_key(*table)).count()
}

fn headline(progress: &Progress) -> String {
    format!("Erasure incomplete — {} of {} tables done.", tables_done(progress), progress.tables.len())
}

fn outcome(progress: &Progress) -> Value {
    let done = tables_done(progress);
    json!({ "tables_done": done, "tables": progress.tables.len(), "table": progress.tables.get(done) })
}

fn kind(error: &Error) -> &'static str {
    match error {
        Error::DiskFull => "disk_full",
        Error::Busy => "store_busy",
        Error::Keys(_) | Error::KeyMissing(_) => "keys",
        Error::Damaged(_) => "check_failed",
        Error::Store(_) => "store",
        _ => "other",
    }
}
