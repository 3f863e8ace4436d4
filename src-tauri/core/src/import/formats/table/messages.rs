//! Makes a message or a post of a row. It gets no id: a row's own is unique only within its file,
//! so the store knows it by its content.

use chrono::NaiveTime;

use super::headers::Column;
use super::layout::Layout;
use super::rows::Row;
use super::{cells, contacts};
use crate::error::{Error, Result};
use crate::import::formats::{dates, text};
use crate::import::item::{Item, Message, Party, Post, When};
use crate::import::reader::{DateOrder, Field, Options};

/// Where digits alone are a phone number. Elsewhere they are an account's id.
const PHONE_SURFACES: &[&str] = &["sms", "mms", "text", "texts", "phone", "imessage", "whatsapp", "signal"];

pub struct Reader<'a> {
    pub layout: &'a Layout,
    pub options: &'a Options,
    pub surface: &'a str,
    pub order: Option<DateOrder>,
}

/// One end of a message.
#[derive(Default)]
struct Side {
    is_me: bool,
    others: Vec<Party>,
}

impl Reader<'_> {
    pub fn item(&self, row: &Row) -> Result<Item> {
        let cell = |field: Field| self.layout.cell(row, field);
        let (at, surface) = (self.when(row)?, self.surface.to_owned());
        let (from, to, other) = (self.side(row, Field::From), self.side(row, Field::To), self.correspondent(row));
        let kind = keyword(cell(Field::Kind));
        let is_addressed = to.is_me || !to.others.is_empty() || other.is_some();
        let has_people = is_addressed || from.is_me || !from.others.is_empty();
        let is_post = match kind.as_str() {
            "post" | "posts" | "tweet" | "story" | "status" => true,
            "message" | "messages" | "dm" | "directmessage" | "chat" | "sms" => false,
            _ => !has_people && cell(Field::Direction).is_empty() && says_outgoing(&kind).is_none(),
        };
        if is_post {
            let text = format!("{}\n\n{}", cell(Field::Subject), cell(Field::Text)).trim().to_owned();
            return Ok(Item::Post(Post { surface, at, text, ..Post::default() }));
        }

        let stated = self.direction(row)?.or(says_outgoing(&kind));
        let outgoing = stated.unwrap_or(from.is_me);
        let (mut from, mut to) = (from.others.into_iter().next(), to.others);
        if let Some(other) = other {
            let is_other = |party: &Party| known_as(party).any(|own| known_as(&other).any(|theirs| theirs == own));
            // In a row that came in, a number or an address with no name beside it is the sender's.
            let describes_sender = stated == Some(false) && other.name.is_none() && to.is_empty();
            if !outgoing && (describes_sender || from.as_ref().is_none_or(is_other)) {
                fill_in(from.get_or_insert_default(), other);
            } else {
                to.retain(|party| !is_other(party));
                to.push(other);
            }
        }
        let (subject, text) = (cell(Field::Subject).to_owned(), cell(Field::Text).to_owned());
        Ok(Item::Message(Message { surface, at, outgoing, from, to, subject, text, ..Message::default() }))
    }

    fn when(&self, row: &Row) -> Result<Option<When>> {
        let (date, time) = (self.layout.first(row, Field::Date), self.layout.first(row, Field::Time));
        let Some((_, written)) = date.or(time) else { return Ok(None) };
        let mut when = dates::parse(written, self.order)?;
        let bare_day = match when {
            When::Day(day) => Some(day),
            When::Local(at) if at.time() == NaiveTime::MIN => Some(at.date()),
            _ => None,
        };
        if let (Some(day), Some(_), Some((_, clock))) = (bare_day, date, time) {
            when = dates::parse(&format!("{day} {clock}"), None).or_else(|error| {
                match dates::parse(clock, self.order) {
                    Ok(whole @ (When::Local(_) | When::Instant(_))) => Ok(whole),
                    _ => Err(error),
                }
            })?;
        }
        let says_utc = |column: &Column| {
            let header = text::fold(&column.header);
            ["utc", "gmt"].into_iter().any(|zone| header.trim_end_matches([')', ']']).ends_with(zone))
        };
        Ok(Some(match when {
            When::Local(at) if date.into_iter().chain(time).any(|(column, _)| says_utc(column)) => {
                When::Instant(at.and_utc())
            }
            other => other,
        }))
    }

    /// Whether the row says that she sent it.
    fn direction(&self, row: &Row) -> Result<Option<bool>> {
        let Some((column, cell)) = self.layout.first(row, Field::Direction) else { return Ok(None) };
        let asks_if_sent = ["fromme", "outgoing", "sent"].into_iter().any(|end| column.key.ends_with(end));
        let outgoing = match keyword(cell).as_str() {
            "1" | "true" | "yes" | "y" if asks_if_sent => Some(true),
            "0" | "false" | "no" | "n" if asks_if_sent => Some(false),
            word => says_outgoing(word),
        };
        outgoing.map(Some).ok_or_else(|| Error::unreadable(format!("{cell:?} is not a direction. Write in or out.")))
    }

    /// Several columns may describe one side, such as a sender's name and a sender's number.
    fn side(&self, row: &Row, field: Field) -> Side {
        let (mut side, mut unnamed) = (Side::default(), false);
        for (column, cell) in self.layout.filled(row).filter(|(column, _)| column.field == Some(field)) {
            unnamed |= matches!(keyword(cell).as_str(), "me" | "you" | "self" | "myself" | "moi" | "ich");
            let parties = self.parties(column, cell);
            match (side.others.as_mut_slice(), parties.as_slice()) {
                ([known], [more]) => fill_in(known, more.clone()),
                _ => side.others.extend(parties),
            }
            let mut own = self.options.me.iter().map(|me| text::fold(me.trim_start_matches('@')));
            side.is_me |= own.any(|me| me == text::fold(cell.trim_start_matches('@')));
        }
        // A side that names her stays named, so that the row is the same record with and without --me.
        if unnamed {
            side.is_me = true;
            side.others.clear();
        }
        side
    }

    /// The person whose conversation the row is in, whichever way it went.
    fn correspondent(&self, row: &Row) -> Option<Party> {
        let name = contacts::name(self.layout, row);
        let mut party = match name.as_deref().and_then(|name| name.strip_prefix('@')) {
            Some(handle) => Party { handle: Some(handle.to_owned()), ..Party::default() },
            None => Party { name, ..Party::default() },
        };
        for (column, cell) in self.layout.filled(row) {
            let found = match column.field {
                Some(Field::Phone | Field::Email) => Some(cells::identifiers(cell)),
                Some(Field::Name) => cells::only_identifiers(cell),
                _ => None,
            };
            let cells::Found { phones, emails, .. } = found.unwrap_or_default();
            let handle = (column.field == Some(Field::Handle)).then(|| cell.trim_start_matches('@').to_owned());
            let (phone, email) = (phones.into_iter().next(), emails.into_iter().next());
            fill_in(&mut party, Party { phone, email, handle, ..Party::default() });
        }
        (party != Party::default()).then_some(party)
    }

    fn parties(&self, column: &Column, cell: &str) -> Vec<Party> {
        let header_ends = |ends: &[&str]| ends.iter().any(|&end| column.key.ends_with(end));
        let is_account_id = cell.bytes().all(|byte| byte.is_ascii_digit())
            && !cell.starts_with('0')
            && !header_ends(&["phone", "number"])
            && !PHONE_SURFACES.contains(&self.surface.to_lowercase().as_str());
        let found = cells::identifiers(cell);
        if !found.emails.is_empty() || (!is_account_id && cells::only_identifiers(cell).is_some()) {
            let name = cell.split_once('<').map(|(name, _)| name.trim().trim_matches('"').to_owned());
            let name = name.filter(|name| !name.is_empty() && found.emails.len() == 1);
            let phones = found.phones.into_iter().filter(|_| !found.says_more);
            let by_email = |email| Party { name: name.clone(), email: Some(email), ..Party::default() };
            let by_phone = |phone| Party { phone: Some(phone), ..Party::default() };
            return found.emails.into_iter().map(by_email).chain(phones.map(by_phone)).collect();
        }
        // A plain word may be a first name, which must not join two people as a handle would.
        let is_handle = header_ends(&["username", "user", "handle", "id"])
            || cell.starts_with('@')
            || (!cell.contains(' ') && cell.contains(|c: char| c.is_ascii_digit() || c == '_'));
        vec![if is_handle {
            Party { handle: Some(cell.trim_start_matches('@').to_owned()), ..Party::default() }
        } else {
            Party { name: Some(cell.to_owned()), ..Party::default() }
        }]
    }
}

fn known_as(party: &Party) -> impl Iterator<Item = &String> {
    [&party.name, &party.phone, &party.email, &party.handle].into_iter().flatten()
}

fn fill_in(party: &mut Party, more: Party) {
    party.name = party.name.take().or(more.name);
    party.phone = party.phone.take().or(more.phone);
    party.email = party.email.take().or(more.email);
    party.handle = party.handle.take().or(more.handle);
}

fn keyword(cell: &str) -> String {
    text::fold(cell).chars().filter(|c| c.is_alphanumeric()).collect()
}

fn says_outgoing(keyword: &str) -> Option<bool> {
    const OUT: &str = "out outgoing outbound outbox sent send me fromme to envoye sortant gesendet ausgehend enviado \
        saliente inviato verzonden";
    const IN: &str = "in incoming inbound inbox received them tome from recu entrant empfangen eingehend recibido \
        recebido entrante ricevuto ontvangen";
    let is_in = |words: &str| words.split(' ').any(|word| word == keyword);
    (is_in(OUT) || is_in(IN)).then(|| is_in(OUT))
}
