//! `import` and `export`.

use std::path::Path;

use cocotte_core::error::Question;
use cocotte_core::import::{self, Options};
use cocotte_core::{Error, Profile, Result, export, wording};
use serde_json::json;

use super::args::Import;
use super::terminal::{self, Output};

/// False if some file could not be read.
pub fn import(profile: &Profile, arguments: Import, output: Output) -> Result<bool> {
    let Import { paths, surface, date_order, me, columns, encoding, passphrase_stdin, dry_run } = arguments;
    let passphrase = passphrase_stdin.then(terminal::read_line).transpose()?;
    let mut options = Options { surface, date_order, me, columns: columns.into_iter().collect(), encoding, passphrase };
    let run = |paths: &[_], options: &Options| {
        terminal::with_progress(|watcher| import::import(profile, paths, options, !dry_run, watcher))
    };
    let mut summary = run(&paths, &options)?;
    if terminal::is_interactive() && summary.files.iter().any(|file| file.question == Some(Question::Passphrase)) {
        options.passphrase = Some(terminal::ask_secret("The export's passphrase: ")?);
        summary = run(&paths, &options)?;
    }

    for file in &summary.files {
        let error = file.error.iter().map(|error| format!("not imported. {error}"));
        let skipped = file.unreadable.iter().map(|reason| format!("a record was left out. {reason}"));
        // An error names its own option.
        let option = file.question.iter().filter(|_| file.error.is_none());
        error
            .chain(skipped)
            .chain(file.notes.iter().cloned())
            .chain(option.map(|question| format!("To do that, use {}.", question.option())))
            .for_each(|line| terminal::warn(&format!("{}: {line}", file.file)));
    }
    let mut lines = if summary.files_read > 0 { summary.lines.clone() } else { Vec::new() };
    if !summary.maybe_me.is_empty() {
        lines.push(format!("If one of these is you, import again with --me: {}", summary.maybe_me.join(", ")));
    }
    lines.extend(dry_run.then(|| "Nothing was saved.".into()));
    output.show(&summary, &lines.join("\n"))?;
    Ok(!summary.has_errors())
}

pub fn export(profile: &Profile, file: &Path, passphrase_stdin: bool, no_encrypt: bool, output: Output) -> Result<()> {
    if file.exists() {
        return Err(Error::refused(format!("{} already exists. Choose another name.", file.display())));
    }
    let passphrase = match (no_encrypt, passphrase_stdin) {
        (true, _) => None,
        (_, true) => Some(terminal::read_line()?),
        _ if terminal::is_interactive() => Some(terminal::ask_new_secret("A passphrase for the export: ")?),
        _ => {
            return Err(Error::refused(
                "Give a passphrase with --passphrase-stdin, or decline encryption with --no-encrypt.",
            ));
        }
    };
    let records = terminal::with_progress(|watcher| export::export(profile, file, passphrase.as_deref(), watcher))?;
    let text = format!(
        "Exported {} to {}. No erasure can reach this copy.",
        wording::count(records, "record", "records"),
        file.display()
    );
    output.show(&json!({ "file": file, "records": records, "encrypted": passphrase.is_some() }), &text)
}
