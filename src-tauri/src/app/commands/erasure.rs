//! The erasure flow, and what Settings shows around it.

use std::io::Write;

use cocotte_core::erasure::delivery;
use cocotte_core::erasure::months::{self, Month};
use cocotte_core::erasure::preview::{self as previews, Preview};
use cocotte_core::erasure::receipt::Receipt;
use cocotte_core::erasure::revert::{self as reverts, RevertOffer};
use cocotte_core::erasure::schedule::{self, Confirmed};
use cocotte_core::erasure::scope::{self, Scope, Surface};
use cocotte_core::erasure::verify::{self as checks, Report};
use cocotte_core::store::blocks::{self as import_blocks, BlockView, Blocks};
use cocotte_core::store::coops::{self as reports, Coop};
use cocotte_core::store::records::{Page, Record};
use cocotte_core::{Error, disk};
use tauri::AppHandle;

use super::{Answer, profile};
use crate::app::{App, worker};

#[tauri::command(async)]
pub fn surfaces(app: AppHandle) -> Answer<Vec<Surface>> {
    Ok(scope::surfaces(&*profile(&app)?.store()?)?)
}

#[tauri::command(async)]
pub fn preview(app: AppHandle, scope: Scope) -> Answer<Preview> {
    Ok(previews::preview(&*profile(&app)?, &scope)?)
}

#[tauri::command(async)]
pub fn preview_months(app: AppHandle, scope: Scope) -> Answer<Vec<Month>> {
    Ok(months::months(&*profile(&app)?, &scope)?)
}

/// The rows behind a line of the preview or, with `mentions`, a line of its mentions.
#[tauri::command(async)]
pub fn preview_records(
    app: AppHandle,
    scope: Scope,
    table: String,
    mentions: bool,
    offset: i64,
) -> Answer<Page<Record>> {
    Ok(previews::behind(&*profile(&app)?, &scope, &table, mentions, offset)?)
}

#[tauri::command(async)]
pub fn confirm(app: AppHandle, scope: Scope, seal: String, phrase: String) -> Answer<Confirmed> {
    Ok(schedule::confirm(&*profile(&app)?, &scope, &seal, &phrase).inspect(|_| worker::refresh(&app))?)
}

#[tauri::command(async)]
pub fn proceed(app: AppHandle) -> Answer<Confirmed> {
    Ok(schedule::proceed(&*profile(&app)?).inspect(|_| worker::refresh(&app))?)
}

#[tauri::command(async)]
pub fn cancel_draft(app: AppHandle) -> Answer<()> {
    Ok(schedule::cancel(&*profile(&app)?)?)
}

#[tauri::command(async)]
pub fn revert_offer(app: AppHandle) -> Answer<RevertOffer> {
    Ok(reverts::offer(&*App::of(&app).profile()?)?)
}

#[tauri::command(async)]
pub fn revert(app: AppHandle) -> Answer<RevertOffer> {
    Ok(reverts::revert(&*App::of(&app).profile()?).inspect(|_| worker::refresh(&app))?)
}

#[tauri::command(async)]
pub fn stop_waiting(app: AppHandle) -> Answer<()> {
    Ok(delivery::stop_waiting(&*profile(&app)?).inspect(|()| worker::tick_soon(&app))?)
}

/// The latest first.
#[tauri::command(async)]
pub fn receipts(app: AppHandle) -> Answer<Vec<Receipt>> {
    Ok(Receipt::all(&*profile(&app)?.store()?)?)
}

/// False if she cancelled the dialog.
#[tauri::command(async)]
pub fn save_receipt(app: AppHandle, erasure_id: i64) -> Answer<bool> {
    let profile = profile(&app)?;
    let receipt = Receipt::all(&*profile.store()?)?.into_iter().find(|receipt| receipt.erasure_id == erasure_id);
    let receipt = receipt.ok_or_else(|| Error::refused("There is no such receipt."))?;
    let Some(path) = super::ask_where_to_save(&app, "Save the receipt", &format!("receipt-{}.txt", receipt.erased_on))
    else {
        return Ok(false);
    };
    profile.check_destination(&path)?;
    disk::create_file(&path)?.write_all(receipt.in_full(profile.is_practice()).as_bytes())?;
    Ok(true)
}

#[tauri::command(async)]
pub fn verify(app: AppHandle) -> Answer<Report> {
    Ok(checks::report(&*profile(&app)?)?)
}

#[tauri::command(async)]
pub fn blocks(app: AppHandle) -> Answer<Vec<BlockView>> {
    let profile = profile(&app)?;
    Ok(Blocks::load(&*profile.store()?)?.views(profile.zone()))
}

#[tauri::command(async)]
pub fn lift_block(app: AppHandle, id: i64) -> Answer<()> {
    Ok(import_blocks::lift(&*profile(&app)?, id)?)
}

#[tauri::command(async)]
pub fn coops(app: AppHandle) -> Answer<Vec<Coop>> {
    let profile = profile(&app)?;
    Ok(reports::all(&*profile.store()?, profile.zone())?)
}

#[tauri::command(async)]
pub fn withdraw_reports(app: AppHandle, ids: Vec<i64>) -> Answer<()> {
    Ok(reports::withdraw(&*profile(&app)?, &ids).inspect(|()| worker::tick_soon(&app))?)
}
