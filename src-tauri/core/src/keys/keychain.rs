//! Keys in the system keychain, under the service `cocotte`.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use keyring::Entry;
use keyring_core::api::CredentialStoreApi;
use zeroize::Zeroizing;

use super::KeyStore;
use crate::error::{Error, Result};

const SERVICE: &str = "cocotte";
/// A locked keychain asks for its password and waits for ever. Reminders cannot wait with it.
const PATIENCE: Duration = Duration::from_secs(20);

/// Once she has dismissed that prompt, the minute's tick does not bring it back for this long.
const REST: Duration = Duration::from_secs(10 * 60);
static DISMISSED: Mutex<Option<Instant>> = Mutex::new(None);

fn dismissed() -> MutexGuard<'static, Option<Instant>> {
    DISMISSED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Keychain;

impl Keychain {
    /// Whether this system has a keychain that answers, locked or not.
    pub fn exists() -> bool {
        entry("presence").is_ok()
    }

    /// She is at the window, so a prompt to unlock is welcome.
    pub fn may_prompt_again() {
        *dismissed() = None;
    }
}

impl KeyStore for Keychain {
    fn get(&self, name: &str) -> Result<Option<Zeroizing<String>>> {
        call(name, |entry| match entry.get_password() {
            Err(keyring::Error::NoEntry) => Ok(None),
            found => found.map(|value| Some(value.into())),
        })
    }

    fn set(&self, name: &str, value: &str) -> Result<()> {
        let value = Zeroizing::new(value.to_owned());
        call(name, move |entry| entry.set_password(&value))
    }

    fn delete(&self, name: &str) -> Result<()> {
        call(name, |entry| match entry.delete_credential() {
            Err(keyring::Error::NoEntry) => Ok(()),
            other => other,
        })
    }

    fn describe(&self) -> String {
        "the system keychain".into()
    }
}

/// Connects afresh each time. `Entry::new` would keep a failed start for the life of the process,
/// and at login the app can start before the keychain does.
fn entry(name: &str) -> keyring::Result<Entry> {
    #[cfg(target_os = "linux")]
    let inner = zbus_secret_service_keyring_store::Store::new()?.build(SERVICE, name, None)?;
    #[cfg(target_os = "macos")]
    let inner = apple_native_keyring_store::keychain::Store::new()?.build(SERVICE, name, None)?;
    // By default an entry roams to other machines, where destroying it here would not reach.
    #[cfg(windows)]
    let inner =
        windows_native_keyring_store::Store::new()?.build(SERVICE, name, Some(&[("persistence", "Local")].into()))?;
    Ok(Entry { inner })
}

/// One call at a time, and none while an earlier one still waits at a prompt.
fn call<T: Send + 'static>(name: &str, act: impl FnOnce(Entry) -> keyring::Result<T> + Send + 'static) -> Result<T> {
    static TURN: Mutex<()> = Mutex::new(());
    static WAITING: AtomicBool = AtomicBool::new(false);
    let locked = || Error::Keys("The system keychain is locked. Unlock it.".into());

    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    if dismissed().is_some_and(|at| at.elapsed() < REST) || WAITING.swap(true, Ordering::SeqCst) {
        return Err(locked());
    }
    let (answer, answered) = mpsc::channel();
    let name = name.to_owned();
    std::thread::spawn(move || {
        let result = entry(&name).and_then(act);
        *dismissed() = matches!(result, Err(keyring::Error::NoStorageAccess(_))).then(Instant::now);
        WAITING.store(false, Ordering::SeqCst);
        let _ = answer.send(result);
    });
    answered.recv_timeout(PATIENCE).map_err(|_| locked())?.map_err(|error| match error {
        keyring::Error::NoStorageAccess(_) => locked(),
        keyring::Error::PlatformFailure(cause) => {
            Error::Keys(format!("The system keychain is locked or not running. Unlock it. It said: {cause}."))
        }
        other => Error::Keys(format!("The system keychain cannot be used: {other}.")),
    })
}
