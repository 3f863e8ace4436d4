//! The files outside the profile that hold her records: those that were imported, and exports.
//!
//! A file's name can name a person, so no path is stored. A [`Trail`] finds the file again.

mod apps;
mod finder;
mod reading;
mod recording;
mod stamp;
mod trail;

pub use apps::OtherApps;
pub use finder::{Finder, Whereabouts};
pub use reading::{OnDisk, Reading, Unread};
pub use recording::record_file;
pub use stamp::stamp;
pub use trail::Trail;
