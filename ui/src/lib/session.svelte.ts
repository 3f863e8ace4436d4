/** What the whole window shares: how the profile stands, and which screen is showing. */

import { tick } from "svelte";
import { call, on } from "./backend";
import type {
  ContactForm,
  Countdown,
  EntryForm,
  Kind,
  Open,
  Overview,
  RevertNotice,
  Route,
  WorkProgress,
} from "./types";

export type Screen = "chat" | "library" | "vault" | "coops" | "audit" | "settings" | "erase";
export type Pane = "privacy" | "general" | "email" | "check" | "advanced";
/** A form that she has open. */
export type Unsaved = { entry: EntryForm } | { contact: ContactForm };

const NOT_YET_KNOWN: Overview & { screen: "unavailable" } = {
  screen: "unavailable",
  error: "",
  countdown: null,
  practice: false,
  reminder: null,
  restored: null,
  revert_warning: null,
  practice_ended: false,
  refusals: { full_disk_access: "", would_change_scope: "" },
};

function isPractice(overview: Overview): boolean {
  return overview.screen === "open" ? overview.status.practice : "practice" in overview && overview.practice;
}

class Session {
  overview = $state.raw<Overview>(NOT_YET_KNOWN);
  /** False until the first overview has come. Only the banner is drawn before that. */
  isKnown = $state(false);
  /** That of her real data, while she practises beside it. */
  realCountdown = $state.raw<Countdown | null>(null);
  /** Moves whenever the store may have changed. */
  revision = $state(0);
  screen = $state<Screen>("chat");
  pane = $state<Pane>("privacy");
  shelf = $state<Kind>("prospect");
  /** The search box is wanted, and has yet to take the focus. */
  finding = $state(false);
  readingGuide = $state(false);
  reverting = $state(false);
  /** A revert from before this sign-in. */
  unseenRevert = $state.raw<RevertNotice | null>(null);
  /** How an import or export ended, if the window locked while it ran. */
  unseenOutcome = $state("");
  /** The files of the import that is open, if one is. */
  importing = $state.raw<string[] | null>(null);
  progress = $state.raw<WorkProgress | null>(null);
  commitSteps = $state(0);
  /** It outlasts a lock, off the page. A new record is in no scope, so its form outlasts a commit too. */
  unsaved: Unsaved | undefined;
  /** What she has typed in chat and not sent. It outlasts a lock too, but no commit. */
  unsent = $state("");
  /** The new profile exists before its sample is in it, and is not shown until then. */
  settingUp = false;
  #asked = 0;
  #lastReading = Promise.resolve();
  #lastErasure: number | null = null;

  get open(): Open | null {
    return this.overview.screen === "open" ? this.overview : null;
  }

  get countdown(): Countdown | null {
    return this.open?.status ?? ("countdown" in this.overview ? this.overview.countdown : null);
  }

  get practice(): boolean {
    return isPractice(this.overview);
  }

  async start(): Promise<void> {
    await Promise.all([
      on("changed", () => void this.refresh()),
      on("route", () => void this.#follow()),
      on("progress", (progress) => (this.progress = progress)),
      on("commit_step", () => (this.commitSteps += 1)),
      on("tauri://drag-drop", ({ paths }) => {
        if (this.open && !this.importing?.length && paths.length) this.importing = paths;
      }),
    ]);
    this.overview = { ...NOT_YET_KNOWN, countdown: await call("banner") };
    void this.refresh().then(() => this.#follow());
  }

  /** An answer that a later one overtakes is dropped, so this waits for the last. */
  async refresh(): Promise<void> {
    this.#lastReading = this.#read();
    let awaited: Promise<void> | undefined;
    while (awaited !== this.#lastReading) {
      awaited = this.#lastReading;
      await awaited;
    }
  }

  async #read(): Promise<void> {
    const asked = ++this.#asked;
    // The overview gives the cause if the real profile cannot be read.
    const [overview, real] = await Promise.all([call("overview"), call("real_profile").catch(() => null)]);
    if (overview.practice_ended) {
      this.#startOver();
      await tick();
      await call("note_practice_ended");
      return this.refresh();
    }
    if (this.settingUp || (asked < this.#asked && this.isKnown)) return;
    if (this.isKnown && isPractice(overview) !== this.practice) this.#startOver();
    // After a restart or a sign-in, a confirmed phrase still waits at the coop reminder.
    if (overview.screen === "open" && overview.draft && !this.open) this.screen = "erase";
    if (overview.screen === "open" && !this.open) void this.#lookForRevert();
    if (overview.screen !== "open") {
      this.importing = null;
      this.unseenRevert = null;
    }
    if (overview.screen !== "committing") this.commitSteps = 0;
    this.overview = overview;
    this.realCountdown = real?.countdown ?? null;
    this.#dropWhatWasErased(overview);
    this.isKnown = true;
    this.revision += 1;
  }

  go(screen: Screen, pane: Pane = "privacy"): void {
    this.screen = screen;
    this.pane = pane;
    this.reverting = false;
  }

  browse(shelf: Kind): void {
    this.shelf = shelf;
    this.go("library");
  }

  /** Runs a command after which the window shows another profile, from its first screen. */
  async switchProfile(command: "begin_practice" | "leave_practice" | "start_fresh"): Promise<void> {
    await call(command);
    this.#startOver();
    await this.refresh();
  }

  /** Nothing that was begun in one profile may go on in another. Practice also ends by itself, for a real reminder. */
  #startOver(): void {
    this.unsaved = undefined;
    this.unsent = "";
    this.importing = null;
    this.unseenRevert = null;
    this.unseenOutcome = "";
    this.screen = "chat";
  }

  #dropWhatWasErased(overview: Overview): void {
    const lastErasure = overview.screen === "open" ? overview.last_erasure : this.#lastErasure;
    const hasErased = lastErasure !== this.#lastErasure || this.countdown?.state === "partial";
    this.#lastErasure = lastErasure;
    const form = this.unsaved && ("entry" in this.unsaved ? this.unsaved.entry : this.unsaved.contact);
    const isAllGone = this.countdown?.state === "erased" || overview.screen === "first_run";
    if (isAllGone || (hasErased && form?.id !== null)) this.unsaved = undefined;
    if (isAllGone || hasErased) {
      this.unseenOutcome = "";
      this.unsent = "";
    }
  }

  async #lookForRevert(): Promise<void> {
    // If it cannot be read it stays unseen, and the next sign-in asks again.
    this.unseenRevert = await call("unseen_revert").catch(() => null);
  }

  async #follow(): Promise<void> {
    const route = await call("take_route");
    if (route) this.take(route);
  }

  take(route: Route): void {
    if (route === "revert") this.reverting = true;
    if (route === "help") this.readingGuide = true;
    // A menu works behind a drawer too, and must not take away what she is writing.
    if (!this.open || this.unsaved) return;
    if (route === "settings") this.go("settings");
    if (route === "import") this.importing ??= [];
    if (route === "find") {
      this.go("library");
      this.finding = true;
    }
  }
}

export const session = new Session();
