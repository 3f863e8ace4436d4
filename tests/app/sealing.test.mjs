// Sealing, the recovery code and recovery, in the real window with a real keychain.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Profile, home, run, until } from "./support/system.mjs";
import { Window } from "./support/window.mjs";

const entry = { kind: "journal_entry", text: "qzjournalmarker" };
const post = { kind: "post", surface: "x", text: "qzpostmarker" };
const NOTICE = "Print your new recovery code.";
const NOT_HELD = /no longer holds the code/;
const DEVICE_FOLDER = join(home, ".local/state/cocotte/device");

function deviceSecrets() {
  const names = existsSync(DEVICE_FOLDER) ? readdirSync(DEVICE_FOLDER) : [];
  return names.filter((name) => /\.\d+-/.test(name));
}

function keychainEntries() {
  const { stdout, stderr } = spawnSync("secret-tool", ["search", "--all", "service", "cocotte"], { encoding: "utf8" });
  return [...(stdout + stderr).matchAll(/^attribute\.username = (.*\/sealed\/.*)$/gm)].map((match) => match[1]);
}

/** A sealed practice profile, its code, and a way to lose each of its two secrets. */
function sealed() {
  const profile = Profile.holding(entry, post);
  const others = [...deviceSecrets(), ...keychainEntries()];
  const code = profile.json("backups", "seal").recovery_code;
  const secret = deviceSecrets().find((name) => !others.includes(name));
  const username = keychainEntries().find((name) => !others.includes(name));
  const lose = {
    "device secret": () => rmSync(join(DEVICE_FOLDER, secret)),
    "keychain entry": () => run("secret-tool", "clear", "service", "cocotte", "username", username),
  };
  return { profile, code, lose };
}

/** A command's answer, or its refusal. */
function invoke(window, command, given = {}) {
  const script = `__TAURI_INTERNALS__.invoke(arguments[0], arguments[1]).then(arguments[2], arguments[2])`;
  return window.send("/execute/async", { script, args: [command, given] });
}

async function shownCode(window) {
  await window.see("Print this or write it down.");
  return (await window.texts("code")).join("-");
}

async function typeBack(window, code) {
  await window.see("Type these groups");
  for (const label of await window.texts("label")) {
    await window.type(label, code.split("-")[Number(/\d/.exec(label)) - 1].toLowerCase());
  }
}

/** From the code on screen to its confirmation. Gives the code. */
async function confirmShownCode(window, button, outcome) {
  const code = await shownCode(window);
  await window.click("I have it on paper");
  await typeBack(window, code);
  await window.click(button);
  await window.see(outcome);
  await window.click("Close");
  return code;
}

/** Presses Print, and gives the text that the print styles leave on the page. */
async function printed(window) {
  await window.script(`window.print = () => {
    const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
    const forPrint = rules.filter((rule) => rule.media?.mediaText === "print");
    for (const rule of forPrint) rule.media.mediaText = "all";
    window.onPaper = document.body.innerText;
    for (const rule of forPrint) rule.media.mediaText = "print";
  }`);
  await window.click("Print");
  return (await until(() => window.script("return window.onPaper"))).trim();
}

async function setPassphrase(window) {
  await window.click("Settings", "General");
  await window.type("[name=next]", "open sesame");
  await window.type("[name=again]", "open sesame");
  await window.click("Set the passphrase");
  await window.see("The passphrase is set.");
}

test("the first run offers sealing, and seals only once the code has been typed back", async (t) => {
  const profile = new Profile();
  const window = await Window.open(t, profile);
  await window.click("Use my own data");
  await window.see("nobody can open your backups");
  await window.see("We recommend sealing");
  await window.inspect("seal-offer");

  await window.click("Seal my backups");
  const abandoned = await shownCode(window);
  await window.click("Close");
  await until(async () => NOT_HELD.test(await invoke(window, "seal", { typed: "" })), "the code is dropped");
  assert.equal(profile.status.sealed, false);

  await window.click("Seal my backups");
  const code = await shownCode(window);
  assert.notEqual(code, abandoned);
  await window.inspect("seal-sheet");
  const paper = await printed(window);
  assert.match(paper, /^Cocotte recovery code\s+Profile: profile\s+Made: [^]*asks you to destroy it\.$/);
  assert.ok(paper.includes(code));
  const elsewhere = "return JSON.stringify([location.href, document.title, localStorage, sessionStorage])";
  assert.ok(!(await window.script(elsewhere)).includes(code.slice(0, 4)));

  await window.click("I have it on paper");
  await typeBack(window, abandoned);
  await window.gone(code);
  assert.deepEqual(await window.texts("code"), []);
  await window.click("Confirm and seal");
  await window.see("That is not what the sheet says.");
  await window.inspect("seal-type-back");
  assert.equal(profile.status.sealed, false);

  await window.click("Back to the code");
  assert.equal(await confirmShownCode(window, "Confirm and seal", "Earlier backups are as they were"), code);
  await window.gone("Seal your backups?");
  assert.equal(profile.status.sealed, true);
  assert.equal(profile.json("backups", "code").recovery_code, code);
});

test("she can decline, seal later in Settings, see the code again and unseal", async (t) => {
  const profile = new Profile();
  const window = await Window.open(t, profile);
  await window.click("Use my own data", "Not now");
  await window.gone("Seal your backups?");
  await window.click("Settings");
  await window.see("Your backups are not sealed");
  await window.inspect("backups-not-sealed");
  await window.click("Seal my backups");
  const code = await confirmShownCode(window, "Confirm and seal", "The profile is sealed.");
  await window.see("Your backups are sealed");
  await window.inspect("backups-sealed");

  await window.click("Show the recovery code");
  assert.equal(await shownCode(window), code);
  await window.click("Close", "Unseal…");
  await window.see("Unseal your backups?");
  await window.inspect("unseal-question");
  await window.click("Keep them sealed");
  assert.equal(profile.status.sealed, true);

  await window.click("Unseal…", "Unseal");
  await window.see("Earlier backups are as they were");
  await window.inspect("unsealed");
  await window.click("Close");
  await window.see("Keep the sheet made");
  assert.equal(profile.status.sealed, false);
});

test("a profile with a key file is told why it cannot be sealed", async (t) => {
  const profile = new Profile();
  profile.run("init", "--key-file", join(profile.root, "keys"));
  const window = await Window.open(t, profile);
  await window.click("Settings");
  await window.see("Sealing needs the system keychain.");
  assert.equal(await window.find("Seal my backups"), null);
});

test("a commit asks for the new code until it is confirmed, and for the old sheet only after a fresh backup", async (t) => {
  const { profile, code } = sealed();
  const window = await Window.open(t, profile);
  await window.scheduleJournal();
  await window.click("Skip to the end");
  await window.see(NOTICE);
  await window.inspect("new-code-notice");
  await window.click("Show the new code");
  const next = await shownCode(window);
  assert.notEqual(next, code);
  await window.click("Close", "Prospects");
  await window.see(NOTICE);

  await window.click("Show the new code");
  assert.equal(await confirmShownCode(window, "Confirm the code", "keep the old sheet until then"), next);
  await window.gone(NOTICE);
  await window.click("Settings");
  await window.see("Keep the sheet made");
  assert.equal(await window.find("I have destroyed it"), null);
  await window.inspect("earlier-code-kept");
  await window.click("I have made a fresh backup");
  await window.see("Destroy the sheet made");
  await window.inspect("earlier-code-to-destroy");

  profile.run("practice", "schedule", "account", "--phrase", "erase my account");
  await window.see("Keep the sheet made");
  assert.equal(await window.find("I have destroyed it"), null);
  await window.inspect("earlier-code-cooling-off");
  profile.run("revert");
  await window.click("I have destroyed it");
  await window.gone("Earlier recovery codes");
});

test("an erased account asks for its sheet to be destroyed, and a fresh start asks again with a new code", async (t) => {
  const { profile, code } = sealed();
  profile.erase("account", "erase my account");
  const window = await Window.open(t, profile);
  await window.see("Destroy the sheet made");
  await window.gone(NOTICE);
  await window.inspect("erased-with-a-sheet");
  await window.click("Start fresh", "Seal my backups");
  assert.notEqual(await confirmShownCode(window, "Confirm and seal", "The profile is sealed."), code);
  assert.equal(profile.status.sealed, true);
});

test("signing out takes the code off the screen and out of memory, and the commands are refused", async (t) => {
  const { profile, code } = sealed();
  const window = await Window.open(t, profile);
  await setPassphrase(window);
  await until(() => window.find("Lock"));
  await window.click("Privacy & data", "Show the recovery code");
  await shownCode(window);
  // The drawer covers the button.
  await window.script(`[...document.querySelectorAll("nav button")].find((it) => it.title === "Lock").click()`);
  await window.gone(code);
  const reading = ["backups", "begin_seal", "show_code", "hide_code"];
  for (const command of [...reading, "seal", "confirm_code", "unseal", "note_fresh_backup", "forget_earlier_code"]) {
    assert.equal(await invoke(window, command, { typed: "", id: "" }), "Sign in first.", command);
  }
  await window.type("Passphrase", "open sesame");
  await window.click("Sign in");
  await window.see("Your backups are sealed");
  assert.match(await invoke(window, "confirm_code", { typed: "" }), NOT_HELD);
});

for (const secret of ["device secret", "keychain entry"]) {
  test(`with no ${secret} the window asks for the code, says what is wrong with one, and can still revert`, async (t) => {
    const another = sealed().code;
    const { profile, code, lose } = sealed();
    profile.run("practice", "schedule", "journal", "--phrase", "erase journal");
    lose[secret]();
    const window = await Window.open(t, profile);
    await window.see("Type your recovery code.");
    await window.see("Erasure scheduled · 30 days · revert");
    await window.inspect(`recovery-${secret.replace(" ", "-")}`);
    await window.click("revert", "Revert");
    await window.see("Nothing was erased.");
    await window.click("Close");

    const stored = () => [
      readFileSync(join(profile.folder, "sealing.json")),
      deviceSecrets(),
      keychainEntries().sort(),
    ];
    const before = stored();
    for (const [typed, refusal] of [
      [code.slice(1), "That recovery code is mistyped"],
      [another, "That is the wrong recovery code"],
    ]) {
      await window.type("Recovery code", typed);
      await window.click("Recover");
      await window.see(refusal);
      assert.deepEqual(stored(), before);
    }

    await window.type("Recovery code", code.toLowerCase().replaceAll("-", " "));
    await window.click("Recover");
    await window.see("Whatever was erased since this backup was made is back.");
    await window.inspect("recovered");
    await window.click("Continue", "Settings");
    await window.see("Your backups are sealed");
    assert.equal(profile.status.state, "idle");
    assert.deepEqual(profile.search(entry.text), [entry.text]);
  });
}
