//! Journal entries and tour legs that the user writes or edits in the app.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::erasure::shield;
use crate::error::{Error, Result};
use crate::import::limits;
use crate::profile::Profile;
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::Kind;
use crate::store::{self, search};
use crate::when::When;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct EntryForm {
    /// A journal entry or a tour leg.
    pub kind: Kind,
    /// `None` for a new one.
    pub id: Option<i64>,
    /// `2026-06-17`, or empty for no date.
    pub day: String,
    pub last_day: String,
    pub title: String,
    pub place: String,
    pub text: String,
}

/// The form for a record, or for a new one dated today.
pub fn form(profile: &Profile, kind: Kind, id: Option<i64>) -> Result<EntryForm> {
    let (day, empty) = (profile.zone().day(profile.now()?).to_string(), String::new);
    match id {
        Some(id) => stored(profile, &*profile.store()?, kind, id).map(|(form, _)| form),
        None => Ok(EntryForm { kind, id, day, last_day: empty(), title: empty(), place: empty(), text: empty() }),
    }
}

/// The form, with the exact start and end behind its two days.
fn stored(profile: &Profile, db: &rusqlite::Connection, kind: Kind, id: i64) -> Result<(EntryForm, [Option<When>; 2])> {
    let tour = if kind == Kind::TourLeg { "until, place" } else { "NULL, ''" };
    let sql = format!("SELECT at, local_at, title, body, {tour} FROM {} WHERE id = ?1", table(kind)?);
    let found = store::rows(db, &sql, [id], |row| {
        let at = When::stored(row.get(0)?, row.get::<_, Option<String>>(1)?.as_deref());
        let until = row.get::<_, Option<String>>(4)?.and_then(|until| until.parse().ok());
        let [day, last_day] = [at, until]
            .map(|when: Option<When>| when.map(|when| when.day(profile.zone()).to_string()).unwrap_or_default());
        Ok((
            EntryForm { kind, id: Some(id), day, last_day, title: row.get(2)?, text: row.get(3)?, place: row.get(5)? },
            [at, until],
        ))
    })?;
    found.into_iter().next().ok_or_else(|| Error::refused("That record is no longer stored."))
}

fn table(kind: Kind) -> Result<&'static str> {
    matches!(kind, Kind::JournalEntry | Kind::TourLeg)
        .then(|| kind.table())
        .ok_or_else(|| Error::refused("That record cannot be edited."))
}

pub fn save(profile: &Profile, form: &EntryForm) -> Result<i64> {
    let table = table(form.kind)?;
    limits::check_text(form.title.len() + form.place.len() + form.text.len())?;
    if [&form.title, &form.place, &form.text].iter().all(|field| field.trim().is_empty()) {
        return Err(Error::refused("Write something first."));
    }
    let parse =
        |day: &str| (!day.is_empty()).then(|| day.parse::<When>().map(|when| when.day(profile.zone()))).transpose();
    let days: [Option<NaiveDate>; 2] = [parse(&form.day)?, parse(&form.last_day)?];
    if matches!(days, [Some(first), Some(last)] if last < first) {
        return Err(Error::refused("The last day is before the first day."));
    }
    shield::write(profile, |tx, shield| {
        let (id, exact) = match form.id {
            Some(id) => (id, shield.check_edit(tx, table, id).and_then(|()| stored(profile, tx, form.kind, id))?.1),
            None => {
                let sql = format!("INSERT INTO {table} (fingerprint, title, body) VALUES (?1, '', '')");
                (store::insert(tx, &sql, [Fingerprint::random()?])?, [None; 2])
            }
        };
        // A day that she left alone keeps its time.
        let [at, until] = [0, 1].map(|end| {
            exact[end].filter(|when| Some(when.day(profile.zone())) == days[end]).or(days[end].map(When::Day))
        });
        let (at, local_at) = When::columns(at, profile.zone());
        let sql = format!("UPDATE {table} SET at = ?2, local_at = ?3, title = ?4, body = ?5, typed = 1 WHERE id = ?1");
        store::run(tx, &sql, (id, at, local_at, form.title.trim(), &form.text))?;
        if form.kind == Kind::TourLeg {
            store::run(
                tx,
                "UPDATE tour_legs SET until = ?2, place = ?3 WHERE id = ?1",
                (id, until.map(String::from), form.place.trim()),
            )?;
        }
        search::refresh(tx, form.kind, &[id]).map(|()| id)
    })
}
