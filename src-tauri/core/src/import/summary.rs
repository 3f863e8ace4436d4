//! What an import did, or would do.

use std::collections::BTreeMap;

use serde::Serialize;
use ts_rs::TS;

use crate::error::{Error, Result};
use crate::question::Question;
use crate::wording;

/// What is counted: its key, one of it, and several.
pub const COUNTED: [(&str, &str, &str); 13] = [
    ("prospects", "prospect", "prospects"),
    ("messages", "message", "messages"),
    ("posts", "content post", "content posts"),
    ("plans", "content plan", "content plans"),
    ("personas", "persona", "personas"),
    ("tour_legs", "tour leg", "tour legs"),
    ("journal_entries", "journal entry", "journal entries"),
    ("attachments", "attachment", "attachments"),
    ("vault_documents", "vault document", "vault documents"),
    ("memory_items", "memory item", "memory items"),
    ("coop_reports", "coop report", "coop reports"),
    ("queued_sends", "queued send", "queued sends"),
    ("import_blocks", "import block", "import blocks"),
];

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
#[ts(rename = "ImportSummary")]
pub struct Summary {
    /// Each by the keys of `status`, with zeros left out.
    pub new: BTreeMap<String, i64>,
    pub already_there: BTreeMap<String, i64>,
    /// By an import block.
    pub kept_out: BTreeMap<String, i64>,
    /// Of the new attachments, those whose file was not in the import.
    pub missing_attachments: i64,
    pub files_read: i64,
    /// Files in a folder or zip that are in no known format.
    pub files_passed_over: i64,
    /// The files with something to say.
    pub files: Vec<FileReport>,
    /// The likeliest to be the user, if none of the messages is known to be to or from her.
    pub maybe_me: Vec<String>,
    /// The counts, as sentences.
    pub lines: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct FileReport {
    pub file: String,
    /// Why nothing of this file was saved.
    pub error: Option<String>,
    /// What would let it be read or, with no error, read better.
    pub question: Option<Question>,
    /// Single records that could not be read.
    pub unreadable: Vec<String>,
    pub notes: Vec<String>,
}

impl FileReport {
    /// The report for a fault of one file's. Any other error ends the import.
    pub(super) fn of_fault(file: String, error: Error) -> Result<Self> {
        let question = match &error {
            Error::Ask(question) => Some(question.clone()),
            Error::Unreadable(_) | Error::Io(_) | Error::Json(_) => None,
            _ => return Err(error),
        };
        let message = error.to_string();
        let message = message.strip_prefix(&format!("{file}: ")).unwrap_or(&message).to_owned();
        Ok(Self { file, error: Some(message), question, ..Self::default() })
    }
}

impl Summary {
    /// Whether some file could not be read at all.
    pub fn has_errors(&self) -> bool {
        self.files.iter().any(|file| file.error.is_some())
    }

    /// For a file that has been read already. It is said once.
    pub(super) fn add_note(&mut self, file: &str, note: &str) {
        match self.files.iter_mut().find(|report| report.file == file) {
            Some(report) if report.notes.iter().any(|said| said == note) => {}
            Some(report) => report.notes.push(note.into()),
            None => {
                self.files.push(FileReport { file: file.into(), notes: vec![note.into()], ..FileReport::default() })
            }
        }
    }

    pub(super) fn describe(&mut self) {
        let lines = [
            Some(list(&self.new).map_or("Nothing new.".into(), |list| format!("New: {list}."))),
            list(&self.already_there).map(|list| format!("Already there: {list}.")),
            list(&self.kept_out).map(|list| format!("Kept out by an earlier erasure: {list}.")),
            wording::count_if_any(
                self.missing_attachments,
                "attachment is missing: its file was not in the import.",
                "attachments are missing: their files were not in the import.",
            ),
            wording::count_if_any(
                self.files_passed_over,
                "file is in no known format, and was passed over.",
                "files are in no known format, and were passed over.",
            ),
        ];
        self.lines = lines.into_iter().flatten().collect();
    }
}

/// `2 prospects, 31 messages`, or `None` for nothing.
pub(super) fn list(counts: &BTreeMap<String, i64>) -> Option<String> {
    let each = COUNTED.iter().filter_map(|(key, one, many)| Some(wording::count(*counts.get(*key)?, one, many)));
    Some(each.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty())
}
