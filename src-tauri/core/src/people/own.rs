//! Who the user is. Her own handles belong to no prospect.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::LazyLock;

use rusqlite::Connection;

use super::agreement::Name;
use super::handles::{self, Handle, Which};
use super::identifier::Identifier;
use crate::clock::Time;
use crate::error::Result;
use crate::store::fingerprint::Fingerprint;
use crate::store::messages::between;
use crate::store::{self, account, arrangements, conversations, prospects, standings};
use crate::wording;

/// Stands for the group of a name that she has said is hers in some files only. It is never shown.
pub static SOME_FILES: LazyLock<String> = LazyLock::new(|| Fingerprint::of(["hers in some files"]).to_id());

pub fn is_of_some_files(identifier: &Identifier) -> bool {
    identifier.is_name() && identifier.value.ends_with(SOME_FILES.as_str())
}

/// What the store knows to be hers, and what one import has been told is.
#[derive(Default)]
pub struct Me {
    /// The values and aliases of her handles.
    keys: HashSet<String>,
    /// Names and account handles that she was told by, in lower case.
    names: HashSet<String>,
    /// Numbers and addresses that she was told by, as probes.
    probes: HashSet<String>,
}

impl Me {
    pub fn load(db: &Connection) -> Result<Self> {
        let mut me = Self::default();
        me.read_store(db)?;
        Ok(me)
    }

    /// Call when her handles have changed.
    pub fn read_store(&mut self, db: &Connection) -> Result<()> {
        self.keys.clear();
        handles::all(db, Which::Own)?.iter().for_each(|handle| self.add_stored(&handle.identifier));
        Ok(())
    }

    pub fn add_stored(&mut self, identifier: &Identifier) {
        self.keys.insert(identifier.value.clone());
        self.keys.extend(identifier.alias.clone().filter(|_| !is_of_some_files(identifier)));
    }

    pub fn add_name(&mut self, name: &str) {
        self.names.insert(bare(name));
    }

    pub fn add_identifier(&mut self, identifier: &Identifier) {
        self.probes.extend(identifier.probes());
    }

    /// Whether this import has been told so.
    pub fn was_told(&self, identifier: &Identifier) -> bool {
        let by_name = !identifier.value.starts_with("tel:") && self.names.contains(&bare(&identifier.written));
        by_name || identifier.keys().any(|key| self.probes.contains(key))
    }

    /// Whether this import or the store says so.
    pub fn has(&self, identifier: &Identifier) -> bool {
        self.was_told(identifier) || keys_as_hers(identifier).iter().any(|key| self.keys.contains(key))
    }
}

/// Her name is hers in every group, unlike anyone else's.
fn keys_as_hers(identifier: &Identifier) -> Vec<String> {
    let in_any_group = identifier.alias.clone().filter(|_| identifier.is_name());
    identifier.probes().into_iter().chain(in_any_group).collect()
}

fn bare(name: &str) -> String {
    name.trim().trim_start_matches('@').to_lowercase()
}

/// Marks these handles as hers, and gives the people who had them. Someone who was nothing but those
/// handles was her all along, and stops being a prospect.
pub fn claim(db: &Connection, handles: &[i64]) -> Result<Vec<i64>> {
    let owners = store::handles::make_own(db, handles)?;
    prospects::remove_if_empty(db, &owners)?;
    Ok(owners)
}

/// [`claim`] for one handle, with its prospect's others that differ only in the name beside them.
pub fn claim_with_variants(db: &Connection, handle: i64) -> Result<Vec<i64>> {
    let Some(claimed) = handles::all(db, Which::Id(handle))?.pop() else { return Ok(Vec::new()) };
    let mut same = handles::matching(db, &claimed.identifier)?;
    same.retain(|other| other.prospect == claimed.prospect && other.surface == claimed.surface);
    claim(db, &same.iter().map(|other| other.id).collect::<Vec<_>>())
}

/// The handles to claim if this identifier is worked out to be hers. `None` if she has placed one with a prospect.
pub fn unless_denied(db: &Connection, identifier: &Identifier) -> Result<Option<Vec<i64>>> {
    let mut found = Vec::new();
    for key in keys_as_hers(identifier) {
        found.extend(standings::with_key(db, &key)?);
    }
    let is_denied = found.iter().any(|(handle, standing)| standing.pinned && handle.prospect.is_some());
    found.retain(|(handle, standing)| handle.card.is_none() && (handle.prospect.is_some() || standing.role.is_some()));
    Ok((!is_denied).then(|| found.iter().map(|(handle, _)| handle.id).collect()))
}

/// The one name in every chat of two on `surface`, if there are several and she is known to be in none.
pub fn in_every_chat(db: &Connection, surface: &str) -> Result<Option<Identifier>> {
    let mut chats = BTreeSet::new();
    let mut chats_of: BTreeMap<String, (Identifier, BTreeSet<i64>)> = BTreeMap::new();
    for (chat, handle) in conversations::sides(db, surface)? {
        let Some((row, standing)) = standings::get(db, handle)? else { continue };
        if standing.is_hers(row.prospect) {
            return Ok(None);
        }
        let identifier = Handle::from_row(row).identifier;
        chats.insert(chat);
        chats_of.entry(identifier.value.clone()).or_insert((identifier, BTreeSet::new())).1.insert(chat);
    }
    let mut everywhere: Vec<_> = chats_of.into_values().filter(|(_, theirs)| *theirs == chats).collect();
    let is_plain = chats.len() > 1 && everywhere.len() == 1;
    Ok(everywhere.pop().filter(|_| is_plain).map(|(identifier, _)| identifier))
}

/// Takes back [`claim`]. Gives the prospect who has the handle now, or `None` if it was not hers.
pub fn disown(db: &Connection, handle: i64) -> Result<Option<i64>> {
    let Some(own) = handles::all(db, Which::Own)?.into_iter().find(|own| own.id == handle) else { return Ok(None) };
    if let Some(prospect) = standings::get(db, handle)?.and_then(|(_, standing)| standing.was_of)
        && arrangements::is_her(db, prospect)?
    {
        return this_is_not_me(db, prospect).map(|()| Some(prospect));
    }
    let same = handles::matching(db, &own.identifier)?;
    let owner = match same.iter().find_map(|other| other.prospect) {
        Some(owner) => owner,
        None => prospects::add(db, Fingerprint::random()?)?,
    };
    let hers: Vec<i64> = same.iter().filter(|other| other.prospect.is_none()).map(|other| other.id).collect();
    store::handles::give_to(db, &hers, owner)?;
    // Or the next import would work it out to be hers again.
    hers.iter().try_for_each(|handle| standings::pin(db, *handle))?;
    Ok(Some(owner))
}

/// Stores a handle of hers, unless that surface already has it. Gives its id if it is new.
pub fn add_handle(
    db: &Connection,
    surface: Option<String>,
    identifier: Identifier,
    name: Option<String>,
    at: Time,
) -> Result<Option<i64>> {
    let is_same = |handle: &Handle| {
        let is_a_variant = handle.prospect.is_none() && handle.name != name && surface.is_some();
        handle.is_seen_on(surface.as_deref()) && !is_a_variant
    };
    if handles::matching(db, &identifier)?.iter().any(is_same) {
        return Ok(None);
    }
    handles::add(db, Handle { id: 0, prospect: None, card: None, surface, identifier, name }, at).map(Some)
}

/// `This is me`. Their handles become hers. Their cards are kept, out of sight, so that it can be undone.
pub fn this_is_me(db: &Connection, prospect: i64, at: Time) -> Result<()> {
    let theirs = standings::of_prospect(db, prospect)?.into_iter().map(|(row, _)| Handle::from_row(row));
    let (on_cards, seen): (Vec<Handle>, Vec<Handle>) = theirs.partition(|handle| handle.card.is_some());
    let mut hers: Vec<i64> = seen.iter().map(|handle| handle.id).collect();
    store::handles::make_own(db, &hers)?;
    arrangements::set_is_her(db, prospect, true)?;
    for handle in on_cards {
        hers.extend(add_handle(db, handle.surface, handle.identifier, None, at)?);
    }
    standings::set_was_of(db, &hers, prospect)
}

/// Takes back [`this_is_me`].
pub fn this_is_not_me(db: &Connection, prospect: i64) -> Result<()> {
    standings::give_back(db, prospect)?;
    arrangements::set_is_her(db, prospect, false)?;
    arrangements::pin(db, prospect)?;
    // Imports have since stored the same identifiers as hers, on other surfaces and under other names.
    for handle in handles::all(db, Which::OfPeople(&[prospect]))? {
        let same = handles::matching(db, &handle.identifier)?;
        let hers = same.iter().filter(|other| other.prospect.is_none());
        // One with no surface is there because she said that it is hers.
        if hers.clone().all(|other| other.surface.is_some()) {
            store::handles::give_to(db, &hers.map(|other| other.id).collect::<Vec<_>>(), prospect)?;
        }
    }
    Ok(())
}

/// A warning, if there is a sign that this prospect is the user herself.
pub fn looks_like_her(db: &Connection, prospect: i64) -> Result<Option<String>> {
    let Some(sign) = sign_of_her(db, prospect)? else { return Ok(None) };
    let name = prospects::name(db, prospect)?.unwrap_or_default();
    Ok(Some(format!("{name} may be you: {sign}. If so, choose This is me on their page instead of erasing them.")))
}

fn sign_of_her(db: &Connection, prospect: i64) -> Result<Option<String>> {
    let mut me = Me::load(db)?;
    if let Some(address) = account::user(db)?.email.as_deref().and_then(Identifier::email) {
        me.add_identifier(&address);
    }
    if let Some(handle) = handles::all(db, Which::OfPeople(&[prospect]))?.iter().find(|it| me.has(&it.identifier)) {
        return Ok(Some(format!("{} is yours", handle.identifier.written)));
    }
    let sent = between::sent_as_her(db, prospect)?;
    if sent > 0 {
        return Ok(Some(format!(
            "{} from them",
            wording::count(sent, "message that you sent is", "messages that you sent are")
        )));
    }
    let correspondents = between::correspondents(db, prospect)?;
    if correspondents > 1 {
        return Ok(Some(format!(
            "they have one-to-one messages with {} other people",
            wording::number(correspondents)
        )));
    }
    let own = handles::all(db, Which::Own)?;
    let own_names: Vec<Name> = own.iter().filter_map(Handle::called).filter_map(Name::read).collect();
    let is_hers = |name: Name| own_names.iter().any(|own| own.is_same(&name));
    let has_her_name = prospects::all_names_of(db, prospect)?.iter().filter_map(|name| Name::read(name)).any(is_hers);
    Ok(has_her_name.then(|| "they have your name".into()))
}
