//! Recording whose word each name in an import is. What two sources say adds up, in whichever order they come.

use std::collections::{HashMap, HashSet};

use rusqlite::Connection;

use super::handles::row_for;
use super::party::Party;
use crate::error::Result;
use crate::store::labels::{self, NamedBy};
use crate::store::{records, standings};

/// What a source says of a party's name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Said {
    TheyGaveIt,
    ItIsHerLabel,
    /// This corrects whatever was said before.
    ItIsOnlyHerLabel,
}

pub struct Naming {
    /// The newest handle from before the import. A newer one has a sender's name only once a source has said so.
    newest_handle: i64,
    given: HashSet<i64>,
    /// By surface, the parties whose handles all have it noted.
    noted: HashMap<String, HashMap<Said, HashSet<Party>>>,
}

impl Naming {
    pub fn new(db: &Connection) -> Result<Self> {
        Ok(Self { newest_handle: records::newest(db, "handles")?, given: HashSet::new(), noted: HashMap::new() })
    }

    /// Call when rows were rolled back, since their ids will be used again.
    pub fn go_back(&mut self, db: &Connection) -> Result<()> {
        let newest = records::newest(db, "handles")?;
        self.given.retain(|handle| *handle <= newest);
        self.noted.clear();
        Ok(())
    }

    /// Gives the handles for which that is news. It makes no handle.
    pub fn note(&mut self, db: &Connection, surface: &str, party: &Party, said: Said) -> Result<Vec<i64>> {
        let noted = self.noted.get(surface).and_then(|by_saying| by_saying.get(&said));
        if party.name.is_none() || noted.is_some_and(|parties| parties.contains(party)) {
            return Ok(Vec::new());
        }
        let mut changed = Vec::new();
        let mut has_all_handles = true;
        for identifier in party.identifiers(surface).iter().filter(|identifier| !identifier.is_name()) {
            let Some((stored, standing)) = standings::exactly(db, &row_for(surface, party, identifier), None)? else {
                has_all_handles = false;
                continue;
            };
            let is_own = standing.is_hers(stored.prospect);
            if stored.name.is_some() && !is_own && self.note_on(db, stored.id, said)? {
                changed.push(stored.id);
            }
        }
        if has_all_handles && said != Said::ItIsOnlyHerLabel {
            self.noted.entry(surface.into()).or_default().entry(said).or_default().insert(party.clone());
        }
        Ok(changed)
    }

    fn note_on(&mut self, db: &Connection, handle: i64, said: Said) -> Result<bool> {
        let before = labels::of(db, handle)?;
        let after = match said {
            Said::TheyGaveIt => {
                self.given.insert(handle);
                NamedBy { sender: true, ..before }
            }
            Said::ItIsHerLabel => {
                let is_known = handle <= self.newest_handle || self.given.contains(&handle);
                NamedBy { sender: before.sender && is_known, her: true }
            }
            Said::ItIsOnlyHerLabel => NamedBy::HER_ALONE,
        };
        if after != before {
            labels::set(db, handle, after)?;
        }
        Ok(after != before)
    }
}
