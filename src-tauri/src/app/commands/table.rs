//! Every command of the window, once. The handler and the UI's types both come from these rows.
//!
//! A row `module::name(argument: Type) -> Answer;` stands for the function
//! `module::name(&AppHandle, Type) -> Result<Answer>`, and does not compile if their types differ. The
//! window uses the row's names, with the arguments in camel case, and gets an error as its text.

use std::path::PathBuf;

use cocotte_core::backups::{Backups, CodeSheet, Recovered};
use cocotte_core::config::Settings;
use cocotte_core::config::mail_account::MailAccount;
use cocotte_core::config::mail_providers::MailProvider;
use cocotte_core::dispatch::sync::Source;
use cocotte_core::dispatch::{Action, Specialist};
use cocotte_core::erasure::countdown::Countdown;
use cocotte_core::erasure::import_blocks::BlockView;
use cocotte_core::erasure::left_to_do::LeftToDo;
use cocotte_core::erasure::months::Month;
use cocotte_core::erasure::preview::{Choices, Offered, Part as PersonPart, PersonPreview, Preview};
use cocotte_core::erasure::receipt::Receipt;
use cocotte_core::erasure::revert::{RevertOffer, Reverted};
use cocotte_core::erasure::revert_notice::RevertNotice;
use cocotte_core::erasure::schedule::Confirmed;
use cocotte_core::erasure::scope::{OlderThan, Scope, Surface};
use cocotte_core::erasure::verify::Report;
use cocotte_core::import::{Answer as ImportAnswer, Imported, Options, Summary};
use cocotte_core::library::coops::Coop;
use cocotte_core::library::elsewhere::HitsElsewhere;
use cocotte_core::library::files::StoredFile;
use cocotte_core::library::history::{AuditRow, ChatMessage};
use cocotte_core::library::people::Suggestion;
use cocotte_core::library::people::{Answer, Answered, Candidate, ContactForm, Myself, Part, PartId, Prospect};
use cocotte_core::library::threads::{Stretch, Thread, ThreadRow};
use cocotte_core::library::writing::EntryForm;
use cocotte_core::library::{FileView, Hit, Kind, Page, Record};
use cocotte_core::outbox::Service;
use cocotte_core::self_check::Check;

use super::desk::Desk;
use super::library::FileBytes;
use super::overview::{Overview, RealProfile};
#[cfg(test)]
use super::typescript::TypeScript;
use super::{
    backups, computer, copilot, desk, erasure, left_to_do, library, overview, person, session, settings, transfer, who,
};
use crate::app::launch::Route;
use crate::app::state::App;
use crate::self_check::SelfCheck;

macro_rules! commands {
    ($(
        #[$command:meta]
        { $( $module:ident :: $name:ident ( $( $argument:ident : $kind:ty ),* ) -> $answer:ty; )* }
    )*) => {
        $($(
            #[$command]
            fn $name(app: tauri::AppHandle $(, $argument: $kind)*) -> Result<$answer, String> {
                let _work = App::of(&app).workload.begin();
                $module::$name(&app $(, $argument)*).map_err(|error| error.to_string())
            }
        )*)*

        pub fn handler() -> impl Fn(tauri::ipc::Invoke) -> bool {
            tauri::generate_handler![$($($name,)*)*]
        }

        #[cfg(test)]
        fn add_commands(typescript: &mut TypeScript) {
            $($(
                let arguments = [$(typescript.argument::<$kind>(stringify!($argument))),*];
                typescript.add_command::<$answer>(stringify!($name), &arguments);
            )*)*
        }
    };
}

commands! {
    // These may wait on the store or on a dialog, so they stay off the main thread.
    #[tauri::command(async)]
    {
        overview::overview() -> Overview;

        session::choose_key_file() -> Option<PathBuf>;
        session::create_profile(practice: bool, key_file: Option<PathBuf>) -> ();
        session::begin_practice() -> ();
        session::leave_practice() -> ();
        session::note_practice_ended() -> ();
        session::start_fresh() -> ();
        session::skip(to_the_end: bool) -> ();
        session::sign_in(passphrase: String) -> ();
        session::set_passphrase(current: String, next: String) -> ();

        backups::backups() -> Backups;
        backups::begin_seal() -> CodeSheet;
        backups::seal(typed: String) -> String;
        backups::show_code() -> CodeSheet;
        backups::confirm_code(typed: String) -> ();
        backups::hide_code() -> ();
        backups::unseal() -> String;
        backups::note_fresh_backup() -> ();
        backups::forget_earlier_code(id: String) -> ();
        backups::recover(code: String, key_file: Option<PathBuf>) -> Recovered;

        left_to_do::left_to_do() -> LeftToDo;
        left_to_do::show_left_file(id: String) -> ();
        left_to_do::move_to_trash(id: String) -> String;
        left_to_do::tick_off(id: String) -> ();

        copilot::chat() -> Vec<ChatMessage>;
        copilot::ask(text: String) -> ();
        copilot::prospect_summary(id: i64) -> Vec<String>;
        copilot::open_actions() -> Vec<Action>;
        copilot::decide(id: i64, approve: bool) -> ();
        copilot::audit(offset: i64) -> Page<AuditRow>;
        copilot::specialists() -> Vec<Specialist>;
        copilot::pause(id: String, paused: bool) -> ();
        copilot::sources() -> Vec<Source>;
        copilot::add_source(folder: bool) -> ();
        copilot::remove_source(id: i64) -> ();

        settings::settings() -> Settings;
        settings::set_config(key: String, value: String) -> Option<String>;
        settings::mail_providers() -> Vec<MailProvider>;
        settings::mail_account() -> Option<MailAccount>;
        settings::set_mail_account(account: MailAccount, password: String) -> Option<String>;
        settings::test_connection(service: Service) -> String;
        settings::set_email(address: String) -> ();
        settings::verify_email(code: String) -> ();

        desk::desk() -> Desk;
        desk::set_lock_after(minutes: u32) -> ();
        desk::set_hide_from_capture(hide: bool) -> ();

        computer::self_check() -> SelfCheck;
        computer::check_before_confirm() -> Vec<Check>;
        computer::send_test_reminder() -> ();
        computer::open_full_disk_access() -> ();

        erasure::surfaces() -> Vec<Surface>;
        erasure::older_than() -> Vec<OlderThan>;
        erasure::preview(scope: Scope) -> Preview;
        erasure::preview_months(scope: Scope) -> Vec<Month>;
        erasure::preview_records(scope: Scope, table: String, mentions: bool, offset: i64) -> Page<Record>;
        erasure::confirm(scope: Scope, seal: String, phrase: String) -> Confirmed;
        erasure::proceed() -> Confirmed;
        erasure::cancel_draft() -> ();
        erasure::revert_offer() -> RevertOffer;
        erasure::revert() -> Reverted;
        erasure::dismiss_revert_warning() -> ();
        erasure::unseen_revert() -> Option<RevertNotice>;
        erasure::dismiss_revert(erasure_id: i64) -> ();
        erasure::stop_waiting() -> ();
        erasure::receipts() -> Vec<Receipt>;
        erasure::save_receipt(erasure_id: i64) -> bool;
        erasure::verify() -> Report;
        erasure::blocks() -> Vec<BlockView>;
        erasure::lift_block(id: i64) -> ();
        erasure::coops() -> Vec<Coop>;
        erasure::withdraw_reports(ids: Vec<i64>) -> ();

        person::preview_person(scope: Scope, choices: Choices) -> PersonPreview;
        person::person_records(scope: Scope, choices: Choices, table: String, offset: i64) -> Page<Record>;
        person::look_at_part(scope: Scope, choices: Choices, part: PersonPart, offset: i64) -> Page<Offered>;
        person::confirm_person(scope: Scope, choices: Choices, seal: String, phrase: String) -> Confirmed;

        library::list(kind: Kind, offset: i64) -> Page<Record>;
        library::search(text: String) -> Vec<Hit>;
        library::search_elsewhere(text: String) -> Vec<HitsElsewhere>;
        library::find_people(text: String, offset: i64) -> Page<Record>;
        library::candidates(text: String, offset: i64) -> Page<Candidate>;
        library::prospect(id: i64) -> Prospect;
        library::conversation(id: i64, offset: i64) -> Page<Record>;
        library::thread_of(message: i64) -> Thread;
        library::threads_with(prospect: i64) -> Vec<ThreadRow>;
        library::read_thread(thread: Thread, around: Option<i64>) -> Stretch;
        library::suggestions(prospect: i64) -> Vec<Suggestion>;
        library::going(records: Vec<(Kind, i64)>) -> Vec<(Kind, i64)>;
        library::record(kind: Kind, id: i64) -> Option<Record>;
        library::save_prospect(form: ContactForm) -> i64;
        library::merge_people(into: i64, from: i64) -> ();
        library::split_person(id: i64, parts: Vec<PartId>) -> i64;
        library::claim_handle(id: i64) -> ();
        library::disown_handle(id: i64) -> ();
        library::own_handles() -> Vec<Part>;
        library::entry_form(kind: Kind, id: Option<i64>) -> EntryForm;
        library::save_entry(form: EntryForm) -> i64;
        library::vault() -> Vec<FileView>;
        library::add_to_vault() -> usize;
        library::read_file(file: StoredFile) -> FileBytes;
        library::save_file(file: StoredFile, name: String) -> bool;

        who::answer_suggestion(about: i64, other: i64, answer: Answer) -> ();
        who::answers(about: i64) -> Vec<Answered>;
        who::undo_answer(about: i64, other: i64) -> ();
        who::this_is_me(id: i64) -> ();
        who::taken_for_me() -> Vec<Myself>;
        who::this_is_not_me(id: i64) -> ();

        transfer::choose_import(folder: bool) -> Vec<PathBuf>;
        transfer::import(paths: Vec<PathBuf>, options: Options, keep: bool) -> Summary;
        transfer::import_and_ask(paths: Vec<PathBuf>, answers: Vec<ImportAnswer>, only_the_rest: bool, keep: bool) -> Imported;
        transfer::export(passphrase: Option<String>) -> Option<PathBuf>;
    }

    // These never wait, and must be answered even while every other thread does.
    #[tauri::command]
    {
        overview::banner() -> Option<Countdown>;
        overview::real_profile() -> Option<RealProfile>;
        desk::note_activity() -> ();
        session::take_route() -> Option<Route>;
        session::sign_out() -> ();
        session::allow_keychain_prompt() -> ();
        transfer::cancel_work() -> ();
    }
}

#[test]
fn the_ui_has_the_current_types() {
    use crate::app::events;

    let mut typescript = TypeScript::empty();
    add_commands(&mut typescript);
    typescript.add_event(events::CHANGED);
    typescript.add_event(events::ROUTE);
    typescript.add_event(events::PROGRESS);
    typescript.add_event(events::COMMIT_STEP);
    let current = typescript.into_file();

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/ui/src/lib/types.ts");
    if std::env::var_os("COCOTTE_UPDATE").is_some() {
        std::fs::write(path, &current).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap().replace('\r', "");
    assert!(stored == current, "{path} is stale: see its first line");
}
