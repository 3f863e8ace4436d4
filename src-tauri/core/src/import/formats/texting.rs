//! What sources of text messages have in common: people known by a number, and messages with no id.

use std::collections::{HashMap, HashSet};

use crate::error::{Error, Result};
use crate::import::context::{Context, Conversation};
use crate::import::item::{Message, Party};
use crate::import::limits;
use crate::people::Identifier;
use crate::store::fingerprint::Fingerprint;

const MOST_MESSAGES: usize = 10_000_000;
const LONGEST_NUMBER: usize = 40;

/// What phones write where there is no number or no name.
const NOBODY: [&str; 8] =
    ["unknown", "(unknown)", "anonymous", "restricted", "insert-address-token", "ʼunknown_sender!ʼ", "-1", "-2"];

#[derive(Clone)]
pub struct Person {
    pub party: Party,
    /// The same for a number with and without its country.
    pub line: Fingerprint,
    /// Not the same for the same digits in two countries.
    exact: Fingerprint,
}

/// The people of one file. Reading a number is slow, so each is read once.
pub struct People {
    surface: &'static str,
    read: HashMap<Fingerprint, Option<(Fingerprint, Fingerprint)>>,
}

impl People {
    pub fn on(surface: &'static str) -> Self {
        Self { surface, read: HashMap::new() }
    }

    /// `None` if neither the address nor the name is anybody's.
    pub fn person(&mut self, address: &str, name: &str) -> Result<Option<Person>> {
        limits::check_field("A number or address", address.len())?;
        limits::check_field("A name", name.len())?;
        let party = party(address, name);
        let known_by = [&party.phone, &party.email, &party.handle].into_iter().find_map(Option::as_deref);
        let written = Fingerprint::of(known_by.map_or(["name", name], |address| ["address", address]));
        let keys = *self.read.entry(written).or_insert_with(|| party.identifiers(self.surface).first().map(keys_of));
        limits::check_per_file("numbers and addresses", self.read.len())?;
        Ok(keys.map(|(line, exact)| Person { party, line, exact }))
    }
}

fn keys_of(identifier: &Identifier) -> (Fingerprint, Fingerprint) {
    // The last ten leave out what is dialled before a number at home.
    let digits = identifier.national_digits().and_then(|digits| digits.get(digits.len().saturating_sub(10)..));
    let value = identifier.value.as_str();
    (Fingerprint::of([digits.unwrap_or(value)]), Fingerprint::of([value]))
}

pub fn is_dialled(text: &str) -> bool {
    text.len() <= LONGEST_NUMBER
        && text.contains(|sign: char| sign.is_ascii_digit())
        && text.chars().all(|sign| sign.is_ascii_digit() || !sign.is_alphanumeric() && sign != '@')
}

fn said(text: &str) -> Option<&str> {
    let text = text.trim();
    (!text.is_empty() && !NOBODY.contains(&text.to_lowercase().as_str())).then_some(text)
}

/// `None` if it is a number, or a word for no name.
pub fn name(written: &str) -> Option<String> {
    said(written).filter(|name| !is_dialled(name)).map(str::to_owned)
}

fn party(address: &str, called: &str) -> Party {
    let address = said(address).or(said(called).filter(|called| is_dialled(called)));
    let mut party = Party { name: name(called), ..Party::default() };
    let Some(address) = address else { return party };
    let digits = address.bytes().filter(u8::is_ascii_digit).count();
    if address.contains('@') {
        party.email = Some(address.to_owned());
    } else if is_dialled(address) && digits >= 7 {
        party.phone = Some(address.replace("++", "+"));
    } else {
        // A short code or a business.
        party.handle = Some(address.to_owned());
    }
    party
}

/// Each person once, as first written.
pub fn distinct(people: impl IntoIterator<Item = Person>) -> Vec<Person> {
    let mut seen = HashSet::new();
    people.into_iter().filter(|person| seen.insert(person.line)).collect()
}

/// Stands for just these people, in any order.
pub fn key_of(people: &[Person]) -> String {
    let mut lines: Vec<String> = people.iter().map(|person| person.line.to_id()).collect();
    lines.sort_unstable();
    Fingerprint::of(lines.iter().map(String::as_str)).to_id()
}

/// Puts a message in the group `id`. `members` are without her.
pub fn in_group(message: &mut Message, id: &str, sender: Option<&Person>, members: &[Person]) -> Context {
    let mut conversation = Conversation::group(format!("group {id}"), None);
    // Recipients who do not include her would each be offered as who she may be.
    let others = if message.outgoing { &mut message.to } else { &mut conversation.participants };
    others.extend(members.iter().map(|member| member.party.clone()));
    message.group = true;
    message.from = sender.map(|sender| sender.party.clone());
    Context {
        conversation: Some(conversation),
        labelled: labelled(sender.into_iter().chain(members)),
        names_may_change: true,
        ..Context::default()
    }
}

/// Puts a message between her and one other, either of whom the source may not name.
pub fn between(message: &mut Message, her: Option<&Person>, other: Option<&Person>) -> Context {
    let party = |person: &Person| person.party.clone();
    if message.outgoing {
        message.from = her.map(party);
        message.to.extend(other.map(party));
    } else {
        message.from = other.map(party);
    }
    let conversation = other.map(|other| Conversation::of_two(other.exact.to_id()));
    let labelled = labelled(other.into_iter());
    Context { conversation, labelled, names_may_change: true, ..Context::default() }
}

/// A text carries no name, so any that a source gives is from her address book.
fn labelled<'p>(people: impl Iterator<Item = &'p Person>) -> Vec<Party> {
    people.filter(|person| person.party.name.is_some()).map(|person| person.party.clone()).collect()
}

/// Makes the ids of one file's messages. The recipe never changes, or a second import would add them again.
#[derive(Default)]
pub struct Ids {
    /// How often each message has come up, by the start of its hash.
    seen: HashMap<[u8; 8], u32>,
}

impl Ids {
    /// `with` stands for its sender or, if she sent it, its recipients. Names and file names play no part, since
    /// they change when a contact is renamed.
    pub fn next(&mut self, message: &Message, with: &str) -> Result<String> {
        let direction = if message.outgoing { "sent" } else { "received" };
        let at = message.at.map(String::from).unwrap_or_default();
        let words: String = message.text.split_whitespace().collect();
        let files = message.attachments.len().to_string();
        let content = Fingerprint::of([direction, with, &at, &message.subject, &words, &files]);
        let times = self.seen.entry(std::array::from_fn(|at| content.0[at])).or_default();
        *times = times.saturating_add(1);
        let id = format!("{}:{}:{times}", message.surface, hex::encode(content.0));
        if self.seen.len() > MOST_MESSAGES {
            return Err(Error::unreadable("The file is over the limit of 10,000,000 messages."));
        }
        Ok(id)
    }
}
