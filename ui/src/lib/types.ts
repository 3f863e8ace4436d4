// Generated from the Rust types. To update: COCOTTE_UPDATE=1 cargo test --workspace --bins

export type Action = { id: number, specialist: string, action_type: string, state: ActionState, abortable: boolean, summary: string, payload: unknown, };

export type ActionState = "proposed" | "approved" | "in_flight" | "done" | "aborted" | "skipped";

/**
 * Something that she has said of a prospect and another, and can take back.
 */
export type Answered = { other: number, name: string, answer: WhoAnswer, };

export type AuditRow = { id: number, when: string, specialist: string, action: string, target_kind: string | null, 
/**
 * JSON.
 */
outcome: string, redacted: boolean, };

export type Backups = { sealed: boolean, 
/**
 * It is not sealed, its keys are in the keychain, and its account is not erased.
 */
can_seal: boolean, 
/**
 * `Print your new recovery code.`, from a commit until that code is confirmed.
 */
notice: string | null, 
/**
 * The date on the sheet that she must keep.
 */
confirmed_code: string | null, 
/**
 * The oldest first. Never one that a copy has inherited.
 */
earlier_codes: Array<EarlierCode>, };

export type BlockView = { id: number, text: string, };

/**
 * One prospect in a list to pick from, with what tells namesakes apart.
 */
export type Candidate = { id: number, name: string, 
/**
 * A number, address or handle or, for someone known by name alone, the group that they are in.
 */
identifier: string | null, surfaces: Array<string>, messages: number, 
/**
 * The day of the last message, as it is shown.
 */
last: string | null, };

export type ChatMessage = { id: number, when: string, author: "system" | "user" | "copilot", text: string, };

export type Check = { name: string, passed: boolean, 
/**
 * What was found.
 */
text: string, };

/**
 * With nothing chosen, everything that is offered stays.
 */
export type Choices = { 
/**
 * The possible mentions that she ticked.
 */
possible: Array<OfferedRow>, 
/**
 * The records that she ticked for a file that could not be searched. Each goes whole.
 */
not_searched: Array<OfferedRow>, 
/**
 * The parts of the preview are in front of her, so whatever stays of them, she chose to keep.
 */
on_screen: boolean, };

/**
 * What to show and print.
 */
export type CodeSheet = { 
/**
 * Eight groups, with dashes between them.
 */
recovery_code: string, profile_name: string, 
/**
 * `17 Jun 2026, 14:30`.
 */
made: string, 
/**
 * The whole sheet as plain text.
 */
text: string, 
/**
 * The groups to type back, in order, counted from 1.
 */
asked_groups: Array<number>, };

/**
 * What came of a typed phrase.
 */
export type Confirmed = { "next": "scheduled" } | { "next": "coop_reminder" } | { "next": "changed", preview: Preview, };

/**
 * What the user has typed about someone. Imported cards stay as they came.
 */
export type ContactForm = { id: number | null, name: string, 
/**
 * Numbers and addresses, one a line.
 */
reach: string, note: string, };

export type Coop = { name: string, reports: Array<CoopReport>, };

export type CoopReport = { id: number, when: string | null, about: string | null, 
/**
 * `None` once its subject has been erased. It can still be withdrawn.
 */
text: string | null, state: ReportState, };

/**
 * What the banner and the tray show.
 */
export type Countdown = { state: State, days_left: number | null, banner: string | null, 
/**
 * RFC 3339.
 */
commits_at: string | null, 
/**
 * The same, as it is shown.
 */
commits_on: string | null, 
/**
 * Why the commit cannot start, or cannot finish.
 */
failure: string | null, };

export type Counts = { prospects: number, messages: number, posts: number, plans: number, personas: number, tour_legs: number, journal_entries: number, attachments: number, audit_rows: number, };

export type DateOrder = "dmy" | "mdy";

export type Desk = { 
/**
 * 0 is never.
 */
lock_after_minutes: number, lock_choices: Array<number>, 
/**
 * Her choice, which does nothing without `can_hide_from_capture`.
 */
hide_from_capture: boolean, 
/**
 * How far that works on this system.
 */
capture_note: string, can_hide_from_capture: boolean, };

export type EarlierCode = { 
/**
 * For [`forget_earlier_code`].
 */
id: string, 
/**
 * The date on its sheet.
 */
made: string, 
/**
 * Ask for the sheet to be destroyed only once this is true. Until then, ask for a fresh backup or export.
 */
may_destroy: boolean, };

export type EntryForm = { 
/**
 * A journal entry or a tour leg.
 */
kind: Kind, 
/**
 * `None` for a new one.
 */
id: number | null, 
/**
 * `2026-06-17`, or empty for no date.
 */
day: string, last_day: string, title: string, place: string, text: string, };

/**
 * What one column of a table holds.
 */
export type Field = "name" | "first_name" | "middle_name" | "last_name" | "phone" | "email" | "handle" | "note" | "id" | "kind" | "date" | "time" | "from" | "to" | "direction" | "subject" | "text" | "skip";

/**
 * A file's content, sent as it is and not as JSON.
 */
export type FileBytes = ArrayBuffer;

export type FileReport = { file: string, 
/**
 * Why nothing of this file was saved.
 */
error: string | null, 
/**
 * What would let it be read or, with no error, read better.
 */
question: Question | null, 
/**
 * Single records that could not be read.
 */
unreadable: Array<string>, notes: Array<string>, };

/**
 * A stored file as a list shows it.
 */
export type FileView = { id: number, name: string, mime: string, 
/**
 * `None` if the import referred to the file but did not hold it.
 */
size: string | null, };

export type Hit = { kind: Kind, 
/**
 * RFC 3339.
 */
at: string | null, 
/**
 * All of the record's text, with its title and the names of its files.
 */
text: string, record: StoredRecord, };

/**
 * The hits in one table.
 */
export type HitsElsewhere = { table: string, total: number, 
/**
 * The text of the newest, [`PAGE`] at most.
 */
texts: Array<string>, };

/**
 * To answer for the rest is to name the other files that ask the same.
 */
export type ImportAnswer = { 
/**
 * As the questions name them.
 */
files: Array<string>, reply: ImportReply, };

/**
 * A [`Question`], or one of the two that no reader stops for.
 */
export type ImportAsk = { "about": "date_order", example: string, } | { "about": "columns", headers: Array<string>, fields: Array<Field | null>, rows: Array<Array<string>>, } | { "about": "surface" } | { "about": "passphrase" } | { "about": "encoding", read_as: string, choices: Array<string>, } | { "about": "me", candidates: Array<MaybeMe>, };

/**
 * One file's question.
 */
export type ImportAsked = { file: string, ask: ImportAsk, 
/**
 * The file is not imported without an answer.
 */
holds_up: boolean, };

/**
 * What the user has said about the files.
 */
export type ImportOptions = { 
/**
 * Where a table of messages or posts is from.
 */
surface: string | null, date_order: DateOrder | null, 
/**
 * Her own names, numbers, addresses and handles.
 */
me: Array<string>, 
/**
 * What a table's columns hold, by header. Overrides what would be recognised.
 */
columns: { [key in string]: Field }, 
/**
 * A text encoding's label, such as `windows-1252`, for files that do not declare one.
 */
encoding: string | null, 
/**
 * Opens an encrypted export.
 */
passphrase: string | null, };

/**
 * It has no `Debug`, since it may hold a passphrase.
 */
export type ImportReply = { "about": "date_order", order: DateOrder, } | { "about": "columns", columns: { [key in string]: Field }, } | { "about": "surface", surface: string, } | { "about": "passphrase", passphrase: string, } | { "about": "encoding", encoding: string, } | { "about": "me", who: string, } | { "about": "skip", ask: ImportAsk, };

export type ImportSummary = { 
/**
 * Each by the keys of `status`, with zeros left out.
 */
new: { [key in string]: number }, already_there: { [key in string]: number }, 
/**
 * By an import block.
 */
kept_out: { [key in string]: number }, 
/**
 * Of the new attachments, those whose file was not in the import.
 */
missing_attachments: number, files_read: number, 
/**
 * Files in a folder or zip that are in no known format.
 */
files_passed_over: number, 
/**
 * The files with something to say.
 */
files: Array<FileReport>, 
/**
 * The likeliest to be the user, if none of the messages is known to be to or from her.
 */
maybe_me: Array<string>, 
/**
 * The counts, as sentences.
 */
lines: Array<string>, };

export type Imported = { summary: ImportSummary, 
/**
 * For the sake of a scheduled erasure. By the same keys as the summary's counts.
 */
left_out: { [key in string]: number }, 
/**
 * What is still open. One answer could fit all the questions of a list, and no list is empty.
 */
questions: Array<Array<ImportAsked>>, 
/**
 * The summary's reports on files, made short.
 */
remarks: Remarks, };

/**
 * The numbers are part of the search index's row ids, so they never change.
 */
export type Kind = "prospect" | "message" | "post" | "plan" | "persona" | "tour_leg" | "journal_entry";

export type KnownAs = { 
/**
 * As it is shown. `None` for what is on a contact card.
 */
surface: string | null, text: string, 
/**
 * Others have it too, so it is kept out of imports only together with their name.
 */
shared: boolean, };

export type LeftToDo = { items: Array<ToDo>, 
/**
 * False while an erasure is pending. The items then include those that it will leave.
 */
may_act: boolean, 
/**
 * What the list cannot know.
 */
limit: string, };

/**
 * One count, of a preview or a receipt.
 */
export type Line = { table: string, count: number, text: string, };

export type MailAccount = { 
/**
 * A provider's id.
 */
provider: string, 
/**
 * The sender.
 */
address: string, 
/**
 * Empty where it is the address, or where a server of her own needs no login.
 */
user: string, host: string, 
/**
 * 0 stands for the usual one.
 */
port: number, security: MailSecurity, };

export type MailProvider = { id: string, label: string, 
/**
 * Which password it takes, and where she gets it.
 */
note: string, 
/**
 * She gives the host, the port and the security.
 */
asks_for_server: boolean, 
/**
 * She gives the port, or leaves the provider's.
 */
asks_for_port: boolean, };

export type MailSecurity = "tls" | "starttls" | "none";

export type MaybeMe = { 
/**
 * The name, number, address or handle to answer with.
 */
who: string, 
/**
 * The name that stands beside it, since an account's id tells her nothing.
 */
name: string | null, };

/**
 * Someone in a thread, other than her.
 */
export type Member = { 
/**
 * `None` for a sender who is nobody in particular, such as a short code.
 */
prospect: number | null, name: string, };

/**
 * Other records that mention the people picked.
 */
export type Mentions = { lines: Array<Line>, looked_for: Array<string>, };

export type MightBeSame = { suggestion: Suggestion, 
/**
 * `12 messages`.
 */
messages: string, dates: string | null, };

export type Month = { label: string, total: number, going: number, };

/**
 * A former prospect who is her.
 */
export type Myself = { id: number, name: string, };

export type Offered = { 
/**
 * What to put in the choices to tick it.
 */
row: OfferedRow, 
/**
 * With the choices so far.
 */
goes: boolean, record: StoredRecord, };

/**
 * A row that the preview offers.
 */
export type OfferedRow = { table: string, id: number, };

/**
 * A ready choice of the two days of a range.
 */
export type OlderThan = { 
/**
 * `6 months`.
 */
label: string, first: string, last: string, };

export type Open = { status: Status, 
/**
 * The erasure that is cooling off or committing.
 */
pending: Pending | null, 
/**
 * The scope that waits at the coop reminder, in words.
 */
draft: string | null, 
/**
 * The latest that is done. When it changes, nothing read before may stay on screen.
 */
last_erasure: number | null, 
/**
 * What its receipt is waiting for.
 */
receipt_wait: string | null, has_passphrase: boolean, 
/**
 * From a commit until its new recovery code is confirmed.
 */
recovery_notice: string | null, 
/**
 * Ask for a fresh export.
 */
export_wanted: boolean, 
/**
 * The profile's date, as it is shown.
 */
today: string, 
/**
 * Where the keys are, to follow "in".
 */
keys_place: string, 
/**
 * Why Redis could not be used when it was last tried.
 */
redis_problem: string | null, 
/**
 * Why notifications do not work, and how to fix it.
 */
notifications_problem: string | null, };

export type Overview = { 
/**
 * A reminder that no notification could carry.
 */
reminder: string | null, 
/**
 * That the profile was restored with its erasure pending.
 */
restored: string | null, 
/**
 * What the last revert does not protect her from.
 */
revert_warning: string | null, 
/**
 * Her records are refused until `note_practice_ended`.
 */
practice_ended: boolean, refusals: Refusals, } & ({ "screen": "first_run", keychain: boolean, key_file: string | null, } | { "screen": "unavailable", error: string, countdown: Countdown | null, practice: boolean, } | { "screen": "recovery", countdown: Countdown, practice: boolean, needs_key_file: boolean, } | { "screen": "signed_out", countdown: Countdown, practice: boolean, } | { "screen": "committing", countdown: Countdown, practice: boolean, } | { "screen": "open" } & Open);

/**
 * Part of a list, [`PAGE`] long at most.
 */
export type Page<T> = { items: Array<T>, total: number, };

export type Part = { id: PartId, 
/**
 * `Contact card`, or a surface.
 */
source: string, text: string, };

export type PartCount = { 
/**
 * Records or, under `Could not be searched`, files.
 */
count: number, 
/**
 * `3 records`.
 */
text: string, 
/**
 * How many of `count` stay, with the choices so far.
 */
staying: number, 
/**
 * The records, by kind.
 */
lines: Array<Line>, 
/**
 * `3 March 2025 to 5 March 2025`.
 */
dates: string | null, };

export type PartId = { "part": "card", "id": number } | { "part": "handle", "id": number };

export type PastFailure = { 
/**
 * When it first happened.
 */
at: string, step: string, kind: string, };

/**
 * What is scheduled, as Settings shows it.
 */
export type Pending = { scope: Scope, what: string, scheduled_on: string, lines: Array<Line>, };

export type PersonPart = "known_as" | "might_be_same" | "mentions" | "possible" | "not_searched";

/**
 * A part that holds nothing is empty or `None`, and is not shown.
 */
export type PersonPreview = { 
/**
 * What goes, with the seal for `confirm_with`.
 */
preview: Preview, 
/**
 * As given, without any tick on a row that is no longer on offer.
 */
choices: Choices, 
/**
 * That someone picked looks like her.
 */
warnings: Array<string>, known_as: Array<KnownAs>, 
/**
 * The first and last day of the messages that go.
 */
dates: string | null, might_be_same: Array<MightBeSame>, 
/**
 * The flow cannot go on until one of those is answered.
 */
must_answer: boolean, mentions: PartCount | null, possible: PartCount | null, not_searched: PartCount | null, };

/**
 * What a scope would erase, and what it would leave.
 */
export type Preview = { scope: Scope, heading: string, lines: Array<Line>, 
/**
 * Nothing matches, so the flow cannot go on.
 */
empty: boolean, 
/**
 * What stays that she may expect to go.
 */
stays: Array<string>, mentions: Mentions | null, 
/**
 * What else a narrow erasure does, and for any, which backups it cannot reach.
 */
also: Array<string>, phrase: string, 
/**
 * The coop reminder comes after the phrase, which is then not the final confirm.
 */
coop_reminder: boolean, 
/**
 * The day on which it would commit.
 */
commits_on: string, 
/**
 * Given back with the phrase, to prove that these are the counts that she saw.
 */
seal: string, };

export type Prospect = { id: number, name: string, 
/**
 * The cards and handles that make them up, each of which can be split off.
 */
parts: Array<Part>, notes: Array<string>, photos: Array<FileView>, 
/**
 * Other people who have one of their numbers or addresses.
 */
shares_with: Array<StoredRecord>, form: ContactForm, };

/**
 * What an import needs to be told before it reads a file.
 */
export type Question = { "about": "date_order", example: string, } | { "about": "columns", headers: Array<string>, 
/**
 * What each column is taken for so far.
 */
fields: Array<Field | null>, rows: Array<Array<string>>, } | { "about": "surface" } | { "about": "passphrase" };

/**
 * The real profile, while she practises beside it.
 */
export type RealProfile = { countdown: Countdown, };

/**
 * What went, what was checked, and what an erasure cannot reach.
 */
export type Receipt = { erasure_id: number, 
/**
 * The whole account was erased.
 */
account: boolean, 
/**
 * `2026-06-17`.
 */
erased_on: string, 
/**
 * Paragraphs, with a blank line between them.
 */
text: string, lines: Array<Line>, checked: Array<string>, beyond_reach: Array<string>, 
/**
 * What became of the email, if there was an address to send it to.
 */
mail: string | null, };

export type Recovered = { 
/**
 * Another folder on this computer is this profile.
 */
is_copy: boolean, 
/**
 * What she must be told, as sentences.
 */
warnings: Array<string>, };

/**
 * A command's error reaches the window as text. These are the ones for which it offers a way on.
 */
export type Refusals = { full_disk_access: string, would_change_scope: string, };

export type Remark = { file: string, kind: RemarkKind, text: string, 
/**
 * How many other files have a remark like it, which is not listed.
 */
more_files: number, 
/**
 * The first of those.
 */
others: Array<string>, };

export type RemarkKind = "not_imported" | "unanswered" | "record_left_out" | "note" | "hint";

export type Remarks = { 
/**
 * File by file, with those that were not imported first.
 */
listed: Array<Remark>, 
/**
 * How many there was no room for.
 */
unlisted: number, };

export type ReportState = "published" | "requested" | "withdrawn";

/**
 * What the next sign-in says.
 */
export type RevertNotice = { erasure_id: number, text: string, };

/**
 * What the revert screen says.
 */
export type RevertOffer = { 
/**
 * `Your account stays.` or `Your data stays.`
 */
stays: string, 
/**
 * `28 days reverted with 2 days remaining.`
 */
days: string, };

/**
 * A revert that has been made.
 */
export type Reverted = { 
/**
 * Something that this revert does not protect her from.
 */
warning: string | null, 
/**
 * `Your account stays.` or `Your data stays.`
 */
stays: string, 
/**
 * `28 days reverted with 2 days remaining.`
 */
days: string, };

/**
 * Where the window can be sent from outside its page. Only the menu bar leads anywhere but to `Revert`.
 */
export type Route = "revert" | "settings" | "find" | "import" | "help";

/**
 * What to erase.
 */
export type Scope = { "kind": "account" } | { "kind": "surface", surface: string, } | { "kind": "range", first: string, last: string, } | { "kind": "prospect", ids: Array<number>, 
/**
 * Also erase other records that mention them.
 */
mentions: boolean, 
/**
 * Keep them out of future imports.
 */
keep_out: boolean, } | { "kind": "journal" };

export type SelfCheck = { checks: Array<SelfCheckItem>, version: string, system: string, 
/**
 * The last few, the oldest first.
 */
failures: Array<PastFailure>, 
/**
 * All of it as plain text.
 */
text: string, };

export type SelfCheckItem = { name: string, ok: boolean, 
/**
 * What was found, in a sentence.
 */
found: string, 
/**
 * What to do about it.
 */
fix?: string, };

export type Service = "redis" | "smtp" | "pager";

export type Settings = { 
/**
 * By key, with secrets hidden.
 */
config: { [key in string]: string }, email: string | null, 
/**
 * An address that has been sent a code.
 */
unverified_email: string | null, };

export type Source = { id: number, specialist: string, path: string, status: string, };

export type Specialist = { id: string, paused: boolean, };

/**
 * How an erasure stands, as the user sees it.
 */
export type State = "idle" | "cooling_off" | "committing" | "partial" | "erased";

/**
 * The countdown and the counts.
 */
export type Status = { user_id: string, practice: boolean, counts: Counts, state: State, days_left: number | null, banner: string | null, 
/**
 * RFC 3339.
 */
commits_at: string | null, 
/**
 * The same, as it is shown.
 */
commits_on: string | null, 
/**
 * Why the commit cannot start, or cannot finish.
 */
failure: string | null, };

export type StoredFile = { "place": "attachment", "id": number } | { "place": "vault", "id": number };

export type StoredRecord = { 
/**
 * `None` for a row that only hangs on a record, such as an attachment.
 */
kind: Kind | null, id: number, 
/**
 * RFC 3339.
 */
at: string | null, 
/**
 * The date as it is shown.
 */
when: string | null, surface: string | null, 
/**
 * A message's sender and recipient, or a tour leg's place.
 */
byline: string, outgoing: boolean, title: string, text: string, attachments: Array<FileView>, };

/**
 * Some of a thread's messages, in order.
 */
export type Stretch = { title: string, members: Array<Member>, messages: Array<ThreadMessage>, 
/**
 * How many of the thread's messages come before these, and after them.
 */
earlier: number, later: number, };

export type Suggestion = { 
/**
 * The person picked.
 */
about: number, other: number, 
/**
 * This and what follows describe the other.
 */
name: string, reason: string, 
/**
 * They share an identifier or the whole name.
 */
must_answer: boolean, messages: number, first: string | null, last: string | null, };

export type Surface = { id: string, label: string, };

/**
 * Messages that are read together.
 */
export type Thread = { "kind": "person", id: number, surface: string, } | { "kind": "conversation", id: number, } | { "kind": "message", id: number, };

export type ThreadMessage = { record: StoredRecord, 
/**
 * The heading that it stands under.
 */
day: string, time: string | null, sender: string, };

/**
 * A thread in a list of them.
 */
export type ThreadRow = { thread: Thread, 
/**
 * `None` if it is with this person alone.
 */
group: string | null, surface: string, messages: number, 
/**
 * The day of its last message, as it is shown.
 */
last: string | null, };

export type ToDo = { 
/**
 * For acting on it. It stands for exactly these files.
 */
id: string, title: string, 
/**
 * Sentences.
 */
said: Array<string>, 
/**
 * If it is many files, the first of them, by their paths from their folder.
 */
files: Array<string>, 
/**
 * A surface's privacy contact.
 */
contact: string | null, 
/**
 * A letter to copy.
 */
request: string | null, can_show: boolean, can_trash: boolean, };

export type VerifyReport = { passed: boolean, checks: Array<Check>, };

/**
 * What she says to a suggestion.
 */
export type WhoAnswer = "same_person" | "someone_else";

export type WorkProgress = { files_done: number, files: number, records: number, };

/** Each command's arguments and answer. */
export interface Commands {
  overview: [Record<string, never>, Overview];
  choose_key_file: [Record<string, never>, string | null];
  create_profile: [{ practice: boolean; keyFile: string | null }, null];
  begin_practice: [Record<string, never>, null];
  leave_practice: [Record<string, never>, null];
  note_practice_ended: [Record<string, never>, null];
  start_fresh: [Record<string, never>, null];
  skip: [{ toTheEnd: boolean }, null];
  sign_in: [{ passphrase: string }, null];
  set_passphrase: [{ current: string; next: string }, null];
  backups: [Record<string, never>, Backups];
  begin_seal: [Record<string, never>, CodeSheet];
  seal: [{ typed: string }, string];
  show_code: [Record<string, never>, CodeSheet];
  confirm_code: [{ typed: string }, null];
  hide_code: [Record<string, never>, null];
  unseal: [Record<string, never>, string];
  note_fresh_backup: [Record<string, never>, null];
  forget_earlier_code: [{ id: string }, null];
  recover: [{ code: string; keyFile: string | null }, Recovered];
  left_to_do: [Record<string, never>, LeftToDo];
  show_left_file: [{ id: string }, null];
  move_to_trash: [{ id: string }, string];
  tick_off: [{ id: string }, null];
  chat: [Record<string, never>, Array<ChatMessage>];
  ask: [{ text: string }, null];
  prospect_summary: [{ id: number }, Array<string>];
  open_actions: [Record<string, never>, Array<Action>];
  decide: [{ id: number; approve: boolean }, null];
  audit: [{ offset: number }, Page<AuditRow>];
  specialists: [Record<string, never>, Array<Specialist>];
  pause: [{ id: string; paused: boolean }, null];
  sources: [Record<string, never>, Array<Source>];
  add_source: [{ folder: boolean }, null];
  remove_source: [{ id: number }, null];
  settings: [Record<string, never>, Settings];
  set_config: [{ key: string; value: string }, string | null];
  mail_providers: [Record<string, never>, Array<MailProvider>];
  mail_account: [Record<string, never>, MailAccount | null];
  set_mail_account: [{ account: MailAccount; password: string }, string | null];
  test_connection: [{ service: Service }, string];
  set_email: [{ address: string }, null];
  verify_email: [{ code: string }, null];
  desk: [Record<string, never>, Desk];
  set_lock_after: [{ minutes: number }, null];
  set_hide_from_capture: [{ hide: boolean }, null];
  self_check: [Record<string, never>, SelfCheck];
  check_before_confirm: [Record<string, never>, Array<SelfCheckItem>];
  send_test_reminder: [Record<string, never>, null];
  open_full_disk_access: [Record<string, never>, null];
  surfaces: [Record<string, never>, Array<Surface>];
  older_than: [Record<string, never>, Array<OlderThan>];
  preview: [{ scope: Scope }, Preview];
  preview_months: [{ scope: Scope }, Array<Month>];
  preview_records: [{ scope: Scope; table: string; mentions: boolean; offset: number }, Page<StoredRecord>];
  confirm: [{ scope: Scope; seal: string; phrase: string }, Confirmed];
  proceed: [Record<string, never>, Confirmed];
  cancel_draft: [Record<string, never>, null];
  revert_offer: [Record<string, never>, RevertOffer];
  revert: [Record<string, never>, Reverted];
  dismiss_revert_warning: [Record<string, never>, null];
  unseen_revert: [Record<string, never>, RevertNotice | null];
  dismiss_revert: [{ erasureId: number }, null];
  stop_waiting: [Record<string, never>, null];
  receipts: [Record<string, never>, Array<Receipt>];
  save_receipt: [{ erasureId: number }, boolean];
  verify: [Record<string, never>, VerifyReport];
  blocks: [Record<string, never>, Array<BlockView>];
  lift_block: [{ id: number }, null];
  coops: [Record<string, never>, Array<Coop>];
  withdraw_reports: [{ ids: Array<number> }, null];
  preview_person: [{ scope: Scope; choices: Choices }, PersonPreview];
  person_records: [{ scope: Scope; choices: Choices; table: string; offset: number }, Page<StoredRecord>];
  look_at_part: [{ scope: Scope; choices: Choices; part: PersonPart; offset: number }, Page<Offered>];
  confirm_person: [{ scope: Scope; choices: Choices; seal: string; phrase: string }, Confirmed];
  list: [{ kind: Kind; offset: number }, Page<StoredRecord>];
  search: [{ text: string }, Array<Hit>];
  search_elsewhere: [{ text: string }, Array<HitsElsewhere>];
  find_people: [{ text: string; offset: number }, Page<StoredRecord>];
  candidates: [{ text: string; offset: number }, Page<Candidate>];
  prospect: [{ id: number }, Prospect];
  conversation: [{ id: number; offset: number }, Page<StoredRecord>];
  thread_of: [{ message: number }, Thread];
  threads_with: [{ prospect: number }, Array<ThreadRow>];
  read_thread: [{ thread: Thread; around: number | null }, Stretch];
  suggestions: [{ prospect: number }, Array<Suggestion>];
  going: [{ records: Array<[Kind, number]> }, Array<[Kind, number]>];
  record: [{ kind: Kind; id: number }, StoredRecord | null];
  save_prospect: [{ form: ContactForm }, number];
  merge_people: [{ into: number; from: number }, null];
  split_person: [{ id: number; parts: Array<PartId> }, number];
  claim_handle: [{ id: number }, null];
  disown_handle: [{ id: number }, null];
  own_handles: [Record<string, never>, Array<Part>];
  entry_form: [{ kind: Kind; id: number | null }, EntryForm];
  save_entry: [{ form: EntryForm }, number];
  vault: [Record<string, never>, Array<FileView>];
  add_to_vault: [Record<string, never>, number];
  read_file: [{ file: StoredFile }, FileBytes];
  save_file: [{ file: StoredFile; name: string }, boolean];
  answer_suggestion: [{ about: number; other: number; answer: WhoAnswer }, null];
  answers: [{ about: number }, Array<Answered>];
  undo_answer: [{ about: number; other: number }, null];
  this_is_me: [{ id: number }, null];
  taken_for_me: [Record<string, never>, Array<Myself>];
  this_is_not_me: [{ id: number }, null];
  choose_import: [{ folder: boolean }, Array<string>];
  import: [{ paths: Array<string>; options: ImportOptions; keep: boolean }, ImportSummary];
  import_and_ask: [{ paths: Array<string>; answers: Array<ImportAnswer>; onlyTheRest: boolean; keep: boolean }, Imported];
  export: [{ passphrase: string | null }, string | null];
  banner: [Record<string, never>, Countdown | null];
  real_profile: [Record<string, never>, RealProfile | null];
  note_activity: [Record<string, never>, null];
  take_route: [Record<string, never>, Route | null];
  sign_out: [Record<string, never>, null];
  allow_keychain_prompt: [Record<string, never>, null];
  cancel_work: [Record<string, never>, null];
}

/** Each event's payload. */
export interface Events {
  changed: null;
  route: null;
  progress: WorkProgress;
  commit_step: string;
}
