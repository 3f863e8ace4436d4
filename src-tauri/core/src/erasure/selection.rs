//! A scope made exact: the declaration's rules, run on one store at one moment.

use std::collections::BTreeMap;

use chrono::Datelike;
use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::declaration::{Effect, PLACES, Place, Rule};
use super::mentions::Mentions;
use super::names::Names;
use super::scope::Scope;
use crate::clock::Zone;
use crate::error::{Error, Result};
use crate::store::blocks::Days;
use crate::store::ids::Ids;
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

/// The rows of every place that are in scope. Its SQL works on the connection that it was made with.
#[derive(Clone)]
pub struct Selection {
    pub target: Target,
    pub shared: Vec<Shared>,
    /// The handles that are the people's and no one else's.
    pub theirs: Vec<Handle>,
    pub names: Names,
    mentions: Mentions,
    /// By table, for each place whose rule is a condition.
    chosen: BTreeMap<&'static str, Ids>,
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
        let mentions = Mentions::find(db, target.people(), &names)?;
        Self { target: target.clone(), shared, theirs, mentions, names, chosen: BTreeMap::new() }.choose_all(db)
    }

    /// The same people, with or without the records that mention them.
    pub fn with_mentions(&self, db: &Connection, wanted: bool) -> Result<Self> {
        let mut other = self.clone();
        match &mut other.target.scope {
            Scope::Prospect { mentions, .. } if *mentions != wanted => *mentions = wanted,
            _ => return Ok(other),
        }
        other.chosen.clear();
        other.choose_all(db)
    }

    fn choose_all(mut self, db: &Connection) -> Result<Self> {
        PLACES.iter().try_for_each(|place| self.choose(db, place))?;
        Ok(self)
    }

    /// Runs a place's rule, once, and first those of the places that it refers to.
    fn choose(&mut self, db: &Connection, place: &'static Place) -> Result<()> {
        let (Rule::Where(rule), false) = (place.rule(&self.target.scope), self.chosen.contains_key(place.table)) else {
            return Ok(());
        };
        let (mut parts, mut sql) = (rule.split(['{', '}']), String::new());
        while let Some(text) = parts.next() {
            sql += text;
            sql.extend(parts.next().map(|name| self.stand_in(db, name, place)).transpose()?);
        }
        let ids = Ids::of(db, &format!("SELECT id FROM {} WHERE ({sql}) AND {}", place.table, place.pending()))?;
        self.chosen.insert(place.table, ids);
        Ok(())
    }

    fn stand_in(&mut self, db: &Connection, name: &str, place: &Place) -> Result<String> {
        Ok(match (name, name.split_once(':'), &self.target.scope) {
            // As hex, so that no name of a surface can be read as SQL.
            ("surface", _, Scope::Surface { surface }) => format!("CAST(x'{}' AS TEXT)", hex::encode(surface)),
            ("in_range", ..) => self.target.days.map_or("0".into(), |days| days.sql("local_at")),
            ("at_in_range", ..) => self.target.days.map_or("0".into(), |days| days.sql("NULL")),
            ("people", ..) => list(self.target.people()),
            ("shared", ..) => list(&self.staying().map(|shared| shared.handle.id).collect::<Vec<_>>()),
            ("mentions", _, scope) => {
                list(&self.mentions.of(place.table, matches!(scope, Scope::Prospect { mentions: true, .. })))
            }
            ("journal_mark", ..) => self.target.journal_mark.to_string(),
            (_, Some(("hangs", pointer)), _) => {
                let mut cases = Vec::new();
                for kind in Kind::ALL {
                    cases.push(format!(
                        "{} AND {pointer}_kind = '{}'",
                        self.test(db, kind.table(), &format!("{pointer}_id"))?,
                        kind.name()
                    ));
                }
                // Only actions and audit rows still point at someone who has been merged into another.
                if pointer == "target" {
                    let going = self.test(db, "former_prospects", "id")?;
                    let sql = format!(
                        "SELECT former_id FROM former_prospects WHERE {going} AND former_id NOT IN (SELECT id FROM prospects)"
                    );
                    cases.push(format!("{} AND target_kind = 'prospect'", Ids::of(db, &sql)?.test("target_id")));
                }
                format!("({})", cases.join(" OR "))
            }
            (_, Some((column, table)), _) => self.test(db, table, column)?,
            (table, ..) => {
                let place = self.chosen_place(db, table)?;
                format!("SELECT id FROM {table} WHERE {}", self.filter(place))
            }
        })
    }

    /// SQL that holds when `column` is the id of a row of `table` that is in scope.
    fn test(&mut self, db: &Connection, table: &str, column: &str) -> Result<String> {
        let place = self.chosen_place(db, table)?;
        Ok(self.ids(place).map_or_else(|| self.filter(place), |ids| ids.test(column)))
    }

    /// The place that a rule names, with its own rule run.
    fn chosen_place(&mut self, db: &Connection, table: &str) -> Result<&'static Place> {
        let place = Place::named(table).ok_or_else(|| Error::Damaged(format!("{table} declares no erasure.")))?;
        self.choose(db, place).map(|()| place)
    }

    /// The shared handles that carry messages. There is no telling whose those are, so they stay.
    pub fn staying(&self) -> impl Iterator<Item = &Shared> {
        self.shared.iter().filter(|shared| shared.handle.card.is_none())
    }

    /// The prospects who stay though their own name holds that of someone picked. No rule takes them.
    pub fn namesakes(&self) -> Vec<i64> {
        self.mentions.of("prospects", true)
    }

    /// The places that this scope reaches, in the commit's order.
    pub fn places(&self) -> impl Iterator<Item = &'static Place> {
        PLACES.iter().filter(|place| place.rule(&self.target.scope) != Rule::Keep)
    }

    /// `None` if the scope takes all of the place, or none.
    pub fn ids(&self, place: &Place) -> Option<&Ids> {
        self.chosen.get(place.table)
    }

    /// An SQL condition that holds for the rows of `place` that are in scope.
    pub fn filter(&self, place: &Place) -> String {
        let whole = if place.rule(&self.target.scope) == Rule::All { place.pending() } else { "0" };
        self.ids(place).map_or(whole.into(), Ids::filter)
    }

    pub fn filter_of(&self, table: &str) -> String {
        // An undeclared name stays in the SQL, where it is a syntax error and not an empty match.
        Place::named(table).map_or_else(|| format!("{{{table}}}"), |place| self.filter(place))
    }

    /// How many rows of `place` are in scope.
    pub fn count(&self, db: &Connection, place: &Place) -> Result<i64> {
        if let Some(ids) = self.ids(place) {
            return Ok(ids.count());
        }
        store::one(db, &format!("SELECT count(*) FROM {}{}", place.table, store::unless_all(&self.filter(place))), [])
    }

    /// Differs if any of the user's rows enters or leaves the scope.
    pub fn seal(&self, db: &Connection) -> Result<String> {
        let mut seal = Sha256::new_with_prefix(serde_json::to_string(&(&self.target.scope, self.target.days))?);
        for place in self.places().filter(|place| !place.flows_own && place.effect != Effect::WipeVault) {
            seal.update(format!("{} {}", place.table, self.count(db, place)?));
            match self.ids(place) {
                Some(ids) => seal.update(ids.bytes().collect::<Vec<_>>()),
                // No id is used twice, so a row cannot take another's place without raising this.
                None => seal.update(records::newest(db, place.table)?.to_le_bytes()),
            }
        }
        Ok(hex::encode(seal.finalize()))
    }
}
