// The erasure flow in the real window, with a real keychain, notification server and tray host.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Profile, answerFileDialog, notifications, run, tray, until, windowNamed } from "./support/system.mjs";
import { Window } from "./support/window.mjs";

beforeEach(notifications.clear);

const card = (name, email) => `BEGIN:VCARD\r\nVERSION:3.0\r\nFN:${name}\r\nEMAIL:${email}\r\nEND:VCARD\r\n`;
const letter = (from, to, text) =>
  `From ${from} Mon Apr  1 12:00:00 2024\nFrom: ${from}\nTo: ${to}\nDate: Mon, 1 Apr 2024 12:00:00 +0000\nSubject: Hello\n\n${text}\n\n`;

test("a prospect is imported, scheduled, reverted from the tray, scheduled again and erased", async (t) => {
  const profile = new Profile();
  profile.run("init", "--practice");
  const window = await Window.open(t, profile);

  await window.click("Import files", "Choose files");
  await answerFileDialog(
    "Choose what to import",
    profile.file("people.vcf", card("Ned Quill", "ned@example.com") + card("Ada Stays", "ada@example.com")),
  );
  await window.see("New: 2 prospects.");
  assert.equal(profile.status.counts.prospects, 0, "the summary comes before anything is saved");
  await window.click("Save to my library");
  await window.see("Imported");
  await window.click("Close", "Import…", "Choose files");
  const mail = [
    ["NED@example.com", "me@example.com", "ned one"],
    ["me@example.com", "ned@example.com", "ned two"],
    ["ada@example.com", "me@example.com", "ada one"],
  ];
  await answerFileDialog(
    "Choose what to import",
    profile.file("inbox.mbox", mail.map((parts) => letter(...parts)).join("")),
  );
  await window.click("me@example.com");
  await window.see("New: 3 messages.");
  await window.click("Save to my library");
  await window.see("Imported");
  await window.click("Close");
  const before = profile.status.counts;
  assert.deepEqual([before.prospects, before.messages], [2, 3]);

  async function schedule() {
    await window.click("Settings", "Erase account or data");
    assert.equal(await window.enabled("Continue"), false, "nothing is preselected");
    await window.click("A specific prospect", "Ned Quill", "Continue");
    await window.see("Erasing Ned Quill will drop:");
    assert.deepEqual((await window.texts("[data-count]")).slice(0, 2), ["1 prospect", "2 messages"]);
    await window.click("Continue");
    await window.type("#phrase", "erase prospect");
    await until(() => window.enabled("Confirm"));
    for (const slip of ["Erase prospect", "erase prospect "]) {
      await window.type("#phrase", slip);
      assert.equal(await window.enabled("Confirm"), false, JSON.stringify(slip));
    }
    await window.type("#phrase", "erase prospect");
    await window.click("Confirm");
    await window.see("Reports you filed in coops stay published.");
    assert.equal(profile.status.state, "idle");
    await window.click("Proceed anyway");
    await window.see("Erasure scheduled · 30 days · revert");
    await until(() => tray.labels().includes("Erasure scheduled · 30 days · revert"));
  }

  await schedule();
  const icon = () =>
    readFileSync(`${tray.item().get("IconThemePath")}/${tray.item().get("IconName")}.png`).toString("base64");
  const thirty = await until(icon);
  await window.click("Skip a day");
  await window.see("Erasure scheduled · 29 days · revert");
  await until(() => tray.labels().includes("Erasure scheduled · 29 days · revert") && icon() !== thirty);
  await until(() => notifications.count() === 1);
  notifications.click();
  await window.see("Your data stays. 1 day reverted with 29 days remaining.");
  assert.equal(notifications.latest(), "Cocotte · Practice: Erasure in 29 days. Tap to revert or review.");
  await window.click("Hold");
  assert.equal(profile.status.state, "cooling_off");

  // She has the menu open as the count changes.
  const revertNow = await tray.find("Revert now");
  await window.click("Skip a day");
  await tray.find("Erasure scheduled · 28 days · revert");
  await until(() => notifications.count() === 1);
  tray.press(revertNow);
  await window.gone("Erasure scheduled ·");
  await until(() => tray.labels().includes("Erasure reverted. Nothing was erased."));
  await until(() => notifications.latest() === "Cocotte · Practice: Erasure reverted. Nothing was erased.");
  assert.deepEqual([profile.status.state, profile.status.counts.messages], ["idle", 3]);

  await schedule();
  await window.click("Skip to the end");
  await window.see("1 prospect, 2 messages dropped.");
  assert.deepEqual([profile.search("ned"), profile.search("ada").length], [[], 2]);
  await window.click("Prospects");
  await window.see("Ada Stays");
  assert.ok(!(await window.text()).includes("Ned"));
  assert.equal(profile.json("verify").passed, true);
});

function keyboardOf(window) {
  async function tabTo(target) {
    for (let n = 0; !(await window.focused()).startsWith(target); n++) {
      assert.ok(n < 80, `Tab never reaches ${target}`);
      window.xdotool("key", "Tab", "sleep", "0.05");
    }
  }
  async function holdEnter(target, heading) {
    await tabTo(target);
    window.xdotool("keydown", "Return", "sleep", "2", "keyup", "Return");
    await until(async () => (await window.focused()).endsWith(heading), `the focus is on ${heading}`);
  }
  return { tabTo, holdEnter };
}

test("the keyboard alone leads from the first run to a receipt", async (t) => {
  const profile = new Profile();
  const window = await Window.open(t, profile);
  const { tabTo, holdEnter } = keyboardOf(window);
  await window.see("Welcome to Cocotte");
  await tabTo("BUTTON Practise on sample data");
  window.xdotool("key", "Return");
  await window.see("4,891");
  await holdEnter("BUTTON Settings", "H1 Settings");
  await holdEnter("BUTTON Erase account or data", "H1 Erase data.");
  await tabTo("INPUT account");
  window.xdotool("key", "space", "Down", "Down", "Down", "Down");
  await holdEnter("BUTTON Continue", "will drop:");
  await holdEnter("BUTTON Continue", "INPUT phrase");
  window.xdotool("type", "erase journal");
  await until(() => window.enabled("Confirm"));
  await holdEnter("BUTTON Confirm", "H1 Settings");
  await tabTo("BUTTON Skip to the end");
  window.xdotool("key", "Return");
  await window.see("392 journal entries dropped");
});

test("the whole flow works by keyboard, and a held Enter or a double click confirms nothing", async (t) => {
  const profile = Profile.sample();
  const window = await Window.open(t, profile);
  const { tabTo, holdEnter } = keyboardOf(window);
  await holdEnter("BUTTON Settings", "H1 Settings");
  await holdEnter("BUTTON Erase account or data", "H1 Erase data.");
  await tabTo("INPUT account");
  window.xdotool("key", "space");
  await holdEnter("BUTTON Continue", "H1 Erasing your entire account will drop:");
  await holdEnter("BUTTON Continue", "INPUT phrase");
  window.xdotool("type", "erase my account");
  await until(() => window.enabled("Confirm"));
  await holdEnter("BUTTON Confirm", "H1 Reports you filed in coops stay published.");
  assert.equal(profile.status.state, "idle");

  // The second click of a double click, landing where the final button has just appeared.
  await until(() => window.enabled("Proceed anyway"));
  await window.script(
    `arguments[0].dispatchEvent(new MouseEvent("click", { bubbles: true, detail: 2 }))`,
    await window.find("Proceed anyway"),
  );
  await sleep(500);
  assert.equal(profile.status.state, "idle");

  await holdEnter("BUTTON Proceed anyway", "H1 Settings");
  assert.equal(profile.status.state, "cooling_off");
  await holdEnter("BUTTON Revert…", "H2 Revert erasure.");
  assert.equal(profile.status.state, "cooling_off");
  await holdEnter("BUTTON Revert", "H2 Erasure reverted.");
  assert.equal(profile.status.state, "idle");
});

test("a real double click on Confirm does not pass the coop reminder", async (t) => {
  const profile = Profile.sample();
  const window = await Window.open(t, profile);
  await window.toPhrase(() => window.click("Entire account"));
  await window.type("#phrase", "erase my account");
  await until(() => window.enabled("Confirm"));
  // The menu bar lies between the top of the window and the page.
  const [x, y] = await window.script(
    "const it = arguments[0].getBoundingClientRect(); return [it.x + 20, it.y + 10 + arguments[1] - innerHeight]",
    await window.find("Confirm"),
    Number(run("xdotool", "getwindowgeometry", "--shell", windowNamed("Cocotte")).match(/HEIGHT=(\d+)/)[1]),
  );
  window.xdotool(
    "getactivewindow",
    "mousemove",
    "--window",
    "%1",
    `${x | 0}`,
    `${y | 0}`,
    "click",
    "--repeat",
    "2",
    "--delay",
    "250",
    "1",
  );
  await window.see("Reports you filed in coops stay published.");
  await sleep(1000);
  assert.equal(profile.status.state, "idle");
});

test("the coop detour and a restart both return to the coop reminder", async (t) => {
  const profile = Profile.sample();
  let window = await Window.open(t, profile);
  await window.toPhrase(() => window.click("Entire account"));
  await window.type("#phrase", "erase my account");
  await window.click("Confirm", "Withdraw coop reports first", "Withdraw", "Request withdrawal");
  await window.see("Withdrawal requested");
  await window.click("Back to the erasure");
  await window.see("Reports you filed in coops stay published.");

  await window.kill();
  window = await Window.open(t, profile);
  await window.see("Proceeding starts the 30 days for your entire account.");
  await window.click("Proceed anyway");
  await window.see("Erasure scheduled · 30 days · revert");
});

test("signing out and in shows the banner on first paint, locks the commands and reverts nothing", async (t) => {
  const profile = Profile.sample();
  let window = await Window.open(t, profile);
  await window.scheduleJournal();
  await window.click("General");
  await window.type("[name=next]", "open sesame");
  await window.type("[name=again]", "open sesame");
  await window.click("Set the passphrase");
  await window.see("The passphrase is set.");
  assert.equal(profile.try(["search", "tour"]).status, 0);
  await window.click("Lock");
  await window.see("Sign in");
  assert.match(profile.try(["search", "tour"]).stderr, /signed out/);
  assert.equal(profile.try(["export", profile.file("x", "") + ".zip", "--no-encrypt"]).status, 1);
  assert.equal(profile.try(["ask", "help"], { env: { COCOTTE_PASSPHRASE: "wrong" } }).status, 1);
  assert.equal(profile.try(["ask", "help"], { env: { COCOTTE_PASSPHRASE: "open sesame" } }).status, 0);
  const direct = `__TAURI_INTERNALS__.invoke("list", { kind: "prospect", offset: 0 }).then(arguments[0], arguments[0])`;
  assert.equal(await window.send("/execute/async", { script: direct, args: [] }), "Sign in first.");

  await window.kill();
  window = await Window.open(t, profile);
  // Read at once, with no waiting: opening returns as soon as a screen has been drawn.
  assert.deepEqual(await window.texts("[data-banner], h1"), ["Erasure scheduled · 30 days · revert", "Sign in"]);
  await window.click("Skip a day");
  await until(() => notifications.count() === 1);
  await window.type("Passphrase", "wrong");
  await window.click("Sign in");
  await window.see("That is not the passphrase.");
  await window.type("Passphrase", "open sesame");
  await window.click("Sign in");
  await window.see("Audit log");
  assert.equal((await window.texts("[data-banner]"))[0], "Erasure scheduled · 29 days · revert");

  await window.click("Lock", "revert", "Revert");
  await window.see("Nothing was erased.");
  assert.equal(profile.status.state, "idle");
  await until(() => notifications.count() === 0, "the revert takes the delivered reminder down");
  assert.equal(notifications.latest(), "Cocotte · Practice: Erasure reverted. Nothing was erased.");
  await window.click("Close");
  await window.type("Passphrase", "open sesame");
  await window.click("Sign in");
  await window.see("was reverted. It erased nothing.");
  await window.click("Dismiss");
  await window.gone("was reverted. It erased nothing.");
});

test("quiet hours hold back a notice and never the reminder, and a skipped action makes no noise", async (t) => {
  const profile = Profile.sample();
  const submit = () => profile.try(["action", "submit", "writer", "draft", "--summary", "Draft a reply"]);
  profile.run("config", "set", "quiet.hours", "08:00-20:00");
  submit();
  const window = await Window.open(t, profile);
  await window.see("writer asks for your approval");
  await window.click("Skip a day");
  await until(() => window.enabled("Skip a day"));
  assert.equal(notifications.count(), 0);
  profile.run("config", "set", "quiet.hours", "");
  await window.click("Skip a day");
  await until(() => notifications.latest() === "Cocotte · Practice: An action is waiting for your approval.");

  await window.click("Approve");
  await until(() => profile.json("action", "claim", "writer").action);
  await window.scheduleJournal();
  assert.equal(submit().stderr, "Skipped — erasure scheduled.\n");
  await window.click("Skip a day");
  await until(() => window.enabled("Skip a day"));
  assert.equal(notifications.count(), 1);
  assert.match(notifications.latest(), /Erasure in 29 days/);
  profile.run("config", "set", "quiet.hours", "08:00-20:00");
  await window.click("Skip a day");
  await until(() => /Erasure in 28 days/.test(notifications.latest()));
});
