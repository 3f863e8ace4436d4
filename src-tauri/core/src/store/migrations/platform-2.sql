-- Conversations, and the evidence on who is who. No record is rewritten and nobody is moved, so a
-- pending erasure selects the rows that it did before.

-- `is_loose` marks one whose messages do not all say whom they are with.
CREATE TABLE conversations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint BLOB NOT NULL UNIQUE,
  surface TEXT NOT NULL,
  name TEXT,
  is_group INTEGER NOT NULL,
  is_loose INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX conversations_that_are_loose ON conversations (id) WHERE is_loose;

CREATE TABLE participants (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  conversation_id INTEGER NOT NULL REFERENCES conversations,
  handle_id INTEGER NOT NULL REFERENCES handles,
  UNIQUE (conversation_id, handle_id)
) STRICT;
CREATE INDEX participants_by_handle ON participants (handle_id);

-- `label` is a hash of the name, and stands in for it from then on.
CREATE TABLE erased_group_names (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  surface TEXT NOT NULL,
  label TEXT NOT NULL,
  UNIQUE (surface, label)
) STRICT;

-- Two handles that a source says are one person's.
CREATE TABLE ties (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  one_id INTEGER NOT NULL REFERENCES handles,
  other_id INTEGER NOT NULL REFERENCES handles,
  UNIQUE (one_id, other_id)
) STRICT;
CREATE INDEX ties_by_other ON ties (other_id);

-- Two prospects who the user says are different people.
CREATE TABLE kept_apart (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  one_id INTEGER NOT NULL REFERENCES prospects,
  other_id INTEGER NOT NULL REFERENCES prospects,
  UNIQUE (one_id, other_id)
) STRICT;
CREATE INDEX kept_apart_by_other ON kept_apart (other_id);

-- `with_id` is the other side, where only the conversation or the message that it answers can tell.
-- `reference` is what other messages call it, if that is not its fingerprint.
-- `sorted` is 0 for a message filed by identifier alone, which importing its source again puts right.
ALTER TABLE engagement_events ADD COLUMN conversation_id INTEGER REFERENCES conversations;
ALTER TABLE engagement_events ADD COLUMN with_id INTEGER REFERENCES handles;
ALTER TABLE engagement_events ADD COLUMN reference BLOB;
ALTER TABLE engagement_events ADD COLUMN answers BLOB;
ALTER TABLE engagement_events ADD COLUMN sorted INTEGER NOT NULL DEFAULT 0;
CREATE INDEX engagement_events_by_conversation ON engagement_events (conversation_id) WHERE conversation_id IS NOT NULL;
CREATE INDEX engagement_events_by_other_side ON engagement_events (with_id) WHERE with_id IS NOT NULL;

-- On an expression, so that only a query which asks for it gets it. With no statistics, the planner would
-- otherwise read a whole surface to find one person's messages there.
CREATE INDEX engagement_events_by_surface ON engagement_events (CAST(surface AS BLOB));

-- All that a scope asks of an audit row, in a quarter of the table's pages.
CREATE INDEX agent_actions_by_target ON agent_actions (target_kind, target_id, at);

-- A surface now has one handle for each name that an identifier is given with, and for each Reply-To,
-- which is `behalf_id`. `role` is 'nobody', 'relay' or 'form'. With no prospect and no role it is the user's.
-- `pinned` marks what the user placed herself. `was_of` is the prospect of whom she said "This is me".
-- `is_given` says that a sender gave the name, and `is_label` that it is from her address book. One or both hold.
ALTER TABLE handles ADD COLUMN role TEXT;
ALTER TABLE handles ADD COLUMN behalf_id INTEGER REFERENCES handles;
ALTER TABLE handles ADD COLUMN pinned INTEGER NOT NULL DEFAULT 0;
ALTER TABLE handles ADD COLUMN sorted INTEGER NOT NULL DEFAULT 0;
ALTER TABLE handles ADD COLUMN was_of INTEGER;
ALTER TABLE handles ADD COLUMN is_given INTEGER NOT NULL DEFAULT 1;
ALTER TABLE handles ADD COLUMN is_label INTEGER NOT NULL DEFAULT 0;
DROP INDEX handles_by_value;
CREATE INDEX handles_by_value ON handles (value, name, behalf_id);
CREATE INDEX handles_by_behalf ON handles (behalf_id) WHERE behalf_id IS NOT NULL;

ALTER TABLE contact_cards ADD COLUMN pinned INTEGER NOT NULL DEFAULT 0;

-- The row stays, with its cards, so that "This is me" can be undone. It is listed nowhere.
ALTER TABLE prospects ADD COLUMN is_her INTEGER NOT NULL DEFAULT 0;
CREATE INDEX prospects_who_are_her ON prospects (id) WHERE is_her;

-- The ids of the rows that a merge of hers moved, as JSON, so that it can be undone.
ALTER TABLE former_prospects ADD COLUMN moved TEXT;
CREATE INDEX former_prospects_by_fingerprint ON former_prospects (fingerprint);

-- A split left a note that points at someone who is still there, or who has since been merged into another.
INSERT OR IGNORE INTO kept_apart (one_id, other_id)
SELECT min(prospect_id, former_id), max(prospect_id, former_id) FROM former_prospects
WHERE former_id <> prospect_id AND former_id IN (SELECT id FROM prospects)
UNION
SELECT a.prospect_id, b.prospect_id FROM former_prospects a JOIN former_prospects b USING (former_id)
WHERE a.prospect_id < b.prospect_id;

-- A card could merge people too. The audit log says which merges were hers, and if one of its rows has
-- been redacted, any could be.
CREATE TEMP TABLE arranged AS
WITH merges AS MATERIALIZED (SELECT target_id FROM agent_actions WHERE action_type = 'people_merged')
SELECT one_id AS id FROM kept_apart
UNION
SELECT other_id FROM kept_apart
UNION
SELECT prospect_id FROM former_prospects
WHERE former_id <> prospect_id
  AND (prospect_id IN merges OR former_id IN merges OR EXISTS (SELECT 1 FROM merges WHERE target_id IS NULL));

UPDATE handles SET pinned = 1 WHERE card_id IS NULL AND prospect_id IN arranged;
UPDATE contact_cards SET pinned = 1 WHERE prospect_id IN arranged;
DROP TABLE arranged;

-- What she typed on someone's page stays with their cards or, if they have none, their first handle.
-- Cards with different names were joined by her too, if in a profile that this one was exported from.
UPDATE contact_cards SET pinned = 1
WHERE prospect_id IN (SELECT prospect_id FROM contact_cards GROUP BY 1 HAVING max(typed) OR count(DISTINCT name) > 1);
UPDATE handles SET pinned = 1 WHERE id IN (
  SELECT min(id) FROM handles
  WHERE card_id IS NULL AND prospect_id IN (SELECT prospect_id FROM contact_cards GROUP BY 1 HAVING min(typed))
  GROUP BY prospect_id
);

-- The text inside an attachment, under the attachment's own id. `reach` is `whole` if all of the file was
-- read, `media` if it is or holds something other than text, and `defeated` if a reader gave up on it.
CREATE TABLE attachment_texts (
  id INTEGER PRIMARY KEY REFERENCES attachments ON DELETE CASCADE,
  reach TEXT NOT NULL CHECK (reach IN ('whole', 'media', 'defeated')),
  body TEXT NOT NULL
) STRICT;
CREATE INDEX attachment_texts_defeated ON attachment_texts (id) WHERE reach = 'defeated';

-- What format 1 left to do: its index lacks some terms, and its attachments, up to this id, have not been read.
-- A new store has no row here yet, and so has nothing to do.
ALTER TABLE profile ADD COLUMN index_outdated INTEGER NOT NULL DEFAULT 0;
ALTER TABLE profile ADD COLUMN unread_through INTEGER NOT NULL DEFAULT 0;
UPDATE profile SET index_outdated = 1, unread_through = (SELECT coalesce(max(id), 0) FROM attachments);


-- The files that were imported or exported. No path is stored: `trail` is a keyed hash of each of its parts, and
-- the first `folder_depth` of those lead to the folder that the file is listed under. `stamp` tells whether it
-- is still the same file. `holdings` is JSON: by table, the ranges of ids whose rows it holds.
CREATE TABLE source_files (
  id INTEGER PRIMARY KEY,
  trail BLOB NOT NULL UNIQUE,
  folder_depth INTEGER NOT NULL,
  kind TEXT NOT NULL,
  stamp TEXT NOT NULL,
  at INTEGER NOT NULL,
  holdings TEXT NOT NULL
) STRICT;

-- Those that hold something erased, from the claim until the user ticks them off.
CREATE TABLE left_files (
  id INTEGER PRIMARY KEY,
  trail BLOB NOT NULL UNIQUE,
  folder_depth INTEGER NOT NULL,
  kind TEXT NOT NULL,
  stamp TEXT NOT NULL,
  at INTEGER NOT NULL,
  holds_more INTEGER NOT NULL,
  erasure_id INTEGER NOT NULL
) STRICT;

-- The rest of what is left for her to do, each as JSON.
CREATE TABLE left_chores (
  id INTEGER PRIMARY KEY,
  chore TEXT NOT NULL UNIQUE
) STRICT;
