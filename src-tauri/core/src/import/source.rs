//! The files of an import, whether they lie in a folder, a zip or an encrypted zip.
//!
//! Nothing is unpacked to disk, and no path found inside an import leads outside it.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::{self, File};
use std::io::{BufReader, Cursor, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use age::secrecy::SecretString;
use walkdir::WalkDir;

use super::limits;
use super::zips::{self, Archive, ReadSeek};
use crate::error::{Error, Result};
use crate::question::Question;
use crate::sources::OnDisk;

pub const ENCRYPTED_MARK: &[u8] = b"age-encryption.org/";
/// Most single mails fit, and are then read in one call.
const FIRST_READ_BYTES: usize = 8 << 10;

/// Whether a file that starts so is a zip, plain or encrypted.
pub fn is_packed(head: &[u8]) -> bool {
    head.starts_with(ENCRYPTED_MARK) || head.starts_with(zips::MARK)
}

/// One file of an import.
#[derive(Clone)]
pub struct Entry {
    tree: Arc<Tree>,
    /// From the root of the tree, with `/` between the parts.
    path: String,
    /// The sorted names in each folder of the tree that has been listed.
    listed: Arc<Mutex<Listings>>,
}

type Listings = BTreeMap<String, Arc<[String]>>;

enum Tree {
    Folder(PathBuf),
    Zip(Zip),
}

struct Zip {
    file: PathBuf,
    passphrase: Option<String>,
    /// Index and expanded size, by name.
    files: BTreeMap<String, (usize, u64)>,
    /// An archive reads one file at a time, and an attachment is read while its record's file is open.
    idle: Mutex<Vec<Archive>>,
}

impl Entry {
    /// The file at `path`, or every file under it if it is a folder.
    pub fn all_at(path: &Path) -> Result<Vec<Self>> {
        let real = fs::canonicalize(path).map_err(Error::at(path))?;
        let root = if real.is_dir() { &real } else { real.parent().unwrap_or(&real) };
        let tree = Arc::new(Tree::Folder(root.to_owned()));
        let listed = Arc::default();
        let mut entries = Vec::new();
        for found in WalkDir::new(&real).sort_by_file_name() {
            let found = found.map_err(|error| Error::unreadable(error.to_string()))?;
            limits::check_nesting(found.depth())?;
            if found.file_type().is_file() {
                let parts = found.path().strip_prefix(root).unwrap_or(found.path()).iter();
                let path = parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
                entries.push(Self { tree: tree.clone(), path, listed: Arc::clone(&listed) });
            }
            if entries.len() > limits::FOLDER_FILES {
                return Err(Error::unreadable("The folder is over the limit of 2,000,000 files. Import it in parts."));
            }
        }
        Ok(entries)
    }

    /// The files inside this one if it is a zip, plain or encrypted with age.
    pub fn unzipped(&self, passphrase: Option<&str>, free_disk: u64) -> Result<Option<Vec<Self>>> {
        let head = self.head(32)?;
        let encrypted = head.starts_with(ENCRYPTED_MARK);
        if !is_packed(&head) {
            return Ok(None);
        }
        let file =
            self.on_disk().ok_or_else(|| Error::unreadable("It is a zip inside a zip. Unpack the outer one."))?;
        let passphrase = encrypted.then(|| passphrase.ok_or(Error::Ask(Question::Passphrase))).transpose()?;
        let mut archive = open_archive(&file, passphrase)?;
        let mut files = BTreeMap::new();
        let mut expanded = 0u64;
        for index in 0..archive.len() {
            let inner = archive.by_index_raw(index).map_err(zips::unreadable)?;
            expanded = expanded.saturating_add(inner.size());
            if inner.is_file() {
                let name = String::from_utf8_lossy(inner.name_raw()).replace('\\', "/");
                limits::check_nesting(name.split('/').count())?;
                files.insert(name, (index, inner.size()));
            }
        }
        limits::check_zip(expanded, free_disk)?;
        let paths: Vec<String> = files.keys().cloned().collect();
        let zip = Zip { file, passphrase: passphrase.map(str::to_owned), files, idle: Mutex::new(vec![archive]) };
        let tree = Arc::new(Tree::Zip(zip));
        let listed = Arc::default();
        Ok(Some(paths.into_iter().map(|path| Self { tree: tree.clone(), path, listed: Arc::clone(&listed) }).collect()))
    }

    /// The file's own name.
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    /// Where it is, for the user to read: a full path, which goes on inside a zip.
    pub fn label(&self) -> String {
        match &*self.tree {
            Tree::Folder(root) => root.join(&self.path).display().to_string(),
            Tree::Zip(zip) => format!("{}/{}", zip.file.display(), self.path),
        }
    }

    /// Its path, unless it is inside a zip.
    pub fn on_disk(&self) -> Option<PathBuf> {
        match &*self.tree {
            Tree::Folder(root) => Some(root.join(&self.path)),
            Tree::Zip(_) => None,
        }
    }

    /// The file on the disk that is it, or holds it.
    pub(crate) fn outermost(&self) -> OnDisk {
        match &*self.tree {
            Tree::Folder(root) => OnDisk { path: root.join(&self.path), folder: root.clone() },
            Tree::Zip(zip) => OnDisk { path: zip.file.clone(), folder: zip.file.parent().unwrap_or(&zip.file).into() },
        }
    }

    pub fn size(&self) -> u64 {
        match &*self.tree {
            // A file that cannot be measured cannot be read either, and reading it gives the error.
            Tree::Folder(root) => fs::metadata(root.join(&self.path)).map_or(0, |file| file.len()),
            Tree::Zip(zip) => zip.files.get(&self.path).map_or(0, |&(_, size)| size),
        }
    }

    /// Streams it from the start. May be called again for a second pass.
    pub fn read<T>(&self, consume: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
        match &*self.tree {
            Tree::Folder(root) => {
                let path = root.join(&self.path);
                consume(&mut File::open(&path).map_err(Error::at(&path))?)
            }
            Tree::Zip(zip) => {
                let idle = || zip.idle.lock().unwrap_or_else(PoisonError::into_inner);
                let spare = idle().pop();
                let mut archive = spare.map_or_else(|| open_archive(&zip.file, zip.passphrase.as_deref()), Ok)?;
                let &(index, size) = zip.files.get(&self.path).ok_or_else(|| zips::unreadable("a file is missing"))?;
                // One byte more than declared lets the checksum run, and stops a zip that lies about its size.
                let result =
                    consume(&mut archive.by_index(index).map_err(zips::unreadable)?.take(size.saturating_add(1)));
                idle().push(archive);
                result
            }
        }
    }

    /// For a format that cannot be streamed. Inside a zip, it is read into memory.
    pub(super) fn seekable(&self) -> Result<Box<dyn ReadSeek>> {
        if let Some(path) = self.on_disk() {
            return Ok(Box::new(BufReader::new(File::open(&path).map_err(Error::at(&path))?)));
        }
        limits::check_held_file("A file that has to be read whole from inside a zip", self.size())?;
        Ok(Box::new(Cursor::new(self.head(limits::HELD_FILE_BYTES)?)))
    }

    /// Its first `bytes` bytes, or all of it if it is shorter.
    pub fn head(&self, bytes: u64) -> Result<Vec<u8>> {
        self.read(|file| {
            let mut head = Vec::with_capacity(FIRST_READ_BYTES);
            file.take(bytes).read_to_end(&mut head)?;
            Ok(head)
        })
    }

    /// The file at `relative` from this one's folder, if it can be reached and is inside the import.
    pub fn beside(&self, relative: &str) -> Option<Self> {
        let path = self.resolve(relative)?;
        let exists = match &*self.tree {
            Tree::Folder(root) => {
                fs::canonicalize(root.join(&path)).is_ok_and(|to| to.starts_with(root) && to.is_file())
            }
            Tree::Zip(zip) => zip.files.contains_key(&path),
        };
        exists.then(|| Self { tree: self.tree.clone(), path, listed: self.listed.clone() })
    }

    /// The sorted names of the files in this one's folder, which is listed once however many of them ask.
    pub(crate) fn names_beside(&self) -> Arc<[String]> {
        let mut listed = self.listed.lock().unwrap_or_else(PoisonError::into_inner);
        let list = || self.all_in("").iter().map(|file| file.name().to_owned()).collect();
        listed.entry(self.resolve("").unwrap_or_default()).or_insert_with(list).clone()
    }

    /// The files directly in the folder at `relative` from this one's folder.
    pub fn all_in(&self, relative: &str) -> Vec<Self> {
        let Some(folder) = self.resolve(relative) else { return Vec::new() };
        let mut names: Vec<String> = match &*self.tree {
            // Most folders asked for do not exist. Media in one that cannot be listed is saved as missing.
            Tree::Folder(root) => (fs::read_dir(root.join(&folder)).into_iter().flatten().flatten())
                .map(|file| file.file_name().to_string_lossy().into_owned())
                .collect(),
            Tree::Zip(zip) => {
                let prefix = if folder.is_empty() { folder } else { format!("{folder}/") };
                let inside = zip.files.range(prefix.clone()..).map_while(|(path, _)| path.strip_prefix(&prefix));
                inside.filter(|name| !name.contains('/')).map(str::to_owned).collect()
            }
        };
        names.sort();
        let folder = if relative.is_empty() { "." } else { relative };
        names.iter().filter_map(|name| self.beside(&format!("{folder}/{name}"))).collect()
    }

    /// The path from the root of the tree, or `None` if `relative` leads outside it.
    fn resolve(&self, relative: &str) -> Option<String> {
        let mut parts: Vec<&str> = self.path.split('/').collect();
        parts.pop();
        for part in Path::new(relative).components() {
            match part {
                Component::Normal(name) => parts.push(name.to_str()?),
                Component::ParentDir => {
                    parts.pop()?;
                }
                Component::CurDir => {}
                Component::RootDir | Component::Prefix(_) => return None,
            }
        }
        Some(parts.join("/"))
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label())
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.label() == other.label()
    }
}

fn open_archive(path: &Path, passphrase: Option<&str>) -> Result<Archive> {
    let file = BufReader::new(File::open(path).map_err(Error::at(path))?);
    let Some(passphrase) = passphrase else {
        return zips::open(file);
    };
    let mut identity = age::scrypt::Identity::new(SecretString::from(passphrase));
    // The default ceiling follows this machine's speed, and would refuse an export made on a faster one.
    identity.set_max_work_factor(22);
    let plain = age::Decryptor::new_buffered(file)
        .and_then(|decryptor| decryptor.decrypt(std::iter::once(&identity as &dyn age::Identity)))
        .map_err(|error| match error {
            age::DecryptError::DecryptionFailed => Error::unreadable("That passphrase does not open this export."),
            other => Error::unreadable(format!("This encrypted file cannot be opened: {other}.")),
        })?;
    zips::open(plain)
}
