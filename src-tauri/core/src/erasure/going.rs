//! Which of the records on screen a scheduled erasure will take, so that they can be marked.

use super::ledger::Erasure;
use super::selection::Selection;
use crate::error::Result;
use crate::profile::Profile;
use crate::store::kind::Kind;

/// Those of `records` that are in its scope. None is, with no erasure cooling off.
pub fn among(profile: &Profile, records: &[(Kind, i64)]) -> Result<Vec<(Kind, i64)>> {
    let mut session = profile.store()?;
    let db = session.transaction()?;
    let Some(erasure) = Erasure::unreverted(profile, &db)? else { return Ok(Vec::new()) };
    let selection = Selection::new(&db, &erasure.detail.target)?;
    let mut going = Vec::new();
    for &(kind, id) in records {
        if selection.rows.holds(&db, kind.table(), id)? {
            going.push((kind, id));
        }
    }
    Ok(going)
}
