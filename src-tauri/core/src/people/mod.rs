//! Who is who, and where they are named. Every rule on whether two records are one person's is here.

pub(crate) mod agreement;
pub(crate) mod blocked;
pub(crate) mod cards;
pub(crate) mod exported;
pub(crate) mod following;
pub(crate) mod group_names;
pub(crate) mod handles;
mod identifier;
pub mod known_as;
pub(crate) mod lookup;
pub(crate) mod mentions;
mod name_forms;
pub(crate) mod names;
pub(crate) mod naming;
pub(crate) mod own;
mod party;
pub(crate) mod picked;
pub(crate) mod rearrange;
pub(crate) mod senders;
pub mod suggestions;
pub mod unattributed;
mod who;

pub use handles::Handle;
pub use identifier::Identifier;
pub use lookup::named;
pub use own::looks_like_her;
pub use party::Party;
