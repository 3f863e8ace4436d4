//! The people, groups and chats of an export. Their numbers hold within one file only, so nothing is known by them.

use std::collections::HashMap;

use serde_json::Value;
use sha2::{Digest, Sha256};

use super::super::json::{integer, list, words};
use super::super::messengers::{Remembered, field, full_name, length};
use super::files::bytes;
use crate::error::Result;
use crate::import::context::{Context, Conversation};
use crate::import::item::{Message, Party};
use crate::import::limits;

/// In a larger group, those who never write are strangers to her and do not become prospects.
const MEMBERS_LISTED: usize = 50;

const HER_KEY: &str = "self";

pub enum Recipient {
    Her,
    Contact(Box<Contact>),
    Group(Group),
    /// Release notes, a story's audience or a call link.
    NoOne,
}

pub struct Contact {
    /// The most lasting thing that they are known by.
    key: String,
    party: Party,
    /// They go with the account alone.
    other_names: Vec<String>,
    /// The name in their profile. Every other is her label.
    own_name: Option<String>,
    is_in_her_address_book: bool,
}

pub struct Group {
    key: String,
    title: Option<String>,
    /// Their account ids.
    members: Vec<String>,
}

#[derive(Default)]
pub struct Directory {
    her: Option<Party>,
    recipients: HashMap<i64, Recipient>,
    /// The number of each chat's recipient.
    chats: HashMap<i64, i64>,
    by_account: HashMap<String, i64>,
    remembered: Remembered,
}

impl Directory {
    /// Gives her user name, if she has one. An export holds neither her number nor her account id.
    pub fn add_account(&mut self, account: &Value) -> Result<Option<Party>> {
        let name = full_name(account, &["givenName", "familyName"])?;
        self.her =
            field(&account["username"])?.map(|username| Party { name, handle: Some(username), ..Party::default() });
        Ok(self.her.clone())
    }

    pub fn add_recipient(&mut self, frame: &Value) -> Result<()> {
        let id = number(&frame["id"]);
        let recipient = if let Some(contact) = frame.get("contact") {
            let contact = Contact::read(contact, id)?;
            let Party { name, phone, handle, username, .. } = &contact.party;
            let other_names: usize = contact.other_names.iter().chain(&contact.own_name).map(String::len).sum();
            self.remembered.add(contact.key.len() + length([name, phone, handle, username]) + other_names)?;
            self.by_account.extend(handle.clone().map(|account| (account, id)));
            Recipient::Contact(Box::new(contact))
        } else if let Some(group) = frame.get("group") {
            let group = Group::read(group, id)?;
            self.remembered.add(length([&group.title]) + group.members.iter().map(String::len).sum::<usize>())?;
            Recipient::Group(group)
        } else {
            self.remembered.add(0)?;
            if frame.get("self").is_some() { Recipient::Her } else { Recipient::NoOne }
        };
        self.recipients.insert(id, recipient);
        Ok(())
    }

    pub fn add_chat(&mut self, chat: &Value) -> Result<()> {
        self.chats.insert(number(&chat["id"]), number(&chat["recipientId"]));
        self.remembered.add(0)
    }

    /// Whom the chat with this number is with.
    pub fn chat(&self, id: &Value) -> Option<&Recipient> {
        self.recipients.get(self.chats.get(&number(id))?)
    }

    pub fn name_of(&self, account: &Value) -> Option<&str> {
        let party = &self.with_account(&account_id(account)?)?.party;
        [&party.name, &party.username, &party.phone].into_iter().find_map(Option::as_deref)
    }

    /// Fills in `outgoing`, `from`, `to` and `group`, and gives the author's key. `None` if the author is not known.
    pub fn address(&self, message: &mut Message, chat: &Recipient, item: &Value) -> Option<(Context, &str)> {
        let author = match self.recipients.get(&number(&item["authorId"])) {
            _ if item.get("outgoing").is_some() => None,
            Some(Recipient::Her) => None,
            Some(Recipient::Contact(contact)) => Some(contact),
            _ => return None,
        };
        message.outgoing = author.is_none();
        message.from = author.map(|author| author.party.clone()).or_else(|| self.her.clone());
        let mut context = Context { names_may_change: true, ..Context::default() };
        if let Some(author) = author {
            author.describe(&mut context);
        }
        context.conversation = Some(match chat {
            Recipient::Group(group) => {
                message.group = true;
                let members = group.members.iter().filter_map(|account| self.with_account(account));
                context.labelled.extend(members.clone().filter_map(Contact::labelled));
                let participants = members.map(|member| member.party.clone()).collect();
                Conversation { participants, ..Conversation::group(group.key.clone(), group.title.clone()) }
            }
            Recipient::Contact(contact) => {
                if message.outgoing {
                    message.to.push(contact.party.clone());
                    contact.describe(&mut context);
                }
                Conversation::of_two(contact.key.clone())
            }
            Recipient::Her | Recipient::NoOne => Conversation::of_two(HER_KEY.into()),
        });
        Some((context, author.map_or(HER_KEY, |author| author.key.as_str())))
    }

    fn with_account(&self, account: &str) -> Option<&Contact> {
        match self.recipients.get(self.by_account.get(account)?)? {
            Recipient::Contact(contact) => Some(contact),
            _ => None,
        }
    }
}

impl Contact {
    fn read(contact: &Value, id: i64) -> Result<Self> {
        let saved_as = full_name(contact, &["systemGivenName", "systemFamilyName"])?;
        let own_name = full_name(contact, &["profileGivenName", "profileFamilyName"])?;
        let is_in_her_address_book = saved_as.is_some();
        // The name in her address book comes first, since her other sources call them that too.
        let written = [
            saved_as,
            own_name.clone(),
            full_name(&contact["nickname"], &["given", "family"])?,
            field(&contact["systemNickname"])?,
        ];
        let mut names = written.into_iter().flatten();
        let mut party = Party {
            name: names.next(),
            phone: integer(&contact["e164"]).filter(|digits| *digits > 0).map(|digits| format!("+{digits}")),
            handle: account_id(&contact["aci"]),
            username: field(&contact["username"])?,
            ..Party::default()
        };
        let other_names = names.filter(|name| party.handle.is_some() && party.name.as_ref() != Some(name)).collect();
        // The id of a number, which passes to its next holder.
        if party.handle.is_none() && party.phone.is_none() {
            party.handle = account_id(&contact["pni"]);
        }
        let key = [&party.handle, &party.phone, &party.username, &party.name].into_iter().find_map(Option::clone);
        let key = key.unwrap_or_else(|| format!("recipient {id}"));
        Ok(Self { key, party, other_names, own_name, is_in_her_address_book })
    }

    /// Adds their other names, and which names are her labels.
    fn describe(&self, context: &mut Context) {
        context.labelled.extend(self.labelled());
        for name in &self.other_names {
            let alias = Party { name: Some(name.clone()), handle: self.party.handle.clone(), ..Party::default() };
            context.labelled.extend((alias.name != self.own_name).then(|| alias.clone()));
            context.same_as.push(alias);
        }
    }

    /// What has her label for a name. Where that is their own name too, the account keeps it as theirs.
    fn labelled(&self) -> Option<Party> {
        if self.party.name != self.own_name {
            return Some(self.party.clone());
        }
        self.is_in_her_address_book.then(|| Party { handle: None, ..self.party.clone() })
    }
}

impl Group {
    fn read(group: &Value, id: i64) -> Result<Self> {
        let snapshot = &group["snapshot"];
        let title = field(&snapshot["title"]["title"])?;
        let all = list(&snapshot["members"]);
        limits::check_per_record("members", all.len())?;
        let listed = all.iter().filter(|_| all.len() <= MEMBERS_LISTED);
        // Its secret key is all that stays the same in a group, so it is known by a hash from which that cannot be had.
        let lasting = words(&group["masterKey"]).or(title.as_deref()).map_or_else(|| id.to_string(), str::to_owned);
        let hash = Sha256::new().chain_update("signal group ").chain_update(lasting).finalize();
        let members = listed.filter_map(|member| account_id(&member["userId"])).collect();
        Ok(Self { key: format!("group {}", hex::encode(hash)), title, members })
    }
}

/// Protobuf leaves a zero out.
fn number(value: &Value) -> i64 {
    integer(value).unwrap_or_default()
}

/// As a UUID, since a handle has no letter case and base64 does.
fn account_id(value: &Value) -> Option<String> {
    let digits = hex::encode(bytes(value)?.get(..16)?);
    Some([0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &digits[part]).join("-"))
}
