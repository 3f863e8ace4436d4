// At the desk: the lock, the menu bar, the window's place, and practice beside real data.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, test } from "node:test";
import { Profile, bus, keychainKeys, notifications, run, tray, until, windowNamed } from "./support/system.mjs";
import { Window } from "./support/window.mjs";

beforeEach(notifications.clear);

const entry = { kind: "journal_entry", text: "qzprivate words" };
const BANNER = "Erasure scheduled · 30 days · revert";
const PASSPHRASE = "open sesame";
/** The tests play logind's part on the desktop's own bus. */
const OWN_SYSTEM_BUS = { DBUS_SYSTEM_BUS_ADDRESS: process.env.DBUS_SESSION_BUS_ADDRESS };

/** Rejects with the command's error. */
async function call(window, command, given = {}) {
  const script = `const [command, given, done] = arguments;
    __TAURI_INTERNALS__.invoke(command, given).then((answer) => done({ answer }), (error) => done({ error }))`;
  const { answer, error } = await window.send("/execute/async", { script, args: [command, given] });
  if (error) throw new Error(error);
  return answer;
}

const screen = async (window) => (await call(window, "overview")).screen;
const press = (keys) => run("xdotool", "windowactivate", "--sync", windowNamed("Cocotte"), "key", keys);
const children = (profile) => spawnSync("pgrep", ["-P", profile.processes[0]], { encoding: "utf8" }).stdout;

function cooling() {
  const profile = Profile.holding(entry);
  profile.run("practice", "schedule", "journal", "--phrase", "erase journal");
  return profile;
}

function real() {
  const profile = new Profile();
  profile.run("init");
  profile.add(entry);
  return profile;
}

async function withPassphrase(t, profile) {
  const window = await Window.open(t, profile, OWN_SYSTEM_BUS);
  await call(window, "set_passphrase", { current: "", next: PASSPHRASE });
  return window;
}

async function scheduleJournal(window) {
  const scope = { kind: "journal" };
  const { seal } = await call(window, "preview", { scope });
  assert.deepEqual(await call(window, "confirm", { scope, seal, phrase: "erase journal" }), { next: "scheduled" });
}

/** A time zone in which it turns 09:00 so many seconds from now. */
function nineIn(seconds) {
  const west = (Math.floor(Date.now() / 1000) + seconds - 9 * 3600) % 86400;
  const sign = west > 43200 ? "-" : "+";
  const offset = west > 43200 ? 86400 - west : west;
  return `ZZZ${sign}${new Date(offset * 1000).toISOString().slice(11, 19)}`;
}

function practices() {
  const runtime = join(process.env.XDG_RUNTIME_DIR, "cocotte");
  const parents = readdirSync(runtime).filter((name) => name.endsWith(".practice"));
  return parents.flatMap((name) => readdirSync(join(runtime, name)));
}

test("the tray, the shortcut, sleep and the screen saver each lock the window, and the banner and revert go on", async (t) => {
  const profile = cooling();
  const window = await withPassphrase(t, profile);
  const ways = {
    tray: () => tray.click("Lock"),
    shortcut: () => press("ctrl+l"),
    sleep: () =>
      bus("emit", "/org/freedesktop/login1", "org.freedesktop.login1.Manager", "PrepareForSleep", "b", "true"),
    "screen saver": () => bus("emit", "/org/gnome/ScreenSaver", "org.gnome.ScreenSaver", "ActiveChanged", "b", "true"),
  };
  for (const [way, lock] of Object.entries(ways)) {
    await call(window, "sign_in", { passphrase: PASSPHRASE });
    await call(window, "ask", { text: "qzprivate" });
    await window.send("/refresh", {});
    await window.see("qzprivate");
    await lock();
    await until(async () => (await screen(window)) === "signed_out", `the ${way} locks`);
    await window.see("Sign in");
    await window.gone("qzprivate");
    await until(() => !tray.labels().includes("Lock"));
  }
  await assert.rejects(call(window, "search", { text: "qzprivate" }), /Sign in first/);
  await assert.rejects(call(window, "set_lock_after", { minutes: 0 }), /Sign in first/);
  assert.match(profile.try(["search", "qzprivate"]).stderr, /signed out/);
  assert.equal((await call(window, "banner")).banner, BANNER);
  await window.see(BANNER);
  await call(window, "revert");
  assert.equal(profile.status.state, "idle");
});

test("the window locks by itself after the time that she chose", async (t) => {
  const window = await withPassphrase(t, Profile.holding(entry));
  const desk = await call(window, "desk");
  assert.deepEqual([desk.lock_after_minutes, desk.hide_from_capture, desk.can_hide_from_capture], [5, true, false]);
  assert.match(desk.capture_note, /Linux gives Cocotte no way/);
  await assert.rejects(call(window, "set_lock_after", { minutes: 7 }), /locks after 1, 2, 5/);
  await call(window, "set_lock_after", { minutes: 1 });
  await call(window, "note_activity");
  assert.equal(await screen(window), "open");
  await window.see("Sign in");
  await call(window, "sign_in", { passphrase: PASSPHRASE });
  assert.equal((await call(window, "desk")).lock_after_minutes, 1);
});

test("with no passphrase the tray offers no lock, and the shortcut says that the window is not locked", async (t) => {
  const window = await Window.open(t, Profile.holding(entry));
  await tray.find("Quit");
  assert.ok(!tray.labels().includes("Lock"));
  press("ctrl+l");
  await until(() => windowNamed("The window is not locked"));
  assert.equal(await screen(window), "open");
});

test("the banner needs no database", async (t) => {
  const profile = cooling();
  profile.file("../profile/platform.db", "not a database, and long enough to be taken for a damaged one");
  const window = await Window.open(t, profile);
  assert.equal(await screen(window), "unavailable");
  assert.equal((await call(window, "banner")).banner, BANNER);
});

test("a closed window leaves only the tray's own process, and opens again at its size and place", async (t) => {
  const profile = cooling();
  const geometry = () => run("xdotool", "getwindowgeometry", windowNamed("Cocotte")).replace(/^Window.*/, "");
  profile.launch(t);
  const first = await until(() => children(profile) && windowNamed("Cocotte"));
  run("xdotool", "windowsize", "--sync", first, "800", "600", "windowmove", "--sync", first, "150", "120");
  const left = geometry();
  assert.match(left, /800x600/);
  const [id] = profile.processes;
  press("ctrl+w");
  await until(() => readFileSync(`/proc/${id}/cmdline`, "utf8").includes("--background") && !children(profile));
  await tray.find(BANNER);
  assert.deepEqual([profile.processes, windowNamed("Cocotte")], [[id], ""]);

  await tray.click("Open Cocotte");
  await until(() => geometry() === left, geometry);
  await tray.click("Revert now");
  await until(() => profile.status.state === "idle");
});

test("practice beside real data changes none of it, and the real countdown keeps its tray and its reminder", async (t) => {
  const profile = real();
  let window = await Window.open(t, profile);
  await scheduleJournal(window);
  await window.kill();
  const keys = keychainKeys().sort();
  window = await Window.open(t, profile, { TZ: nineIn(10) });
  assert.equal(await call(window, "real_profile"), null);
  await call(window, "begin_practice");
  assert.equal((await call(window, "overview")).status.practice, true);
  assert.deepEqual(await call(window, "search", { text: "qzprivate" }), []);
  await assert.rejects(call(window, "set_passphrase", { current: "", next: "x" }), /Leave practice/);

  await scheduleJournal(window);
  await call(window, "skip", { toTheEnd: true });
  assert.equal((await call(window, "receipts")).length, 1);
  const { countdown } = await call(window, "real_profile");
  assert.equal(countdown.state, "cooling_off");
  await tray.find(countdown.banner);
  // Saving a setting brings the next tick forward.
  await until(async () => (await call(window, "set_config", { key: "quiet.hours", value: "" }), notifications.count()));
  assert.match(notifications.latest(), /^Cocotte: Erasure in \d+ days/);

  await call(window, "leave_practice");
  const { status } = await call(window, "overview");
  assert.deepEqual([status.practice, status.state], [false, "cooling_off"]);
  assert.deepEqual([profile.search("qzprivate"), keychainKeys().sort()], [[entry.text], keys]);
  await until(() => practices().length === 0);

  await call(window, "begin_practice");
  await tray.click("Revert now");
  await until(() => profile.status.state === "idle");
  await window.kill();
  assert.equal(practices().length, 1);
  profile.launch(t, ["--background"]);
  await until(() => practices().length === 0, "a practice that a crash left is removed");
});

test("the real passphrase locks a practice too, and she can still leave it", async (t) => {
  const profile = real();
  const window = await withPassphrase(t, profile);
  await call(window, "begin_practice");
  await tray.click("Lock");
  await window.see("Sign in");
  await call(window, "leave_practice");
  assert.deepEqual([await screen(window), await call(window, "real_profile")], ["signed_out", null]);
  await assert.rejects(call(window, "begin_practice"), /Sign in first/);
  assert.ok(existsSync(join(profile.folder, "platform.db")));
});

test("the menu bar's shortcuts lead to Settings, the search box, an import and the guide", async (t) => {
  const profile = Profile.holding(entry);
  const window = await Window.open(t, profile);
  press("ctrl+comma");
  await window.see("Privacy & data");
  press("ctrl+f");
  const isInBox = async () =>
    window.script("return document.activeElement === arguments[0]", await window.find("Search everything"));
  await until(isInBox, "the search box has the focus");
  const drawer = () => window.script(`return document.querySelector("dialog")?.innerText ?? ""`);
  press("F1");
  await until(async () => (await drawer()).includes("Guide"));
  press("Escape");
  await until(async () => !(await drawer()));
  press("ctrl+i");
  await until(async () => (await drawer()).includes("Import"));
  assert.equal(profile.status.state, "idle");
});

test("Settings changes the idle time, and starts a practice that shows the real countdown and leads to its revert", async (t) => {
  const profile = real();
  const window = await withPassphrase(t, profile);
  await window.scheduleJournal();
  await window.click("General");
  await until(() => window.enabled("Lock after"));
  await window.pick("Lock after", "15");
  await until(async () => (await call(window, "desk")).lock_after_minutes === 15);

  await window.click("Practise on sample data");
  await window.see(`Your real data: ${BANNER}`);
  await window.see("4,891");
  await window.inspect("practice-beside-real");
  await window.click("Settings", "General", "Leave practice…", "Leave practice");
  await window.gone("Your real data");
  assert.deepEqual(profile.search("qzprivate"), [entry.text]);

  await window.click("Settings", "General", "Practise on sample data", "[data-real-banner] button", "Revert");
  await window.see("Nothing was erased.");
  assert.equal(profile.status.state, "idle");
});

test("a window that has not heard that practice has ended cannot reach the real records", async (t) => {
  const profile = real();
  const window = await Window.open(t, profile);
  await scheduleJournal(window);
  await call(window, "begin_practice");
  await window.see("4,891");
  await window.script("__TAURI_INTERNALS__.callbacks.clear()");
  profile.run("cocotte://revert");
  await until(async () => (await call(window, "overview")).practice_ended);
  await assert.rejects(call(window, "search", { text: "qzprivate" }), /The practice has ended/);
  await call(window, "note_practice_ended");
  assert.equal((await call(window, "search", { text: "qzprivate" })).length, 1);
});

test("when practice ends by itself, neither its form nor its revert stays over the real data", async (t) => {
  const profile = real();
  const window = await Window.open(t, profile);
  await window.scheduleJournal();
  await window.click("General", "Practise on sample data");
  await window.see("4,891");
  await window.click("Journal", "[aria-posinset='1'] button", "Edit");
  await window.type("Entry", "typed in practice");
  profile.run("cocotte://revert");
  await window.gone("Your real data");
  await window.click("Hold");
  await until(() => window.script(`return !document.querySelector("dialog")`), "no drawer is left");

  await window.click("Settings", "General", "Practise on sample data");
  await window.see("4,891");
  await window.scheduleJournal();
  await window.click("[data-real-banner] ~ .banner button", "Revert");
  await window.see("Nothing was erased.");
  profile.run("cocotte://revert");
  await window.see("with 30 days remaining.");
  assert.equal(profile.status.state, "cooling_off");
});

test("a locked window holds no record, and what she was writing is there again after it", async (t) => {
  const profile = real();
  const window = await withPassphrase(t, profile);
  await window.type("Ask", "qzprivate and not sent");
  await window.click("Journal", "[aria-posinset='1'] button", "Edit");
  await window.type("Entry", "qzprivate and half written");
  press("ctrl+l");
  await window.see("Sign in");
  assert.doesNotMatch(await window.script("return document.documentElement.outerHTML"), /qzprivate/);
  assert.deepEqual(await window.texts("textarea"), []);

  await window.type("Passphrase", PASSPHRASE);
  await window.click("Sign in", "Save");
  await until(() => profile.search("qzprivate").join() === "qzprivate and half written");
  await window.click("Chat", "Send");
  await window.see("qzprivate and not sent");
});
