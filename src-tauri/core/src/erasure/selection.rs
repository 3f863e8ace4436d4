//! A scope made exact: the declaration's rules as SQL for one store at one moment.

use std::collections::BTreeMap;

use chrono::Datelike;
use rusqlite::Connection;
use serde::{Deserialize, Serialize};

use super::declaration::{Effect, PLACES, Place, Rule};
use super::mentions::Names;
use super::scope::Scope;
use crate::clock::Zone;
use crate::error::{Error, Result};
use crate::store::blocks::Days;
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::{Kind, surface_id};
use crate::store::people::{self, Handle};
use crate::store::{self, list, records};

/// A scope, and what is fixed about it at the confirm so that 30 days cannot move it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Target {
    pub scope: Scope,
    /// In the zone of the preview, wherever the user travels afterwards.
    pub days: Option<Days>,
    pub journal_mark: i64,
}

impl Target {
    pub fn new(db: &Connection, zone: Zone, scope: &Scope) -> Result<Self> {
        let (mut scope, mut days) = (scope.clone(), None);
        match &mut scope {
            Scope::Surface { surface } => *surface = surface_id(surface)?,
            Scope::Range { first, last } => {
                let in_reach = first.year() >= 1 && last.year() <= 9999;
                let after = last
                    .succ_opt()
                    .filter(|_| in_reach)
                    .ok_or_else(|| Error::refused("Use years with four digits."))?;
                if first > last {
                    return Err(Error::refused("The first day is after the last day."));
                }
                days = Some(Days {
                    first: *first,
                    last: *last,
                    from: zone.at_hour(*first, 0),
                    until: zone.at_hour(after, 0),
                });
            }
            Scope::Prospect { ids, .. } => {
                ids.sort_unstable();
                ids.dedup();
                let known: i64 =
                    store::one(db, &format!("SELECT count(*) FROM prospects WHERE id IN ({})", list(ids)), [])?;
                if ids.is_empty() || known != ids.len() as i64 {
                    return Err(Error::refused("Pick the people to erase from the list."));
                }
            }
            Scope::Account | Scope::Journal => {}
        }
        Ok(Self { scope, days, journal_mark: records::newest(db, "journal_entries")? })
    }

    pub fn people(&self) -> &[i64] {
        if let Scope::Prospect { ids, .. } = &self.scope { ids } else { &[] }
    }
}

/// A number or address that someone who stays has too.
#[derive(Debug, Clone)]
pub struct Shared {
    pub handle: Handle,
    pub with: i64,
}

pub struct Selection {
    pub target: Target,
    pub shared: Vec<Shared>,
    /// The handles that are the people's and no one else's.
    pub theirs: Vec<Handle>,
    pub names: Names,
    /// By table: the rows that go because they mention the people.
    mentions: BTreeMap<&'static str, Vec<i64>>,
}

impl Selection {
    pub fn new(db: &Connection, target: &Target) -> Result<Self> {
        let (mut shared, mut theirs) = (Vec::new(), Vec::new());
        for handle in people::handles(db, &format!("prospect_id IN ({})", list(target.people())))? {
            let owners: Vec<_> =
                people::matching(db, &handle.identifier)?.into_iter().map(|other| other.prospect).collect();
            match owners.iter().flatten().find(|owner| !target.people().contains(owner)) {
                Some(&with) => shared.push(Shared { handle, with }),
                // Her own address, on a card of her own perhaps, says nothing of who a record is about.
                None if owners.contains(&None) => {}
                None => theirs.push(handle),
            }
        }
        let names = Names::of(db, target.people(), &theirs)?;
        let mentions = match target.scope {
            Scope::Prospect { mentions, .. } => names.find(db, mentions)?,
            _ => BTreeMap::new(),
        };
        Ok(Self { target: target.clone(), shared, theirs, names, mentions })
    }

    /// The shared handles that carry messages. There is no telling whose those are, so they stay.
    pub fn staying(&self) -> impl Iterator<Item = &Shared> {
        self.shared.iter().filter(|shared| shared.handle.card.is_none())
    }

    /// The places that this scope reaches, in the commit's order.
    pub fn places(&self) -> impl Iterator<Item = &'static Place> {
        PLACES.iter().filter(|place| place.rule(&self.target.scope) != Rule::Keep)
    }

    /// An SQL condition that holds for the rows of `place` that are in scope.
    pub fn filter(&self, place: &Place) -> String {
        let rule = match place.rule(&self.target.scope) {
            Rule::Keep => return "0".into(),
            Rule::All => "1".into(),
            Rule::Where(rule) => self.expand(rule, place),
        };
        match place.effect {
            Effect::Blank { pending, .. } => format!("({rule}) AND {pending}"),
            _ => format!("({rule})"),
        }
    }

    pub fn filter_of(&self, table: &str) -> String {
        // An undeclared name stays in the SQL, where it is a syntax error and not an empty match.
        Place::named(table).map_or_else(|| format!("{{{table}}}"), |place| self.filter(place))
    }

    fn expand(&self, rule: &str, place: &Place) -> String {
        let mut parts = rule.split(['{', '}']);
        let mut sql = String::new();
        while let Some(text) = parts.next() {
            sql += text;
            sql.extend(parts.next().map(|name| self.stand_in(name, place)));
        }
        sql
    }

    fn stand_in(&self, name: &str, place: &Place) -> String {
        match (name, name.split_once(':'), &self.target.scope) {
            // As hex, so that no name of a surface can be read as SQL.
            ("surface", _, Scope::Surface { surface }) => format!("CAST(x'{}' AS TEXT)", hex::encode(surface)),
            ("in_range", ..) => self.target.days.map_or("0".into(), |days| days.sql()),
            ("people", ..) => list(self.target.people()),
            ("shared", ..) => list(&self.staying().map(|shared| shared.handle.id).collect::<Vec<_>>()),
            ("mentions", ..) => self.mentions.get(place.table).map_or(String::new(), |ids| list(ids)),
            ("journal_mark", ..) => self.target.journal_mark.to_string(),
            (_, Some(("is", table)), _) => self.filter_of(table),
            (_, Some(("hangs", pointer)), _) => {
                let points_at = |kind: Kind| {
                    let (name, table, filter) = (kind.name(), kind.table(), self.filter_of(kind.table()));
                    format!(
                        "{pointer}_kind = '{name}' AND EXISTS (SELECT 1 FROM {table} WHERE id = {pointer}_id AND {filter})"
                    )
                };
                let merged = format!(
                    "SELECT former_id FROM former_prospects WHERE {} AND former_id NOT IN (SELECT id FROM prospects)",
                    self.filter_of("former_prospects")
                );
                // Only actions and audit rows still point at someone who has been merged into another.
                let merged =
                    (pointer == "target").then(|| format!("target_kind = 'prospect' AND target_id IN ({merged})"));
                format!("({})", Kind::ALL.map(points_at).into_iter().chain(merged).collect::<Vec<_>>().join(" OR "))
            }
            (table, ..) => format!("SELECT id FROM {table} WHERE {}", self.filter_of(table)),
        }
    }

    /// How many rows of `place` are in scope, and the sum of their ids.
    pub fn tally(&self, db: &Connection, place: &Place) -> Result<(i64, i64)> {
        let sql = format!("SELECT count(*), coalesce(sum(id), 0) FROM {} WHERE {}", place.table, self.filter(place));
        Ok(db.query_row(&sql, [], |row| row.try_into())?)
    }

    /// Differs if any of the user's rows enters or leaves the scope.
    pub fn seal(&self, db: &Connection) -> Result<String> {
        let mut parts = vec![serde_json::to_string(&(&self.target.scope, self.target.days))?];
        for place in self.places().filter(|place| !place.flows_own && place.effect != Effect::WipeVault) {
            parts.push(format!("{:?}", self.tally(db, place)?));
        }
        Ok(hex::encode(Fingerprint::of(parts.iter().map(String::as_str)).0))
    }
}
