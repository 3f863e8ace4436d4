//! Connections, the receipt address and signing in.

use std::sync::Arc;

use cocotte_core::config::{self, Settings};
use cocotte_core::outbox::{self, Service, address};
use cocotte_core::signin;
use tauri::AppHandle;

use super::{Answer, profile};
use crate::app::{App, worker};

#[tauri::command(async)]
pub fn settings(app: AppHandle) -> Answer<Settings> {
    Ok(config::all(&*profile(&app)?)?)
}

#[tauri::command(async)]
pub fn set_config(app: AppHandle, key: String, value: String) -> Answer<()> {
    Ok(config::set(&*profile(&app)?, &key, &value).inspect(|()| worker::tick_soon(&app))?)
}

#[tauri::command(async)]
pub fn test_connection(app: AppHandle, service: Service) -> Answer<String> {
    Ok(outbox::test(&*profile(&app)?, service)?)
}

#[tauri::command(async)]
pub fn set_email(app: AppHandle, address: String) -> Answer<()> {
    Ok(address::set(&*profile(&app)?, &address)?)
}

#[tauri::command(async)]
pub fn verify_email(app: AppHandle, code: String) -> Answer<()> {
    Ok(address::verify(&*profile(&app)?, &code)?)
}

/// She stays signed in.
#[tauri::command(async)]
pub fn set_passphrase(app: AppHandle, current: String, next: String) -> Answer<()> {
    let profile = profile(&app)?;
    if App::of(&app).signed_in.get().is_none() {
        sign_in(app, current.clone())?;
    }
    Ok(signin::set_passphrase(&profile, &current, &next)?)
}

#[tauri::command(async)]
pub fn sign_in(app: AppHandle, passphrase: String) -> Answer<()> {
    let state = App::of(&app);
    state.signed_in.set(None);
    state.signed_in.set(Some(Arc::new(signin::sign_in(&*state.profile()?, &passphrase)?)));
    Ok(())
}

#[tauri::command]
pub fn sign_out(app: AppHandle) {
    App::of(&app).sign_out();
}
