//! Attachment files. Each is an age stream under a key of its own, which only its row holds, and has
//! a random name. Two records never share a file, so erasing one cannot cost the other.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use age::pq::Identity;
use age::secrecy::ExposeSecret;
use rusqlite::{Connection, OptionalExtension};

use crate::disk;
use crate::error::{Error, Result};
use crate::keys::random_id;
use crate::store::sql::{column, write};

pub struct Sealed {
    pub file: String,
    pub key: String,
    pub bytes: u64,
}

pub struct Folder {
    files: PathBuf,
    /// Exists while an import may have written files whose rows are not yet saved.
    unsettled: PathBuf,
}

impl Folder {
    pub fn of(profile: &Path) -> Self {
        Self { files: profile.join("attachments"), unsettled: profile.join("importing") }
    }

    pub fn create(&self) -> Result<()> {
        disk::create_folder(&self.files)
    }

    /// Call inside the transaction that saves the row, and [`Self::sync`] before that commits.
    pub fn seal(&self, plain: &mut dyn Read) -> Result<Sealed> {
        if !self.is_unsettled() {
            self.create()?;
            disk::create_file(&self.unsettled)?;
        }
        let identity = Identity::generate();
        let file = random_id()?;
        let encryptor = age::Encryptor::with_recipients(std::iter::once(&identity.to_public() as &dyn age::Recipient));
        let output = BufWriter::new(disk::create_file(&self.files.join(&file))?);
        let mut stream = encryptor.map_err(io::Error::other)?.wrap_output(output)?;
        let bytes = io::copy(plain, &mut stream)?;
        stream.finish()?.flush()?;
        Ok(Sealed { file, key: identity.to_string().expose_secret().to_owned(), bytes })
    }

    pub fn sync(&self, files: &[String]) -> Result<()> {
        in_parallel(files, |file| disk::sync_file(&self.files.join(file)))?;
        if files.is_empty() { Ok(()) } else { disk::sync_folder(&self.files) }
    }

    /// The attachment's content, decrypted as it is read.
    pub fn open(&self, db: &Connection, id: i64) -> Result<impl Read + use<>> {
        let sql = "SELECT file, key FROM attachments WHERE id = ?1 AND file IS NOT NULL";
        let row: Option<(String, String)> = db.query_row(sql, [id], |row| row.try_into()).optional()?;
        let (file, key) = row.ok_or_else(|| Error::refused("That file is not stored here."))?;
        let damaged = |cause: &dyn std::fmt::Display| Error::Damaged(format!("An attachment is damaged: {cause}."));
        let identity: Identity = key.parse().map_err(|cause| damaged(&cause))?;
        let path = self.files.join(file);
        age::Decryptor::new_buffered(BufReader::new(File::open(&path).map_err(Error::at(&path))?))
            .and_then(|sealed| sealed.decrypt(std::iter::once(&identity as &dyn age::Identity)))
            .map_err(|cause| damaged(&cause))
    }

    /// The files that no row holds, and the number of rows whose file is not there.
    pub fn compare(&self, db: &Connection) -> Result<(Vec<PathBuf>, usize)> {
        let mut held: HashSet<String> =
            column(db, "SELECT file FROM attachments WHERE file IS NOT NULL", [])?.into_iter().collect();
        let mut strays = Vec::new();
        if self.files.exists() {
            for found in fs::read_dir(&self.files).map_err(Error::at(&self.files))? {
                let found = found?;
                if !held.remove(&*found.file_name().to_string_lossy()) && !found.file_type()?.is_dir() {
                    strays.push(found.path());
                }
            }
        }
        Ok((strays, held.len()))
    }

    pub fn is_unsettled(&self) -> bool {
        self.unsettled.exists()
    }

    /// Removes the files that no row holds. Takes the write lock, so no import is part of the way through.
    pub fn sweep(&self, db: &mut Connection) -> Result<()> {
        write(db, |tx| {
            let (strays, _) = self.compare(tx)?;
            self.remove(&strays)?;
            disk::remove(&self.unsettled)
        })
    }

    /// The files that [`Self::sweep`] would remove. No row will hold one later, since each new file has a new name.
    pub(crate) fn strays(&self, db: &mut Connection) -> Result<Vec<PathBuf>> {
        write(db, |tx| Ok(self.compare(tx)?.0))
    }

    pub(crate) fn remove(&self, strays: &[PathBuf]) -> Result<()> {
        in_parallel(strays, |stray| disk::remove(stray))?;
        if strays.is_empty() { Ok(()) } else { disk::sync_folder(&self.files) }
    }
}

/// For calls that spend their time waiting on the disk.
fn in_parallel<T: Sync>(items: &[T], work: impl Fn(&T) -> Result<()> + Sync) -> Result<()> {
    std::thread::scope(|threads| {
        let shares: Vec<_> = items
            .chunks(items.len().div_ceil(8).max(16))
            .map(|share| threads.spawn(|| share.iter().try_for_each(&work)))
            .collect();
        shares.into_iter().try_for_each(|share| share.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
