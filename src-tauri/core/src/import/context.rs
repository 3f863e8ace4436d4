//! What a source knows beyond its records: conversations, replies, and who is who. These are also fields and
//! lines of Cocotte's own JSON Lines format, so their names never change.

use serde::{Deserialize, Serialize};

use super::item::{Message, Party};
use crate::clock::Time;

/// A chat row, a thread or a chat file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Conversation {
    /// The source's own identity for it, on the message's surface.
    pub id: String,
    /// Kept for a group only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "is_false")]
    pub group: bool,
    /// Those who are in it, besides the senders and recipients of its messages.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub participants: Vec<Party>,
}

impl Conversation {
    pub fn of_two(id: String) -> Self {
        Self { id, ..Self::default() }
    }

    pub fn group(id: String, name: Option<String>) -> Self {
        Self { id, name, group: true, ..Self::default() }
    }
}

/// What is known about one message besides its own fields.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Context {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conversation: Option<Conversation>,
    /// What other messages call it, if that is not its `id`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference: Option<String>,
    /// The message that it answers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answers: Option<String>,
    /// The message that it is a reaction to. Whatever it quotes of that one is left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reacts_to: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reply_to: Option<Party>,
    /// Other identifiers of its sender or, if she sent it, of its one recipient.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub same_as: Vec<Party>,
    /// Its people are those under whom format 1 filed it, which its source may correct.
    #[serde(skip_serializing_if = "is_false")]
    pub unsorted: bool,
    /// Those of its people whose names are from her address book.
    #[serde(skip)]
    pub labelled: Vec<Party>,
    /// Its people have the names of the day of the export, so another export may give others.
    #[serde(skip)]
    pub names_may_change: bool,
    #[serde(skip)]
    pub earlier: Option<Box<EarlierReading>>,
}

impl Context {
    /// Its fields in a line of JSON.
    pub(crate) const FIELDS: [&str; 7] =
        ["conversation", "reference", "answers", "reacts_to", "reply_to", "same_as", "unsorted"];
}

/// How format 1 read the same lines, where that differs. Stores and import blocks from then know them only so.
#[derive(Debug, Clone, PartialEq)]
pub struct EarlierReading {
    pub message: Message,
    /// Text pasted into the message, which was taken for messages of its own.
    pub split_off: Vec<Message>,
}

/// Something that a source says of people or groups, and that is no record.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Fact {
    /// These are one person.
    Tie {
        surface: String,
        parties: Vec<Party>,
    },
    /// The name with this party is from her address book.
    Label {
        surface: String,
        party: Party,
        /// They also gave it themselves.
        #[serde(default, skip_serializing_if = "is_false")]
        also_theirs: bool,
    },
    /// A handle that a `person` line cannot describe in full.
    Handle(PlacedHandle),
    /// She put the card with this id where it is.
    PinnedCard {
        card: String,
    },
    /// She says that the two people with these ids are different people.
    KeptApart {
        people: [String; 2],
    },
    /// She says that the person with this id is her.
    ThisIsMe {
        person: String,
    },
    ErasedGroupName {
        surface: String,
        label: String,
    },
    /// What follows is an export of this version.
    #[serde(skip)]
    Export {
        version: u64,
    },
    /// The source shows, without saying so, that this is her.
    #[serde(skip)]
    SeemsToBeHer {
        surface: String,
        party: Party,
    },
    /// The name of a group whose messages have been given.
    #[serde(skip)]
    GroupName {
        surface: String,
        conversation: Conversation,
    },
}

impl Fact {
    /// The `kind` of each that can be a line of JSON.
    pub(crate) const KINDS: [&str; 7] =
        ["tie", "label", "handle", "pinned_card", "kept_apart", "this_is_me", "erased_group_name"];
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PlacedHandle {
    pub surface: String,
    pub since: Option<Time>,
    pub party: Party,
    pub reply_to: Option<Party>,
    /// The id of the person who has it. With none it is nobody's.
    pub person: Option<String>,
    /// No evidence moves it.
    pub pinned: bool,
}

fn is_false(value: &bool) -> bool {
    !value
}
