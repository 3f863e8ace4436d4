//! Finding where people are named in records that are not theirs.
//!
//! Whole names only: a first name alone would offer up records about someone else.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;

use crate::error::Result;
use crate::store::identifier::FULL_NUMBER;
use crate::store::kind::Kind;
use crate::store::people::Handle;
use crate::store::{self, list, search, terms};

/// Text that is derived from her records, and so goes with the person whatever she ticks.
const DERIVED: [(&str, &str); 3] = [
    ("agent_actions", "(SELECT group_concat(atom, char(10)) FROM json_tree(outcome_json))"),
    ("actions", "concat_ws(char(10), summary, (SELECT group_concat(atom, char(10)) FROM json_tree(payload)))"),
    ("memory_items", "body"),
];
/// Her own text that is not in the search index by itself.
const WRITTEN: [(&str, &str); 3] = [("contact_notes", "body"), ("queued_sends", "body"), ("coop_reports", "body")];

#[derive(Debug, Default)]
pub struct Names {
    /// Each name, address and number as it was written.
    pub written: BTreeSet<String>,
    phrases: BTreeSet<String>,
    numbers: BTreeSet<String>,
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

    /// The rows that mention them, by table: in derived text, and in her `own` too if asked.
    pub fn find(&self, db: &Connection, own: bool) -> Result<BTreeMap<&'static str, Vec<i64>>> {
        let mut found: BTreeMap<_, Vec<i64>> = BTreeMap::new();
        let phrases = self.phrases.iter().cloned().chain(self.numbers.iter().map(|digits| terms::number_term(digits)));
        let expression = phrases.map(|phrase| format!("\"{phrase}\"")).collect::<Vec<_>>().join(" OR ");
        if expression.is_empty() {
            return Ok(found);
        }
        for (table, text) in DERIVED.iter().chain(WRITTEN.iter().filter(|_| own)) {
            store::each(db, &format!("SELECT id, coalesce({text}, '') FROM {table}"), [], |row| {
                if self.are_in(&row.get::<_, String>(1)?, own) {
                    found.entry(*table).or_default().push(row.get(0)?);
                }
                Ok(())
            })?;
        }
        if own {
            for (kind, id) in search::matching(db, &expression, -1)? {
                if kind != Kind::Prospect && self.are_in(&search::text_by_id(db, kind, id)?, true) {
                    found.entry(kind.table()).or_default().push(id);
                }
            }
        }
        Ok(found)
    }
}
