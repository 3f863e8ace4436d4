//! Who a message is from and to, with the numbers that her contacts give them.

use std::collections::{HashMap, HashSet};

use super::SURFACE;
use super::chat::{Chat, Kind, User};
use super::survey::{Person, Survey};
use crate::error::Result;
use crate::import::context::{Context, Fact};
use crate::import::item::{Item, Message, Party};
use crate::import::reader::Sink;
use crate::people::agreement::Name;

pub struct People<'s> {
    survey: &'s Survey,
    /// The places of the contacts that have a user id, by that id.
    contacts: HashMap<i64, usize>,
    /// The places of those who have come in with a message.
    met: HashSet<usize>,
}

impl<'s> People<'s> {
    pub fn new(survey: &'s Survey) -> Self {
        let places = survey.contacts.iter().enumerate();
        let contacts = places.filter_map(|(place, contact)| Some((contact.user.id?, place))).collect();
        Self { survey, contacts, met: HashSet::new() }
    }

    pub fn put_owner(&self, sink: &mut dyn Sink) -> Result<()> {
        let Some(her) = self.survey.owner.as_ref().map(in_full) else { return Ok(()) };
        sink.put(Item::Me(her.clone()))?;
        // A group that came in earlier may have made her a prospect, under any name that she has had.
        sink.tell(Fact::SeemsToBeHer { surface: SURFACE.into(), party: her.clone() })?;
        sink.tell(Fact::Tie { surface: SURFACE.into(), parties: vec![her] })
    }

    /// They come in as Telegram's handles and not as cards, which erasing Telegram would leave.
    pub fn put_other_contacts(&self, sink: &mut dyn Sink) -> Result<()> {
        for (place, contact) in self.survey.contacts.iter().enumerate() {
            if !self.met.contains(&place) && (contact.user.id.is_some() || contact.phone.is_some()) {
                sink.tell(Fact::Tie { surface: SURFACE.into(), parties: vec![in_full(contact)] })?;
                sink.tell(Fact::Label { surface: SURFACE.into(), party: in_full(contact), also_theirs: false })?;
            }
        }
        Ok(())
    }

    /// Fills in `outgoing`, `from`, `to` and `group`.
    pub fn address(&mut self, message: &mut Message, chat: &Chat, sender: Option<User>) -> Context {
        let her = self.survey.owner.as_ref();
        let owner = her.map(|her| &her.user);
        let mut context =
            Context { conversation: Some(chat.conversation(owner)), names_may_change: true, ..Context::default() };
        let other = chat.other_side(owner);
        let is_the_channel =
            |sender: &User| chat.kind == Kind::Channel && (sender.id.is_none() || sender.id == chat.id);
        let sender = sender.filter(|sender| !is_the_channel(sender)).or_else(|| other.clone());
        message.group = chat.is_group();
        let Some(sender) = sender else { return context };
        message.outgoing = owner.is_some_and(|owner| owner.is(&sender));
        if message.outgoing {
            message.from = her.map(in_full);
            message.to.extend(other.map(|other| self.with_number(&other, &mut context)));
            message.to.extend(her.filter(|_| chat.kind == Kind::Saved).map(in_full));
        } else if message.group {
            let within = chat.name.clone().filter(|_| sender.id.is_none());
            message.from = Some(Party { within, ..self.with_number(&sender, &mut context) });
        } else if let Some(her) = her {
            message.from = Some(self.with_number(&sender, &mut context));
            message
                .to
                .push(other.filter(|other| !other.is(&sender)).map_or_else(|| in_full(her), |other| plain(&other)));
        } else {
            message.from = Some(plain(&sender));
            let other = other.as_ref().filter(|other| !other.is(&sender));
            message.to.extend(other.or_else(|| chat.sender_besides(&sender)).map(plain));
        }
        context
    }

    /// A contact's name is her label. Telegram also writes it, or its first word, in their chats.
    fn with_number(&mut self, user: &User, context: &mut Context) -> Party {
        let Some(&place) = user.id.and_then(|id| self.contacts.get(&id)) else { return plain(user) };
        self.met.insert(place);
        let contact = &self.survey.contacts[place];
        context.labelled.push(in_full(contact));
        if user.name.is_some() && user.name != contact.user.name {
            context.same_as.push(plain(user));
            context.labelled.extend(have_one_name(user, &contact.user).then(|| plain(user)));
        }
        in_full(contact)
    }
}

fn have_one_name(one: &User, other: &User) -> bool {
    let name = |user: &User| user.name.as_deref().and_then(Name::read);
    name(one).zip(name(other)).is_some_and(|(one, other)| one.agrees(&other))
}

fn plain(user: &User) -> Party {
    Party { name: user.name.clone(), handle: user.id.map(|id| id.to_string()), ..Party::default() }
}

fn in_full(person: &Person) -> Party {
    Party { phone: person.phone.clone(), username: person.username.clone(), ..plain(&person.user) }
}
