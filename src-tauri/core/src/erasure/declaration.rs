//! Every place that holds data, and what each scope does to it.
//!
//! The preview, the guard on writes, the commit, the verification and the export all read this list,
//! and a test fails on a table or file that is not in it. Its order is the commit's: dependents first.
//!
//! A rule is an SQL condition on the place's own rows, in which these stand for more SQL:
//!
//! | Written | Means |
//! |---|---|
//! | `{table}` | the ids of that table's rows in scope |
//! | `{column:table}` | that column is one of those ids |
//! | `{hangs:x}` | `x_kind` and `x_id` point at a record in scope |
//! | `{surface}` | the surface's id |
//! | `{in_range}` | `at` and `local_at` are on one of the days |
//! | `{at_in_range}` | the same for a table with no `local_at` |
//! | `{people}` | the ids of the people picked |
//! | `{shared}` | their handles that someone else has too, which stay |
//! | `{mentions}` | this table's rows that mention them |
//! | `{journal_mark}` | the newest journal entry at the confirm |

use super::scope::Scope;
use crate::store::audit;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Keep,
    All,
    Where(&'static str),
}
use Rule::{All, Keep, Where};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Drop,
    /// The row stays and this `SET` clause empties it. Rows that fail `pending` are empty already.
    Blank {
        set: &'static str,
        pending: &'static str,
    },
    /// The whole table is dropped from the vault's own database.
    WipeVault,
    /// Dropped only after the receipt and the last events have had their chance to go out.
    DropLast,
    /// Made again from what survives.
    Rebuild,
}

#[derive(Debug)]
pub struct Place {
    pub table: &'static str,
    pub effect: Effect,
    /// How the preview and the receipt count its rows: one, and several.
    pub label: Option<(&'static str, &'static str)>,
    /// SQL for a line of text about a row, where the row is not a record in its own right.
    pub summary: Option<&'static str>,
    /// The flow itself writes here, so it is always writable and its count may move after the preview.
    pub flows_own: bool,
    pub exported: bool,
    pub account: Rule,
    pub surface: Rule,
    pub range: Rule,
    pub prospect: Rule,
    pub journal: Rule,
}

impl Place {
    pub fn rule(&self, scope: &Scope) -> Rule {
        match scope {
            Scope::Account => self.account,
            Scope::Surface { .. } => self.surface,
            Scope::Range { .. } => self.range,
            Scope::Prospect { .. } => self.prospect,
            Scope::Journal => self.journal,
        }
    }

    /// SQL for the rows that have something left to erase.
    pub fn pending(&self) -> &'static str {
        if let Effect::Blank { pending, .. } = self.effect { pending } else { "1" }
    }

    pub fn named(table: &str) -> Option<&'static Self> {
        PLACES.iter().find(|place| place.table == table)
    }

    /// The user's data: it is exported, and goes with the account.
    const fn data(table: &'static str) -> Self {
        let (label, summary, effect) = (None, None, Effect::Drop);
        Self {
            table,
            effect,
            label,
            summary,
            flows_own: false,
            exported: true,
            account: All,
            surface: Keep,
            range: Keep,
            prospect: Keep,
            journal: Keep,
        }
    }

    /// What the app records about itself: it stays in this profile, and goes with the account.
    const fn own(table: &'static str) -> Self {
        Self { flows_own: true, exported: false, ..Self::data(table) }
    }

    const fn counted(self, one: &'static str, many: &'static str) -> Self {
        Self { label: Some((one, many)), ..self }
    }

    const fn shown_as(self, summary: &'static str) -> Self {
        Self { summary: Some(summary), ..self }
    }

    /// The same rule for the four scopes narrower than the account.
    const fn narrow(self, rule: Rule) -> Self {
        Self { surface: rule, range: rule, prospect: rule, journal: rule, ..self }
    }
}

const ON_SURFACE: Rule = Where("surface = {surface}");
const IN_RANGE: Rule = Where("{in_range}");
const MENTIONS: Rule = Where("id IN ({mentions})");
const OF_PROSPECT: Rule = Where("prospect_id IN ({prospects})");

pub static PLACES: &[Place] = &[
    // The row holds the file's only key. The file itself is removed with what is derived.
    Place::data("attachments")
        .counted("encrypted attachment (key destroyed)", "encrypted attachments (key destroyed)")
        .shown_as("name")
        .narrow(Where("{hangs:owner} OR owner_kind = 'card' AND owner_id IN ({contact_cards})")),
    Place::data("group_recipients").narrow(Where("{message_id:engagement_events} OR {handle_id:handles}")),
    Place {
        surface: ON_SURFACE,
        range: IN_RANGE,
        // The third case is her own mail to one person, at two addresses or with herself in copy.
        prospect: Where(
            "id IN (SELECT id FROM engagement_events WHERE sender_id IN ({handles})
                    UNION SELECT id FROM engagement_events WHERE recipient_id IN ({handles})
                    UNION SELECT m.id FROM group_recipients r JOIN handles them ON them.id = r.handle_id
                      JOIN engagement_events m ON m.id = r.message_id LEFT JOIN handles sender ON sender.id = m.sender_id
                      WHERE r.handle_id IN ({handles}) AND NOT m.in_group AND NOT EXISTS (
                        SELECT 1 FROM group_recipients o JOIN handles other ON other.id = o.handle_id
                        WHERE o.message_id = m.id AND other.prospect_id IS NOT them.prospect_id
                          AND other.prospect_id IS NOT sender.prospect_id)
                    UNION SELECT id FROM engagement_events WHERE id IN ({mentions}))",
        ),
        ..Place::data("engagement_events").counted("message", "messages")
    },
    Place {
        surface: ON_SURFACE,
        range: IN_RANGE,
        prospect: MENTIONS,
        ..Place::data("content_posts").counted("content post", "content posts")
    },
    Place {
        surface: ON_SURFACE,
        range: IN_RANGE,
        prospect: MENTIONS,
        ..Place::data("content_plans").counted("content plan", "content plans")
    },
    Place { range: IN_RANGE, prospect: MENTIONS, ..Place::data("tour_legs").counted("tour leg", "tour legs") },
    Place {
        range: IN_RANGE,
        prospect: MENTIONS,
        journal: Where("id <= {journal_mark}"),
        ..Place::data("journal_entries").counted("journal entry", "journal entries")
    },
    Place {
        prospect: Where("card_id IN ({contact_cards}) OR id IN ({mentions})"),
        ..Place::data("contact_notes").counted("note on a contact card", "notes on contact cards").shown_as("body")
    },
    Place {
        surface: ON_SURFACE,
        prospect: Where("prospect_id IN ({people}) AND id NOT IN ({shared})"),
        ..Place::data("handles").counted("number, address or handle", "numbers, addresses and handles").shown_as("written")
    },
    Place { prospect: OF_PROSPECT, ..Place::data("contact_cards") },
    Place { exported: false, ..Place::data("former_prospects").narrow(OF_PROSPECT) },
    Place {
        surface: Where(
            "NOT EXISTS (SELECT 1 FROM contact_cards WHERE prospect_id = prospects.id)
             AND EXISTS (SELECT 1 FROM handles WHERE prospect_id = prospects.id AND {id:handles})
             AND NOT EXISTS (SELECT 1 FROM handles WHERE prospect_id = prospects.id AND NOT {id:handles})",
        ),
        prospect: Where("id IN ({people})"),
        ..Place::data("prospects").counted("prospect", "prospects")
    },
    Place { surface: ON_SURFACE, prospect: MENTIONS, ..Place::data("personas").counted("persona", "personas") },
    // The address is nulled with the places that are dropped last.
    Place {
        effect: Effect::Blank { set: "created_at = NULL, deleted_at = {now}", pending: "deleted_at IS NULL" },
        ..Place::own("users")
    },
    Place { effect: Effect::WipeVault, ..Place::data("documents").counted("KYC vault contents", "KYC vault contents") },
    Place {
        effect: Effect::Blank { set: audit::REDACT, pending: audit::NOT_REDACTED },
        surface: Where("{hangs:target} OR target_kind = 'surface' AND target_id = {surface}"),
        range: Where("{at_in_range} OR {hangs:target}"),
        prospect: Where("{hangs:target} OR id IN ({mentions})"),
        journal: Where("{hangs:target}"),
        ..Place::own("agent_actions")
            .counted("audit row (redacted, not deleted)", "audit rows (redacted, not deleted)")
            .shown_as("action_type || ' ' || outcome_json")
    },
    // The row stays so that the report can still be withdrawn.
    Place {
        effect: Effect::Blank { set: "body = NULL, prospect_id = NULL", pending: "(body IS NOT NULL OR prospect_id IS NOT NULL)" },
        surface: OF_PROSPECT,
        prospect: Where("prospect_id IN ({prospects}) OR id IN ({mentions})"),
        ..Place::data("coop_reports").counted("local copy of a coop report", "local copies of coop reports").shown_as("body")
    },
    Place::data("memory_sources").narrow(Where("memory_id IN ({memory_items})")),
    // An item could derive from the scope if it names no source, or if it is about someone whose messages go.
    Place {
        // Whoever has a message on a surface has a handle there, so no message need be looked at.
        surface: Where(
            "id NOT IN (SELECT memory_id FROM memory_sources)
             OR id IN (SELECT memory_id FROM memory_sources WHERE {hangs:source}
               OR source_kind = 'prospect' AND EXISTS (SELECT 1 FROM handles WHERE prospect_id = source_id AND {id:handles}))",
        ),
        // The same as for a range, but starting from the messages, which are few.
        prospect: Where(
            "id NOT IN (SELECT memory_id FROM memory_sources) OR id IN ({mentions})
             OR id IN (SELECT memory_id FROM memory_sources WHERE {hangs:source}
               OR source_kind = 'prospect' AND source_id IN (SELECT h.prospect_id FROM engagement_events m
                 JOIN handles h ON h.id IN (m.sender_id, m.recipient_id) WHERE m.id IN ({engagement_events})))",
        ),
        ..Place::data("memory_items").counted("item of the copilot's memory", "items of the copilot's memory").shown_as("body").narrow(Where(
        "id NOT IN (SELECT memory_id FROM memory_sources)
         OR id IN (SELECT memory_id FROM memory_sources WHERE {hangs:source}
           OR source_kind = 'prospect' AND EXISTS (SELECT 1 FROM handles h WHERE prospect_id = source_id AND (
             EXISTS (SELECT 1 FROM engagement_events WHERE sender_id = h.id AND {id:engagement_events})
             OR EXISTS (SELECT 1 FROM engagement_events WHERE recipient_id = h.id AND {id:engagement_events}))))",
    ))
    },
    Place {
        surface: Where("{hangs:target} OR target_kind = 'surface' AND target_id = {surface} OR send_id IN ({queued_sends})"),
        prospect: Where("{hangs:target} OR id IN ({mentions}) OR send_id IN ({queued_sends})"),
        ..Place::own("actions")
            .counted("specialist's action", "specialists' actions")
            .shown_as("specialist_id || ' ' || action_type || ' ' || summary")
            .narrow(Where("{hangs:target} OR send_id IN ({queued_sends})"))
    },
    Place { surface: ON_SURFACE, ..Place::own("sync_sources").counted("keep-in-sync setting", "keep-in-sync settings").shown_as("path") },
    Place {
        surface: Where("surface = {surface} OR prospect_id IN ({prospects}) OR {hangs:about}"),
        prospect: Where("prospect_id IN ({prospects}) OR {hangs:about} OR id IN ({mentions})"),
        ..Place::data("queued_sends").counted("queued send", "queued sends").shown_as("body").narrow(Where("{hangs:about}"))
    },
    // Any question or answer could quote what is erased.
    Place::own("chat_messages").narrow(Where("author <> 'system'")),
    Place { exported: true, ..Place::own("import_block_hashes") },
    Place { exported: true, ..Place::own("import_blocks") },
    Place { account: Where("state IN ('reverted', 'committed')"), ..Place::own("erasures") },
    Place { effect: Effect::DropLast, ..Place::own("settings") },
    Place { effect: Effect::DropLast, ..Place::own("outbox") },
    Place { effect: Effect::Rebuild, ..Place::own("search_index").narrow(All) },
    // Row numbers only, emptied as the commit goes.
    Place { account: Keep, ..Place::own("erasure_targets") },
    Place { account: Keep, ..Place::own("profile") },
];

/// Everything in a profile's folder, and why an erasure can answer for it.
pub static FILES: &[(&str, &str)] = &[
    ("platform.db", "replaced by the key change"),
    ("platform.db-wal", "folded in and removed by the key change"),
    ("platform.db-shm", "removed by the key change"),
    ("kyc.db", "replaced by the key change"),
    ("kyc.db-wal", "folded in and removed by the key change"),
    ("kyc.db-shm", "removed by the key change"),
    ("attachments", "swept of every file that no row holds"),
    ("profile.json", "holds no user data"),
    ("state.json", "holds no user data"),
    ("locks", "empty files"),
    ("importing", "an empty file"),
    ("reverted", "an empty file"),
];
