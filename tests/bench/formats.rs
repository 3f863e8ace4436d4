//! Each format's import at one size and at ten times that.

use std::path::{Path, PathBuf};

use cocotte_core::status;

use crate::{Bench, mbox, run_in_child};

/// Writes made-up data of about so many bytes into an empty folder. Gives what to import, and its count of messages.
type Writer = fn(&Path, u64) -> (PathBuf, i64);

/// Each with its larger size in MB.
const FORMATS: &[(&str, u64, Writer)] = &[
    ("Maildir, text only", 100, mbox::write_maildir),
    ("Apple Mail", 100, crate::emlx::write),
    ("SMS backup with pictures", 1000, crate::sms::write),
    ("Google Voice", 50, crate::google_voice::write),
    ("Telegram", 500, crate::telegram::write),
    ("Signal", 50, crate::signal::write),
    ("Workbook, expanded", 50, crate::xlsx::write),
];

/// With every size divided by `divisor`.
pub fn measure(divisor: u64) {
    println!("\n| Importing | A tenth | The whole | Times as long |\n|---|---|---|---|");
    for (name, megabytes, write) in FORMATS {
        let bytes = megabytes * 1_000_000 / divisor;
        let [tenth, whole] = [bytes / 10, bytes].map(|bytes| Run::of(*write, bytes));
        let times = whole.seconds / tenth.seconds;
        println!("| {name}, {} MB | {} | {} | {times:.1} |", bytes / 1_000_000, tenth.cell(), whole.cell());
    }
}

struct Run {
    messages: i64,
    seconds: f64,
    peak: f64,
}

impl Run {
    fn of(write: Writer, bytes: u64) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (path, messages) = write(folder.path(), bytes);
        let bench = Bench::new(0);
        let profile = bench.fresh();
        let (seconds, peak) = run_in_child("import", &profile, &path);
        assert_eq!(status::status(&profile).unwrap().counts.messages, messages);
        Self { messages, seconds, peak }
    }

    fn cell(&self) -> String {
        format!("{} messages, {:.1} s, peak {:.0} MB", self.messages, self.seconds, self.peak)
    }
}
