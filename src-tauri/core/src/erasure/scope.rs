//! What the user can ask to erase.

use chrono::NaiveDate;
use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::error::Result;
use crate::store::kind::{SURFACES, surface_label};
use crate::store::{self};
use crate::wording;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Scope {
    Account,
    Surface {
        surface: String,
    },
    /// Local days, both included.
    Range {
        #[ts(type = "string")]
        first: NaiveDate,
        #[ts(type = "string")]
        last: NaiveDate,
    },
    Prospect {
        ids: Vec<i64>,
        /// Also erase other records that mention them.
        mentions: bool,
        /// Keep them out of future imports.
        keep_out: bool,
    },
    Journal,
}

#[derive(Debug, Serialize, TS)]
pub struct Surface {
    pub id: String,
    pub label: String,
}

impl Scope {
    /// What the user must type, exactly.
    pub fn phrase(&self) -> String {
        match self {
            Self::Account => "erase my account".into(),
            Self::Surface { surface } => format!("erase {surface} data"),
            Self::Range { .. } => "erase date range".into(),
            Self::Prospect { .. } => "erase prospect".into(),
            Self::Journal => "erase journal".into(),
        }
    }

    /// Whether the coop reminder stands between the phrase and the schedule.
    pub fn has_coop_reminder(&self) -> bool {
        matches!(self, Self::Account | Self::Prospect { .. })
    }

    /// The scope as the object of "erasing". `names` are the people picked.
    pub fn describe(&self, names: &[String]) -> String {
        match self {
            Self::Account => "your entire account".into(),
            Self::Surface { surface } => format!("your {} data", surface_label(surface)),
            Self::Range { first, last } if first == last => wording::date(*first),
            Self::Range { first, last } => format!("{} to {}", wording::date(*first), wording::date(*last)),
            Self::Prospect { .. } => match names.split_last() {
                Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
                _ => names.join(""),
            },
            Self::Journal => "your journal".into(),
        }
    }
}

/// The standard surfaces, then any other that an import has named.
pub fn surfaces(db: &Connection) -> Result<Vec<Surface>> {
    let tables = ["engagement_events", "content_posts", "content_plans", "personas", "queued_sends", "handles"];
    let sql =
        tables.map(|table| format!("SELECT DISTINCT surface FROM {table} WHERE surface IS NOT NULL")).join(" UNION ");
    let mut ids = SURFACES.map(|surface| surface.0.to_owned()).to_vec();
    for id in store::column::<String>(db, &sql, [])? {
        ids.extend((!ids.contains(&id)).then_some(id));
    }
    Ok(ids.into_iter().map(|id| Surface { label: surface_label(&id), id }).collect())
}
