//! The safety reports that the user filed in coops. Peers hold copies, so the app can only ask for
//! one to be withdrawn, and calls it withdrawn only once the coop has said so.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use serde_json::json;
use ts_rs::TS;

use super::{audit, one, outbox, rows, run, write};
use crate::clock::{Time, Zone, from_ms};
use crate::error::Result;
use crate::profile::Profile;
use crate::wording;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ReportState {
    #[default]
    Published,
    Requested,
    Withdrawn,
}

impl ReportState {
    const ALL: [Self; 3] = [Self::Published, Self::Requested, Self::Withdrawn];

    pub(crate) fn name(self) -> &'static str {
        ["published", "requested", "withdrawn"][self as usize]
    }

    pub(crate) fn named(name: &str) -> Self {
        Self::ALL.into_iter().find(|state| state.name() == name).unwrap_or_default()
    }
}

#[derive(Debug, Serialize, TS)]
pub struct Coop {
    pub name: String,
    pub reports: Vec<CoopReport>,
}

#[derive(Debug, Serialize, TS)]
pub struct CoopReport {
    pub id: i64,
    pub when: Option<String>,
    pub about: Option<String>,
    /// `None` once its subject has been erased. It can still be withdrawn.
    pub text: Option<String>,
    pub state: ReportState,
}

pub fn all(db: &Connection, zone: Zone) -> Result<Vec<Coop>> {
    let sql = "SELECT coop, id, at, (SELECT name FROM prospects WHERE id = prospect_id), body, state
               FROM coop_reports ORDER BY coop, at DESC";
    let reports = rows(db, sql, [], |row| {
        let when = row.get::<_, Option<i64>>(2)?.map(|at| wording::date(zone.day(from_ms(at))));
        let state = ReportState::named(&row.get::<_, String>(5)?);
        Ok((
            row.get::<_, String>(0)?,
            CoopReport { id: row.get(1)?, when, about: row.get(3)?, text: row.get(4)?, state },
        ))
    })?;
    let mut coops: Vec<Coop> = Vec::new();
    for (name, report) in reports {
        match coops.last_mut() {
            Some(coop) if coop.name == name => coop.reports.push(report),
            _ => coops.push(Coop { name, reports: vec![report] }),
        }
    }
    Ok(coops)
}

pub(crate) fn count(db: &Connection, state: ReportState) -> Result<i64> {
    one(db, "SELECT count(*) FROM coop_reports WHERE state = ?1", [state.name()])
}

/// Asks for these reports to be withdrawn. One that is already asked for is left as it is.
pub fn withdraw(profile: &Profile, ids: &[i64]) -> Result<()> {
    let now = profile.now()?;
    write(&mut *profile.store()?, |tx| {
        for id in ids {
            if run(tx, "UPDATE coop_reports SET state = 'requested' WHERE id = ?1 AND state = 'published'", [id])? > 0 {
                audit::record(tx, now, "user", "coop_withdrawal_requested", &audit::Target::Nothing, &json!({}))?;
            }
        }
        queue_withdrawals(tx, now)
    })
}

/// Gives each requested withdrawal its event, one that came in with an export included.
pub(crate) fn queue_withdrawals(db: &Connection, now: Time) -> Result<()> {
    let sql = "SELECT id, reference FROM coop_reports WHERE state = 'requested' AND withdrawal IS NULL";
    for (id, reference) in rows(db, sql, [], |row| <(i64, String)>::try_from(row))? {
        let event = outbox::queue(db, now, outbox::WITHDRAWN, &json!({ "report_id": reference }))?;
        run(db, "UPDATE coop_reports SET withdrawal = ?2 WHERE id = ?1", (id, event))?;
    }
    Ok(())
}

/// The coop has answered the event with this `seq`.
pub(crate) fn confirm_withdrawal(db: &Connection, now: Time, seq: i64) -> Result<()> {
    run(db, "UPDATE coop_reports SET state = 'withdrawn' WHERE withdrawal = ?1", [seq])?;
    audit::record(db, now, "coop", "coop_withdrawal_confirmed", &audit::Target::Nothing, &json!({}))
}
