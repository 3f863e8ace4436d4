-- Times are milliseconds since 1970. A record's `local_at` is set when its source has no time zone,
-- and then decides which day it is on. AUTOINCREMENT keeps an erased id from ever being used again.
-- A `fingerprint` is how an import knows a record that it has seen.

-- `revision` moves with every write of the user's data, and with each step of a commit.
CREATE TABLE profile (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  practice INTEGER NOT NULL,
  revision INTEGER NOT NULL DEFAULT 0
) STRICT;

-- The newest row is the user. An older one is an erased account.
CREATE TABLE users (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  user_id TEXT NOT NULL UNIQUE,
  email TEXT,
  created_at INTEGER,
  erasure_scheduled_at INTEGER,
  erasure_commits_at INTEGER,
  deleted_at INTEGER
) STRICT;

CREATE TABLE settings (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  key TEXT NOT NULL UNIQUE,
  value TEXT NOT NULL
) STRICT;

-- `name` is derived from the person's cards and handles.
CREATE TABLE prospects (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  name TEXT NOT NULL DEFAULT ''
) STRICT;
CREATE INDEX prospects_by_name ON prospects (name COLLATE NOCASE);

-- The ids under which a person was known before a merge or a split.
CREATE TABLE former_prospects (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  prospect_id INTEGER NOT NULL REFERENCES prospects,
  former_id INTEGER NOT NULL,
  fingerprint BLOB NOT NULL
) STRICT;
CREATE INDEX former_prospects_by_prospect ON former_prospects (prospect_id);

CREATE TABLE contact_cards (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  prospect_id INTEGER NOT NULL REFERENCES prospects,
  name TEXT,
  typed INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX contact_cards_by_prospect ON contact_cards (prospect_id);

CREATE TABLE contact_notes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL,
  card_id INTEGER NOT NULL REFERENCES contact_cards,
  body TEXT NOT NULL
) STRICT;
CREATE INDEX contact_notes_by_card ON contact_notes (card_id);

-- A number, address, account or bare name, as one card or one surface knows it.
-- With no prospect it is the user's own.
CREATE TABLE handles (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  prospect_id INTEGER REFERENCES prospects,
  card_id INTEGER REFERENCES contact_cards,
  surface TEXT,
  value TEXT NOT NULL,
  alias TEXT,
  written TEXT NOT NULL,
  name TEXT,
  added_at INTEGER NOT NULL
) STRICT;
CREATE INDEX handles_by_prospect ON handles (prospect_id);
CREATE INDEX handles_by_card ON handles (card_id) WHERE card_id IS NOT NULL;
CREATE INDEX handles_by_value ON handles (value);
CREATE INDEX handles_by_alias ON handles (alias) WHERE alias IS NOT NULL;

-- Messages. One to a group or to several people has its recipients in `group_recipients`.
CREATE TABLE engagement_events (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  surface TEXT NOT NULL,
  at INTEGER,
  local_at TEXT,
  outgoing INTEGER NOT NULL,
  in_group INTEGER NOT NULL,
  sender_id INTEGER REFERENCES handles,
  recipient_id INTEGER REFERENCES handles,
  title TEXT NOT NULL,
  body TEXT NOT NULL
) STRICT;
CREATE INDEX engagement_events_by_time ON engagement_events (at, local_at, surface);
CREATE INDEX engagement_events_by_sender ON engagement_events (sender_id) WHERE sender_id IS NOT NULL;
CREATE INDEX engagement_events_by_recipient ON engagement_events (recipient_id) WHERE recipient_id IS NOT NULL;

CREATE TABLE group_recipients (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  message_id INTEGER NOT NULL REFERENCES engagement_events,
  handle_id INTEGER NOT NULL REFERENCES handles
) STRICT;
CREATE INDEX group_recipients_by_message ON group_recipients (message_id);
CREATE INDEX group_recipients_by_handle ON group_recipients (handle_id);

CREATE TABLE content_posts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  surface TEXT NOT NULL,
  at INTEGER,
  local_at TEXT,
  title TEXT NOT NULL,
  body TEXT NOT NULL
) STRICT;
CREATE INDEX content_posts_by_time ON content_posts (at);

CREATE TABLE content_plans (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  surface TEXT NOT NULL,
  at INTEGER,
  local_at TEXT,
  title TEXT NOT NULL,
  body TEXT NOT NULL
) STRICT;

CREATE TABLE personas (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  surface TEXT NOT NULL,
  at INTEGER,
  local_at TEXT,
  title TEXT NOT NULL,
  body TEXT NOT NULL
) STRICT;

-- `typed` marks a record written or edited in the app, to which import blocks do not apply.
CREATE TABLE tour_legs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  at INTEGER,
  local_at TEXT,
  until TEXT,
  typed INTEGER NOT NULL DEFAULT 0,
  place TEXT NOT NULL DEFAULT '',
  title TEXT NOT NULL,
  body TEXT NOT NULL
) STRICT;

CREATE TABLE journal_entries (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  at INTEGER,
  local_at TEXT,
  typed INTEGER NOT NULL DEFAULT 0,
  title TEXT NOT NULL,
  body TEXT NOT NULL
) STRICT;
CREATE INDEX journal_entries_by_time ON journal_entries (at, local_at);

-- `file` and `key` are null when the source referred to a file that it did not hold.
CREATE TABLE attachments (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  owner_kind TEXT NOT NULL,
  owner_id INTEGER NOT NULL,
  name TEXT NOT NULL,
  mime TEXT NOT NULL,
  bytes INTEGER,
  file TEXT UNIQUE,
  key TEXT
) STRICT;
CREATE INDEX attachments_by_owner ON attachments (owner_kind, owner_id);

CREATE TABLE memory_items (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  at INTEGER NOT NULL,
  body TEXT NOT NULL,
  embedding TEXT
) STRICT;

CREATE TABLE memory_sources (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  memory_id INTEGER NOT NULL REFERENCES memory_items,
  source_kind TEXT NOT NULL,
  source_id INTEGER NOT NULL
) STRICT;
CREATE INDEX memory_sources_by_memory ON memory_sources (memory_id);

-- What mac-sync has yet to send.
CREATE TABLE queued_sends (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  surface TEXT NOT NULL,
  at INTEGER,
  prospect_id INTEGER,
  about_kind TEXT,
  about_id INTEGER,
  body TEXT NOT NULL
) STRICT;

-- The mailboxes and Messages databases that are kept in sync. `signature` is the file's size and time
-- when it was last read, and `skipped_for` the erasure for which a skipped read has been logged.
CREATE TABLE sync_sources (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  surface TEXT NOT NULL,
  path TEXT NOT NULL UNIQUE,
  checked_at INTEGER,
  signature TEXT,
  failure TEXT,
  skipped_for INTEGER
) STRICT;

-- The dispatch gate.
CREATE TABLE actions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at INTEGER NOT NULL,
  specialist_id TEXT NOT NULL,
  action_type TEXT NOT NULL,
  target_kind TEXT,
  target_id ANY,
  send_id INTEGER,
  summary TEXT NOT NULL,
  payload TEXT NOT NULL,
  abortable INTEGER NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('proposed', 'approved', 'in_flight', 'done', 'aborted', 'skipped'))
) STRICT;
CREATE INDEX actions_by_state ON actions (state);

-- `reference` is the coop's own opaque id for the report, which a withdrawal quotes. `withdrawal` is that event.
CREATE TABLE coop_reports (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  coop TEXT NOT NULL,
  reference TEXT NOT NULL,
  at INTEGER,
  prospect_id INTEGER,
  state TEXT NOT NULL CHECK (state IN ('published', 'requested', 'withdrawn')),
  withdrawal INTEGER,
  body TEXT
) STRICT;

CREATE TABLE chat_messages (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at INTEGER NOT NULL,
  author TEXT NOT NULL CHECK (author IN ('system', 'user', 'copilot')),
  body TEXT NOT NULL
) STRICT;

-- The audit log.
CREATE TABLE agent_actions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at INTEGER NOT NULL,
  specialist_id TEXT NOT NULL,
  action_type TEXT NOT NULL,
  target_kind TEXT,
  target_id ANY,
  outcome_json TEXT NOT NULL
) STRICT;

CREATE TRIGGER agent_actions_are_never_deleted BEFORE DELETE ON agent_actions
BEGIN SELECT RAISE(ABORT, 'audit rows are never deleted'); END;

-- INSERT OR REPLACE removes the old row without firing the trigger above.
CREATE TRIGGER agent_actions_are_never_replaced BEFORE INSERT ON agent_actions
WHEN EXISTS (SELECT 1 FROM agent_actions WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'audit rows are never replaced'); END;

CREATE TRIGGER agent_actions_are_only_redacted BEFORE UPDATE ON agent_actions
WHEN NOT (
  NEW.id IS OLD.id AND NEW.at IS OLD.at AND NEW.specialist_id IS OLD.specialist_id
  AND NEW.action_type IS OLD.action_type AND NEW.target_kind IS OLD.target_kind AND NEW.target_id IS NULL
  AND NEW.outcome_json IS json_object('redacted', json('true'), 'original_kind', OLD.action_type)
)
BEGIN SELECT RAISE(ABORT, 'audit rows can only be redacted'); END;

-- An event is `settled` once everyone who must has answered it.
CREATE TABLE outbox (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  event_id TEXT NOT NULL UNIQUE,
  channel TEXT NOT NULL,
  at INTEGER NOT NULL,
  payload TEXT NOT NULL,
  acked TEXT NOT NULL DEFAULT '[]',
  settled INTEGER NOT NULL DEFAULT 0
) STRICT;

-- The deadline of the one that is open stands on the user row. `delivery` is set while its receipt is on its way.
CREATE TABLE erasures (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  state TEXT NOT NULL CHECK (state IN ('cooling_off', 'committing', 'reverted', 'committed')),
  detail TEXT NOT NULL,
  receipt TEXT,
  delivery TEXT
) STRICT;
CREATE UNIQUE INDEX erasures_run_one_at_a_time ON erasures ((1)) WHERE state IN ('cooling_off', 'committing');

-- The rows that a claimed erasure has yet to reach, fixed at the claim, as a JSON array for each table.
CREATE TABLE erasure_targets (
  place TEXT PRIMARY KEY,
  ids TEXT NOT NULL
) STRICT;

CREATE TABLE import_blocks (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  erasure_id INTEGER,
  at INTEGER NOT NULL,
  rule TEXT NOT NULL,
  secret TEXT NOT NULL UNIQUE
) STRICT;

CREATE TABLE import_block_hashes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  block_id INTEGER NOT NULL REFERENCES import_blocks,
  hash TEXT NOT NULL,
  UNIQUE (block_id, hash)
) STRICT;

-- Holds no text of its own. Words arrive folded and split, so the plainest tokenizer serves.
CREATE VIRTUAL TABLE search_index USING fts5 (terms, content = '', contentless_delete = 1, tokenize = 'ascii');
-- With the usual 1 MB, a large import or rebuild writes many small segments and then merges them.
INSERT INTO search_index (search_index, rank) VALUES ('hashsize', 33554432);
