//! Files that only their owner can read, writes that survive a power cut, and locks between processes.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

fn private() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.write(true).create(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options
}

pub fn create_file(path: &Path) -> Result<File> {
    private().truncate(true).open(path).map_err(Error::at(path))
}

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(Error::at(path))?;
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o700)).map_err(Error::at(path))?;
    Ok(())
}

/// `path` with `suffix` added to its last part.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// After a crash, `path` holds all of the old bytes or all of the new.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let next = with_suffix(path, ".next");
    let written = create_file(&next).and_then(|mut file| {
        file.write_all(bytes).and_then(|()| sync(&file)).map_err(Error::at(&next))?;
        drop(file);
        rename(&next, path)
    });
    if written.is_err() {
        // The error to report is the write's. The next write starts this file afresh.
        let _ = remove(&next);
    }
    written
}

pub fn rename(from: &Path, to: &Path) -> Result<()> {
    fs::rename(from, to).map_err(Error::at(to))?;
    to.parent().map_or(Ok(()), sync_folder)
}

/// Succeeds if the file is not there afterwards.
pub fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(Error::at(path)(error)),
        _ => Ok(()),
    }
}

/// Makes what was written to `file` as durable as its disk allows.
pub fn sync(file: &File) -> io::Result<()> {
    with_fallback(file.sync_all(), || plain_sync(file))
}

/// On macOS `sync_all` also asks the drive to empty its cache, which network and some removable disks refuse.
fn with_fallback(full_sync: io::Result<()>, plain_sync: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    match full_sync {
        Err(error) if is_not_offered(&error) => plain_sync(),
        // After a real failure a second sync can succeed although the data is lost.
        other => other,
    }
}

fn is_not_offered(error: &io::Error) -> bool {
    #[cfg(unix)]
    if [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOTTY].map(Some).contains(&error.raw_os_error()) {
        return true;
    }
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
}

#[cfg(unix)]
fn plain_sync(file: &File) -> io::Result<()> {
    // SAFETY: the descriptor is open for as long as `file` is borrowed.
    let status = unsafe { libc::fsync(std::os::fd::AsRawFd::as_raw_fd(file)) };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

#[cfg(not(unix))]
fn plain_sync(file: &File) -> io::Result<()> {
    file.sync_data()
}

pub fn sync_file(path: &Path) -> Result<()> {
    OpenOptions::new().write(true).open(path).and_then(|file| sync(&file)).map_err(Error::at(path))
}

/// Does `work`, with `waiting` on another thread. That is for something which mostly waits on the disk.
pub(crate) fn meanwhile<T>(waiting: impl FnOnce() -> Result<()> + Send, work: impl FnOnce() -> Result<T>) -> Result<T> {
    std::thread::scope(|threads| {
        let waited = threads.spawn(waiting);
        let done = work();
        let waited = waited.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        done.and_then(|done| waited.map(|()| done))
    })
}

/// Makes new and removed names in a folder durable. Windows has no such call, and nor have some network disks.
pub fn sync_folder(path: &Path) -> Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    match File::open(path).and_then(|folder| sync(&folder)) {
        Err(error) if !is_not_offered(&error) => Err(Error::at(path)(error)),
        _ => Ok(()),
    }
}

/// The number of the disk, and the file's number on it.
pub(crate) fn file_number(path: &Path) -> Result<(u64, u128)> {
    use file_id::FileId;
    Ok(match file_id::get_file_id(path).map_err(Error::at(path))? {
        FileId::Inode { device_id, inode_number } => (device_id, inode_number.into()),
        FileId::LowRes { volume_serial_number, file_index } => (volume_serial_number.into(), file_index.into()),
        FileId::HighRes { volume_serial_number, file_id } => (volume_serial_number, file_id),
    })
}

pub fn free_bytes(folder: &Path) -> Result<u64> {
    fs4::available_space(folder).map_err(Error::at(folder))
}

/// Held until dropped, or until the process dies.
pub struct Lock(File);

impl Lock {
    pub fn shared(path: &Path, patience: Duration) -> Result<Self> {
        Self::take(path, patience, File::try_lock_shared)
    }

    pub fn exclusive(path: &Path, patience: Duration) -> Result<Self> {
        Self::take(path, patience, File::try_lock)
    }

    fn take(path: &Path, patience: Duration, attempt: fn(&File) -> Result<(), TryLockError>) -> Result<Self> {
        // Opened for reading where it exists, so that a read-only folder can still be locked.
        let file = File::open(path).or_else(|_| private().read(true).open(path)).map_err(Error::at(path))?;
        let start = Instant::now();
        loop {
            match attempt(&file) {
                Ok(()) => return Ok(Self(file)),
                Err(TryLockError::Error(error)) => return Err(Error::at(path)(error)),
                Err(TryLockError::WouldBlock) if start.elapsed() >= patience => return Err(Error::Busy),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(5)),
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing is not enough: a child process that is just starting shares the open file.
        // If this fails, closing is all that is left to try.
        let _ = self.0.unlock();
    }
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use super::*;

    #[test]
    fn a_disk_that_refuses_the_full_sync_gets_the_plain_one() {
        let file = tempfile::tempfile().unwrap();
        for code in [libc::ENOTSUP, libc::ENOTTY, libc::EINVAL] {
            assert!(with_fallback(Err(io::Error::from_raw_os_error(code)), || plain_sync(&file)).is_ok());
        }
    }

    #[test]
    fn a_sync_that_really_failed_is_not_covered_up_by_a_second() {
        for code in [libc::EIO, libc::ENOSPC] {
            assert!(with_fallback(Err(io::Error::from_raw_os_error(code)), || Ok(())).is_err());
        }
    }
}
