//! The import block that an erasure leaves, made at the claim while its rows can still be read.

use rusqlite::Connection;

use crate::erasure::Erasure;
use crate::erasure::scope::Scope;
use crate::erasure::selection::{Selection, Shared};
use crate::error::Result;
use crate::store;
use crate::store::blocks::{Block, Rule};
use crate::store::fingerprint::Fingerprint;
use crate::store::kind::Kind;

pub fn leave(db: &Connection, erasure: &Erasure, selection: &Selection) -> Result<()> {
    let rule = match (erasure.scope(), selection.target.days) {
        (Scope::Surface { surface }, _) => Rule::Surface { surface: surface.clone() },
        (Scope::Range { .. }, Some(days)) => Rule::Range(days),
        (Scope::Journal, _) => Rule::Journal,
        (Scope::Prospect { ids, keep_out: true, .. }, _) => Rule::People { count: ids.len() as i64 },
        // She lets an import of her own bring them back. A sync must still not.
        (Scope::Prospect { ids, .. }, _) if store::one(db, "SELECT EXISTS (SELECT 1 FROM sync_sources)", [])? => {
            Rule::Synced { count: ids.len() as i64 }
        }
        _ => return Ok(()),
    };
    let by_date = !matches!(rule, Rule::People { .. } | Rule::Synced { .. });
    let mut block = Block::new(erasure.scheduled_at, rule)?;
    let mut add = |table: &str, filter: &str| {
        store::each(
            db,
            &format!("SELECT fingerprint FROM {table} WHERE {} AND ({filter})", selection.filter_of(table)),
            [],
            |row| {
                block.add(&row.get::<_, Fingerprint>(0)?.0);
                Ok(())
            },
        )
    };

    // Within two days of the cut-off, a time with no zone could fall on either side of it after a flight.
    let past_the_rule = format!("at IS NULL OR at > {}", erasure.scheduled_at.timestamp_millis() - 2 * 86_400_000);
    for kind in Kind::ALL {
        add(kind.table(), if by_date && kind.is_dated() { &past_the_rule } else { "1" })?;
    }
    for table in ["contact_cards", "memory_items", "queued_sends", "coop_reports"] {
        add(table, "1")?;
    }
    // A note is known by its text, and the same text on someone else's card is not theirs.
    add(
        "contact_notes",
        &format!("card_id NOT IN (SELECT id FROM contact_cards WHERE {})", selection.filter_of("contact_cards")),
    )?;

    if matches!(block.rule, Rule::People { .. }) {
        // A bare name is found again only on its own surface and in its own group.
        for handle in &selection.theirs {
            handle.identifier.keys().for_each(|key| block.add(key.as_bytes()));
        }
        for Shared { handle, .. } in &selection.shared {
            let sql = "SELECT name FROM contact_cards WHERE id = ?1 AND name IS NOT NULL";
            store::first::<String>(db, sql, [handle.card])?.inspect(|name| block.add_named(&handle.identifier, name));
        }
    }
    block.save(db, Some(erasure.id)).map(drop)
}
