//! Whom the texts of one page are from and to.

use std::collections::HashSet;

use super::page::Page;
use super::{SURFACE, files};
use crate::error::Result;
use crate::import::context::Context;
use crate::import::formats::texting::{self, People, Person};
use crate::import::item::Message;
use crate::import::limits;

const GROUP_TITLE: &str = "Group Conversation";
/// With more, they are not taken for one contact's.
const MOST_NUMBERS: usize = 10;

pub struct Thread {
    people: People,
    pub hers: Vec<Person>,
    /// If it is a group: its id, and its people without her.
    group: Option<(String, Vec<Person>)>,
    /// If not: whom she answers.
    other: Option<Person>,
    /// The numbers that they write from, if it is sure that those are one person's.
    numbers: Vec<Person>,
}

impl Thread {
    pub fn of(page: &Page, file_name: &str) -> Result<Self> {
        let mut people = People::on(SURFACE);
        let mut hers = Vec::new();
        let mut others: Vec<Person> = Vec::new();
        let mut seen = HashSet::new();
        for contact in page.participants.iter().chain(page.items.iter().map(|item| &item.sender)) {
            let name = if contact.is_her { "" } else { contact.name.as_str() };
            let person = people.person(&contact.number, name)?;
            let found = if contact.is_her { &mut hers } else { &mut others };
            found.extend(person.filter(|person| seen.insert((contact.is_her, person.line))));
            limits::check_per_record("participants", found.len())?;
        }
        others.retain(|other| !seen.contains(&(true, other.line)));
        // One contact may write from two numbers.
        let is_one = |two: &[Person]| two[0].party.name.is_some() && two[0].party.name == two[1].party.name;
        let is_group =
            !page.participants.is_empty() || page.title.trim() == GROUP_TITLE || !others.windows(2).all(is_one);
        let other = match others.first() {
            None if !is_group && page.items.iter().any(|item| item.sender.is_her) => {
                named_outside(page, file_name, &mut people)?
            }
            first => first.cloned(),
        };
        let name = other.as_ref().and_then(|other| other.party.name.as_deref());
        let is_called_after_them =
            name.is_some_and(|name| page.title.trim() == name || files::called_after(file_name) == Some(name));
        let is_sure = !is_group && is_called_after_them && others.len() <= MOST_NUMBERS;
        let numbers = others.iter().filter(|it| is_sure && it.party.phone.is_some()).cloned().collect();
        Ok(Self { people, hers, group: is_group.then(|| (texting::key_of(&others), others)), other, numbers })
    }

    /// Fills in whom `message` is from and to, and gives what stands for them in its id. Call in the page's order.
    pub fn address(&mut self, message: &mut Message, number: &str, name: &str) -> Result<(Context, String)> {
        let sender = self.people.person(number, if message.outgoing { "" } else { name })?;
        let from = texting::key_of(sender.as_slice());
        if let Some((id, members)) = &self.group {
            let with = if message.outgoing { id.clone() } else { from };
            return Ok((texting::in_group(message, id, sender.as_ref(), members), with));
        }
        if !message.outgoing && sender.is_some() {
            self.other.clone_from(&sender);
        }
        let with = if message.outgoing { texting::key_of(self.other.as_slice()) } else { from };
        let mut context = texting::between(message, sender.as_ref(), self.other.as_ref());
        if let Some(other) = &self.other {
            let rest = self.numbers.iter().filter(|number| number.line != other.line);
            context.same_as.extend(rest.map(|number| number.party.clone()));
            context.labelled.extend(context.same_as.iter().cloned());
        }
        Ok((context, with))
    }

    /// What stood for the other side in a Takeout from before they answered, which gave only their name.
    pub fn key_by_name(&mut self) -> Result<Option<String>> {
        let party = self.other.as_ref().map(|other| &other.party).filter(|_| self.group.is_none());
        let numbered = party.filter(|party| party.phone.is_some() || party.handle.is_some());
        let Some(name) = numbered.and_then(|party| party.name.as_deref()) else { return Ok(None) };
        Ok(self.people.person("", name)?.map(|person| texting::key_of(&[person])))
    }
}

/// When only she wrote, the other person is only in the title and the file's name.
fn named_outside(page: &Page, file_name: &str, people: &mut People) -> Result<Option<Person>> {
    let title = page.title.trim();
    let filed = files::called_after(file_name).unwrap_or_default();
    // The file's name has lost any sign that a disk does not allow, so the title is the better.
    let titled = title.strip_prefix("Me to").filter(|rest| rest.is_empty() || rest.starts_with(' ')).map(str::trim);
    let name = [titled.unwrap_or_default(), filed, titled.unwrap_or(title)].into_iter().find(|name| !name.is_empty());
    people.person(if texting::is_dialled(filed) { filed } else { "" }, name.unwrap_or_default())
}
