//! The kinds of record that other rows can point at, and the surfaces that they come from.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::error::{Error, Result};

/// The numbers are part of the search index's row ids, so they never change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Prospect = 0,
    Message = 1,
    Post = 2,
    Plan = 3,
    Persona = 4,
    TourLeg = 5,
    JournalEntry = 6,
}

impl Kind {
    pub const ALL: [Self; 7] =
        [Self::Prospect, Self::Message, Self::Post, Self::Plan, Self::Persona, Self::TourLeg, Self::JournalEntry];

    pub fn name(self) -> &'static str {
        ["prospect", "message", "post", "plan", "persona", "tour_leg", "journal_entry"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub fn table(self) -> &'static str {
        match self {
            Self::Prospect => "prospects",
            Self::Message => "engagement_events",
            Self::Post => "content_posts",
            Self::Plan => "content_plans",
            Self::Persona => "personas",
            Self::TourLeg => "tour_legs",
            Self::JournalEntry => "journal_entries",
        }
    }

    pub fn has_surface(self) -> bool {
        matches!(self, Self::Message | Self::Post | Self::Plan | Self::Persona)
    }

    /// Whether a date range reaches it.
    pub fn is_dated(self) -> bool {
        !matches!(self, Self::Prospect | Self::Persona)
    }
}

/// The surfaces that every profile offers, by id.
pub const SURFACES: [(&str, &str); 6] = [
    ("tryst", "Tryst"),
    ("onlyfans", "OnlyFans"),
    ("x", "X"),
    ("mail", "Mail"),
    ("imessage", "iMessage"),
    ("whatsapp", "WhatsApp"),
];

/// One id for every spelling of a surface's name, so that an erasure cannot miss half of it.
pub fn surface_id(name: &str) -> Result<String> {
    let id = name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let letters: String = id.chars().filter(|letter| letter.is_alphanumeric()).collect();
    Ok(match letters.as_str() {
        "" => return Err(Error::unreadable("A surface needs a name, such as tryst or onlyfans.")),
        "twitter" => "x".into(),
        "email" => "mail".into(),
        known if SURFACES.iter().any(|surface| surface.0 == known) => letters,
        _ => id,
    })
}

pub fn surface_label(id: &str) -> String {
    SURFACES.iter().find(|surface| surface.0 == id).map_or(id, |surface| surface.1).to_owned()
}
