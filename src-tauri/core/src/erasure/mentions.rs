//! Finding where people are named in records that are not theirs.

use std::collections::BTreeMap;

use rusqlite::Connection;
use serde_json::Value;

use super::names::{Names, Sign};
use crate::error::Result;
use crate::store::ids::Ids;
use crate::store::kind::Kind;
use crate::store::{self, list, search};

/// Text that is derived from her records, and so goes with the person whatever she ticks.
const DERIVED: [(&str, &str); 3] =
    [("agent_actions", "outcome_json"), ("actions", "json_array(summary, json(payload))"), ("memory_items", "body")];
/// Her own text that is not in the search index by itself.
const WRITTEN: [(&str, &str); 3] = [("contact_notes", "body"), ("queued_sends", "body"), ("coop_reports", "body")];

const TARGETED: &str = "target_kind = 'prospect' AND target_id IN ({people})";
/// The rows that are about `{people}`, by table.
const ABOUT: [(&str, &str); 7] = [
    (
        "engagement_events",
        "sender_id IN (SELECT id FROM handles WHERE prospect_id IN ({people}))
         OR recipient_id IN (SELECT id FROM handles WHERE prospect_id IN ({people}))",
    ),
    ("contact_notes", "card_id IN (SELECT id FROM contact_cards WHERE prospect_id IN ({people}))"),
    ("queued_sends", "prospect_id IN ({people})"),
    ("coop_reports", "prospect_id IN ({people})"),
    (
        "memory_items",
        "id IN (SELECT memory_id FROM memory_sources WHERE source_kind = 'prospect' AND source_id IN ({people}))",
    ),
    ("actions", TARGETED),
    ("agent_actions", TARGETED),
];

/// By table: the rows that mention them, each with whether it goes only if she ticks the box.
#[derive(Clone, Default)]
pub struct Mentions(BTreeMap<&'static str, Vec<(i64, bool)>>);

impl Mentions {
    pub fn of(&self, table: &str, ticked: bool) -> Vec<i64> {
        self.0.get(table).into_iter().flatten().filter(|(_, optional)| ticked || !optional).map(|(id, _)| *id).collect()
    }

    /// `names` are those of `people`.
    pub fn find(db: &Connection, people: &[i64], names: &Names) -> Result<Self> {
        let (mut found, expression) = (Self::default(), names.expression());
        if expression.is_empty() {
            return Ok(found);
        }
        let (prospects, records): (Vec<_>, Vec<_>) =
            search::matching(db, &expression, -1)?.into_iter().partition(|(kind, _)| *kind == Kind::Prospect);
        let (mut apart, mut twins) = (names.clone(), Vec::new());
        for (_, id) in prospects.into_iter().filter(|(_, id)| !people.contains(id)) {
            // A prospect's notes are looked through below. What is left is what they are called.
            let sql = "SELECT name FROM (SELECT name FROM contact_cards WHERE prospect_id = ?1
                UNION SELECT iif(value LIKE 'name:%', written, name) FROM handles WHERE prospect_id = ?1) WHERE name IS NOT NULL";
            let called: Vec<String> = store::column(db, sql, [id])?;
            if called.iter().any(|name| names.are_in(name, Sign::Any)) {
                found.add("prospects", id, true);
                twins.extend(called.iter().filter(|name| apart.set_apart(name)).map(|_| id));
            }
        }
        // In a record about someone of the same name, the name is most likely that person's.
        let mut of_twins = BTreeMap::new();
        for (table, about) in ABOUT.into_iter().filter(|_| !twins.is_empty()) {
            let sql = format!("SELECT id FROM {table} WHERE {}", about.replace("{people}", &list(&twins)));
            of_twins.insert(table, Ids::of(db, &sql)?);
        }
        let holds = |table: &str, id: i64, text: &str| {
            let of_a_twin = of_twins.get(table).is_some_and(|ids| ids.holds(id));
            apart.are_in(text, if of_a_twin { Sign::Identifier } else { Sign::Any })
        };

        let hint = names.hint();
        for (table, column) in DERIVED.iter().chain(&WRITTEN) {
            let derived = DERIVED.iter().any(|derived| derived.0 == *table);
            store::each(db, &format!("SELECT id, {column} FROM {table}"), [], |row| {
                let stored = row.get_ref(1)?.as_bytes().unwrap_or_default();
                if hint.as_ref().is_none_or(|hint| hint.is_match(stored)) {
                    let json = serde_json::from_slice(stored).ok().filter(|_| *column != "body");
                    let text = json.map_or_else(|| String::from_utf8_lossy(stored).into(), |json| values(&json));
                    if holds(table, row.get(0)?, &text) {
                        found.add(table, row.get(0)?, !derived || !apart.are_in(&text, Sign::Sure));
                    }
                }
                Ok(())
            })?;
        }
        for (kind, id) in records {
            if holds(kind.table(), id, &search::text_by_id(db, kind, id)?) {
                found.add(kind.table(), id, true);
            }
        }
        Ok(found)
    }

    fn add(&mut self, table: &'static str, id: i64, optional: bool) {
        self.0.entry(table).or_default().push((id, optional));
    }
}

/// The text in JSON, without its keys.
fn values(json: &Value) -> String {
    match json {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(values).collect::<Vec<_>>().join("\n"),
        Value::Object(fields) => fields.values().map(values).collect::<Vec<_>>().join("\n"),
        other => other.to_string(),
    }
}
