/** The only file that talks to Tauri. A command that fails rejects with text that can be shown as it is. */

import { invoke } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import type * as T from "./types";

type None = Record<string, never>;
type Records = T.Page<T.StoredRecord>;

/** Each command's arguments and answer. */
interface Commands {
  overview: [None, T.Overview];
  take_route: [None, T.Route | null];
  choose_key_file: [None, string | null];
  create_profile: [{ practice: boolean; keyFile: string | null }, null];
  leave_practice: [None, null];
  start_fresh: [None, null];
  stop_waiting: [None, null];
  skip: [{ toTheEnd: boolean }, null];
  audit: [{ offset: number }, T.Page<T.AuditRow>];
  sign_in: [{ passphrase: string }, null];
  sign_out: [None, null];

  chat: [None, T.ChatMessage[]];
  ask: [{ text: string }, null];
  open_actions: [None, T.Action[]];
  decide: [{ id: number; approve: boolean }, null];
  specialists: [None, T.Specialist[]];
  pause: [{ id: string; paused: boolean }, null];
  sources: [None, T.Source[]];
  add_source: [{ folder: boolean }, null];
  remove_source: [{ id: number }, null];

  settings: [None, T.Settings];
  set_config: [{ key: string; value: string }, null];
  test_connection: [{ service: T.Service }, string];
  set_email: [{ address: string }, null];
  verify_email: [{ code: string }, null];
  set_passphrase: [{ current: string; next: string }, null];

  surfaces: [None, T.Surface[]];
  preview: [{ scope: T.Scope }, T.Preview];
  preview_months: [{ scope: T.Scope }, T.Month[]];
  preview_records: [{ scope: T.Scope; table: string; mentions: boolean; offset: number }, Records];
  confirm: [{ scope: T.Scope; seal: string; phrase: string }, T.Confirmed];
  proceed: [None, T.Confirmed];
  cancel_draft: [None, null];
  revert_offer: [None, T.RevertOffer];
  revert: [None, T.RevertOffer];
  receipts: [None, T.Receipt[]];
  save_receipt: [{ erasureId: number }, boolean];
  verify: [None, T.VerifyReport];
  blocks: [None, T.BlockView[]];
  lift_block: [{ id: number }, null];
  coops: [None, T.Coop[]];
  withdraw_reports: [{ ids: number[] }, null];

  list: [{ kind: T.Kind; offset: number }, Records];
  search: [{ text: string }, T.Hit[]];
  find_people: [{ text: string; offset: number }, Records];
  prospect: [{ id: number }, T.Prospect];
  prospect_summary: [{ id: number }, string[]];
  conversation: [{ id: number; offset: number }, Records];
  save_prospect: [{ form: T.ContactForm }, number];
  merge_people: [{ into: number; from: number }, null];
  split_person: [{ id: number; parts: T.PartId[] }, number];
  claim_handle: [{ id: number }, null];
  disown_handle: [{ id: number }, null];
  own_handles: [None, T.Part[]];
  entry_form: [{ kind: T.Kind; id: number | null }, T.EntryForm];
  save_entry: [{ form: T.EntryForm }, number];
  vault: [None, T.FileView[]];
  add_to_vault: [None, number];
  read_file: [{ file: T.StoredFile }, ArrayBuffer];
  save_file: [{ file: T.StoredFile; name: string }, boolean];

  choose_import: [{ folder: boolean }, string[]];
  import: [{ paths: string[]; options: T.ImportOptions; keep: boolean }, T.ImportSummary];
  export: [{ passphrase: string | null }, string | null];
  cancel_work: [None, null];
}

interface Events {
  changed: null;
  route: null;
  progress: T.WorkProgress;
  commit_step: string;
  "tauri://drag-drop": { paths: string[] };
}

export function call<C extends keyof Commands>(
  command: C,
  ...given: Commands[C][0] extends None ? [] : [Commands[C][0]]
): Promise<Commands[C][1]> {
  return invoke(command, given[0]);
}

export async function on<E extends keyof Events>(event: E, handle: (payload: Events[E]) => void): Promise<void> {
  await listen<Events[E]>(event, ({ payload }) => handle(payload));
}
