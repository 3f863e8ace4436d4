//! Finding where people are named in records that are not theirs.
//!
//! Whole names only: a first name alone would offer up records about someone else.

use std::collections::{BTreeMap, BTreeSet};

use regex::bytes::Regex;
use rusqlite::Connection;
use serde_json::Value;

use crate::error::Result;
use crate::store::identifier::FULL_NUMBER;
use crate::store::kind::Kind;
use crate::store::people::Handle;
use crate::store::{self, list, search, terms};

/// Text that is derived from her records, and so goes with the person whatever she ticks.
const DERIVED: [(&str, &str); 3] =
    [("agent_actions", "outcome_json"), ("actions", "json_array(summary, json(payload))"), ("memory_items", "body")];
/// Her own text that is not in the search index by itself.
const WRITTEN: [(&str, &str); 3] = [("contact_notes", "body"), ("queued_sends", "body"), ("coop_reports", "body")];

#[derive(Debug, Clone, Default)]
pub struct Names {
    /// Each name, address and number as it was written.
    pub written: BTreeSet<String>,
    phrases: BTreeSet<String>,
    numbers: BTreeSet<String>,
}

/// By table: the rows that mention them, each with whether it goes only if she ticks the box.
#[derive(Clone, Default)]
pub struct Mentions(BTreeMap<&'static str, Vec<(i64, bool)>>);

impl Mentions {
    pub fn of(&self, table: &str, ticked: bool) -> Vec<i64> {
        self.0.get(table).into_iter().flatten().filter(|(_, optional)| ticked || !optional).map(|(id, _)| *id).collect()
    }
}

impl Names {
    pub fn of(db: &Connection, people: &[i64], handles: &[Handle]) -> Result<Self> {
        let mut names = Self::default();
        let sql =
            format!("SELECT name FROM contact_cards WHERE name IS NOT NULL AND prospect_id IN ({})", list(people));
        store::column::<String>(db, &sql, [])?.iter().for_each(|name| names.add(name));
        for Handle { identifier, name, .. } in handles {
            name.iter().for_each(|name| names.add(name));
            match identifier.national_digits() {
                Some(digits) if digits.len() >= FULL_NUMBER => {
                    if names.numbers.insert(digits.into()) {
                        names.written.insert(identifier.written.clone());
                    }
                }
                Some(_) => {}
                None => names.add(&identifier.written),
            }
        }
        Ok(names)
    }

    fn add(&mut self, name: &str) {
        let phrase = terms::words(name);
        // An initial or a lone emoji would match half of everything.
        if phrase.chars().filter(|c| c.is_alphanumeric()).count() >= 2 && self.phrases.insert(phrase) {
            self.written.insert(name.into());
            // Mail programs write "Webb, Marcus". People do not.
            if let Some((last, first)) = name.split_once(',') {
                self.phrases.insert(terms::words(&format!("{first} {last}")));
            }
        }
    }

    /// A name of one word, such as Will, is found all over. It counts only with `loosely`.
    fn are_in(&self, text: &str, loosely: bool) -> bool {
        let words = format!(" {} ", terms::words(text));
        self.phrases.iter().any(|phrase| (loosely || phrase.contains(' ')) && words.contains(&format!(" {phrase} ")))
            || terms::numbers(text).iter().any(|digits| {
                let local = digits.trim_start_matches('0');
                self.numbers
                    .iter()
                    .any(|number| digits.ends_with(number) || local.len() >= FULL_NUMBER && number.ends_with(local))
            })
    }

    pub fn find(&self, db: &Connection) -> Result<Mentions> {
        let mut found = Mentions::default();
        let phrases = self.phrases.iter().cloned().chain(self.numbers.iter().map(|digits| terms::number_term(digits)));
        let expression = phrases.map(|phrase| format!("\"{phrase}\"")).collect::<Vec<_>>().join(" OR ");
        if expression.is_empty() {
            return Ok(found);
        }
        let hint = self.hint();
        for (table, column) in DERIVED.iter().chain(&WRITTEN) {
            let derived = DERIVED.iter().any(|derived| derived.0 == *table);
            store::each(db, &format!("SELECT id, {column} FROM {table}"), [], |row| {
                let stored = row.get_ref(1)?.as_bytes().unwrap_or_default();
                if hint.as_ref().is_none_or(|hint| hint.is_match(stored)) {
                    let json = serde_json::from_slice(stored).ok().filter(|_| *column != "body");
                    let text = json.map_or_else(|| String::from_utf8_lossy(stored).into(), |json| values(&json));
                    if self.are_in(&text, true) {
                        found.0.entry(table).or_default().push((row.get(0)?, !derived || !self.are_in(&text, false)));
                    }
                }
                Ok(())
            })?;
        }
        for (kind, id) in search::matching(db, &expression, -1)? {
            // A prospect's notes have been looked through above. What is left is what they are called.
            let called = "SELECT coalesce(group_concat(name, char(10)), '') FROM
                (SELECT name FROM contact_cards WHERE prospect_id = ?1 UNION SELECT name FROM handles WHERE prospect_id = ?1)";
            let text =
                if kind == Kind::Prospect { store::one(db, called, [id])? } else { search::text_by_id(db, kind, id)? };
            if self.are_in(&text, true) {
                found.0.entry(kind.table()).or_default().push((id, true));
            }
        }
        Ok(found)
    }

    /// Matches all stored text that could hold them, and quickly passes over most that cannot: anything
    /// that needs folding or unescaping, a word of each phrase, or enough digits for a number.
    fn hint(&self) -> Option<Regex> {
        let words = self
            .phrases
            .iter()
            .filter_map(|phrase| phrase.split(' ').max_by_key(|word| word.len()))
            .filter(|word| word.is_ascii());
        let words: String = words.map(|word| format!("|{word}")).collect();
        Regex::new(&format!(r"(?i-u)[\x80-\xff\\]|\d(?:\D{{0,3}}\d){{{}}}{words}", FULL_NUMBER - 1)).ok()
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
