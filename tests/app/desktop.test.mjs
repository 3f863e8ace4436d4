// Staying alive: the tray, the system's scheduler, one instance, and what happens when parts of the desktop are missing.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Profile, bus, home, notifications, run, tray, until, windowNamed } from "./support/system.mjs";
import { Window } from "./support/window.mjs";

beforeEach(notifications.clear);

const entry = { kind: "journal_entry", text: "entry" };
const BANNER = "Erasure scheduled · 30 days · revert";

function entries() {
  const folders = ["autostart", "systemd/user"].map((folder) => join(home, ".config", folder)).filter(existsSync);
  return folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
}

/** A time zone in which it turned 09:00 a second ago. */
function justPastNine() {
  const west = (Math.floor(Date.now() / 1000) - 1 - 9 * 3600) % 86400;
  const [sign, offset] = west > 43200 ? ["-", 86400 - west] : ["+", west];
  return `ZZZ${sign}${new Date(offset * 1000).toISOString().slice(11, 19)}`;
}

const closeWindow = () => run("xdotool", "windowactivate", "--sync", windowNamed("Cocotte"), "key", "alt+F4");
const webviews = (profile) =>
  spawnSync("pgrep", ["-P", profile.processes[0], "WebKitWebProces"], { encoding: "utf8" }).stdout;

function cooling() {
  const profile = Profile.holding(entry);
  profile.run("practice", "schedule", "journal", "--phrase", "erase journal");
  return profile;
}

test("after the app is killed, the command in its scheduler entry delivers the reminder, and a revert removes the entries", async (t) => {
  const profile = new Profile();
  profile.run("init");
  profile.add(entry);
  const window = await Window.open(t, profile);
  await window.scheduleJournal();
  await until(() => entries().length === 3);
  await window.kill();
  for (let n = 0; n < 3; n++) assert.equal(profile.json("tick").receipt, null);
  assert.equal(profile.status.state, "cooling_off");

  const [service, timer] = [".service", ".timer"].map((ending) => entries().find((file) => file.endsWith(ending)));
  const verified = spawnSync("systemd-analyze", ["--user", "verify", service, timer], { encoding: "utf8" });
  assert.deepEqual([verified.status, verified.stderr], [0, ""]);
  // The colon is systemd's mark for taking the words as they stand.
  const command = /^ExecStart=(.*)$/m.exec(readFileSync(service, "utf8"))[1].replace('":', '"');
  await sleep(2500);
  spawn("sh", ["-c", `exec ${command}`], { env: { ...process.env, TZ: justPastNine() }, stdio: "ignore" });
  await until(() => notifications.count() === 1);
  assert.equal(windowNamed("Cocotte"), "");

  // A click on a reminder from before a restart still opens the window.
  await profile.kill();
  profile.launch(t, ["--background"], { TZ: justPastNine() });
  await until(() => tray.labels().includes("Revert now") && notifications.count() === 1);
  notifications.click();
  await until(() => windowNamed("Cocotte"));
  assert.match(notifications.latest(), /^Cocotte: Erasure in \d+ days. Tap to revert or review.$/);

  await tray.click("Quit");
  await until(() => windowNamed("An erasure is scheduled"), "quitting is explained");
  await tray.click("Revert now");
  await until(() => entries().length === 0 && profile.status.state === "idle");
});

test("closing the window leaves the tray and no webview, a second launch brings it back, and practice installs nothing", async (t) => {
  const profile = cooling();
  profile.launch(t);
  await until(() => windowNamed("Cocotte") && tray.labels().includes(BANNER) && webviews(profile));
  closeWindow();
  await until(() => !windowNamed("Cocotte") && !webviews(profile));
  assert.deepEqual(
    [tray.labels(), entries()],
    [["Practice profile", BANNER, "Revert now", "Open Cocotte", "Quit"], []],
  );

  profile.run();
  await until(() => windowNamed("Cocotte"));
  assert.equal(profile.processes.length, 1);
  closeWindow();
  await until(() => !windowNamed("Cocotte"));
  await tray.click(BANNER);
  await until(() => windowNamed("Cocotte"));
  await tray.click("Quit");
  await until(() => profile.processes.length === 0);
});

test("waking long after the deadline opens the revert screen with the last call", async (t) => {
  const profile = cooling();
  // Only the clock moves: the running app is the first to see that the erasure is due.
  const manifest = join(profile.folder, "profile.json");
  const stored = JSON.parse(readFileSync(manifest, "utf8"));
  for (const field of ["ahead_ms", "asleep_ms"]) stored.practice[field] += 45 * 86_400_000;
  profile.file("../profile/profile.json", JSON.stringify(stored));
  const window = await Window.open(t, profile);
  await window.see("Erasure is due. It starts in one hour unless you revert.");
  await window.see("Revert erasure.");
  await until(() => /It starts in one hour/.test(notifications.latest()));
  await window.inspect("last-call");
  await window.click("Revert");
  await window.see("Nothing was erased.");
  assert.deepEqual(profile.search("entry"), ["entry"]);
});

test("a commit that is held up or cannot finish shows why, and finishes once the cause is gone", async (t) => {
  const profile = cooling();
  // A folder stands where the new store must be written.
  profile.file("../profile/platform.db.next/in-the-way", "");
  const window = await Window.open(t, profile);
  await window.click("Skip to the end", "Settings");
  await window.see("Erasure incomplete · retrying");
  await window.see("platform.db.next");
  await until(() => tray.labels().includes("Erasure incomplete · retrying") && !tray.labels().includes("Revert now"));
  await window.inspect("partial");
  assert.match(profile.try(["receipt"]).stderr, /no receipt/);
  run("rm", "-r", join(profile.folder, "platform.db.next"));
  await window.click("Skip a day");
  await window.see("1 journal entry dropped.");
});

const stop = (name) =>
  process.kill(
    bus("call", "org.freedesktop.DBus", "/", "org.freedesktop.DBus", "GetConnectionUnixProcessID", "s", name)[0],
  );

// From here on, parts of the desktop are gone.
test("with no tray host the window stays while an erasure is pending", async (t) => {
  stop("org.kde.StatusNotifierWatcher");
  const profile = cooling();
  profile.launch(t, ["--background"]);
  const window = await until(() => windowNamed("Cocotte"));
  closeWindow();
  await until(() => !windowNamed("Cocotte"));
  assert.equal(run("xdotool", "getwindowname", window), "Cocotte\n");
});

test("when notifications fail it says so on the confirm screen and beside the banner, and reminds in the window", async (t) => {
  const profile = new Profile();
  profile.run("init", "--practice", "--key-file", join(profile.root, "keys"));
  profile.add(entry);
  const window = await Window.open(t, profile, { DBUS_SESSION_BUS_ADDRESS: `unix:path=${profile.root}/no-bus` });
  await window.toPhrase(() => window.click("Journal entries"));
  await window.see("Notifications are not working. Start a notification service");
  await window.type("#phrase", "erase journal");
  await window.click("Confirm");
  await window.see(BANNER);
  await window.click("Skip a day");
  await window.see("Erasure in 29 days. Tap to revert or review.");
  await window.see("Notifications are not working.");
  await window.inspect("no-notifications");
});
