//! The one place that decides who is who. It joins only on proof.
//!
//! An import only records what its sources say. This then looks at all the evidence around the handles that it
//! touched, and not at the order in which that came, so later evidence can part what earlier evidence joined.

mod accounts;
mod apply;
mod called;
mod clusters;
mod decide;
mod evidence;
mod names_on;
mod relays;
mod sharing;

use std::collections::{BTreeSet, HashSet};

use rusqlite::Connection;

use super::own::Me;
use crate::error::Result;

#[derive(Default)]
pub struct Unsettled<'a> {
    /// The handles around which evidence has changed.
    pub handles: &'a [i64],
    /// Prospects made only to hold a new card until now.
    pub provisional: &'a [i64],
    /// Prospects whose parts are not to stay together just because they are together.
    pub loosened: &'a [i64],
}

#[derive(Default)]
pub struct Settled {
    /// The prospects who gained or lost something, or are gone.
    pub changed: BTreeSet<i64>,
    /// How many new cards turned out to be for someone who was there.
    pub cards_joined: i64,
}

pub fn settle(db: &Connection, me: &Me, unsettled: &Unsettled) -> Result<Settled> {
    let provisional: HashSet<i64> = unsettled.provisional.iter().copied().collect();
    let mut settled = Settled::default();
    let mut visited = HashSet::new();
    for handle in unsettled.handles {
        if visited.contains(handle) {
            continue;
        }
        let evidence = evidence::around(db, me, *handle, &mut visited)?;
        let decision = decide::decide(&evidence, unsettled.loosened);
        let applied = apply::apply(db, &evidence, &decision, &provisional)?;
        settled.changed.extend(applied.changed);
        settled.cards_joined += applied.cards_joined;
    }
    Ok(settled)
}
