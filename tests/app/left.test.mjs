// What is left to do, in the real window with the desktop's own Trash.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Profile, home } from "./support/system.mjs";
import { Window } from "./support/window.mjs";

test("an imported file is only named during cooling-off, and goes to the Trash from the receipt", async (t) => {
  const profile = Profile.holding({ kind: "post", surface: "x", text: "It stays." });
  const content = JSON.stringify({ kind: "journal_entry", text: "It goes." });
  const diary = profile.file("my diary.jsonl", content);
  profile.run("import", diary);
  const window = await Window.open(t, profile);
  await window.scheduleJournal();
  await window.click("Settings");
  await window.see(diary);
  assert.equal(await window.find("Move to Trash"), null);
  await window.inspect("left-to-do-cooling-off");

  await window.click("Skip to the end");
  await window.see("Move to Trash");
  const receipt = (await window.texts("[data-receipt]"))[0];
  assert.match(receipt, /dropped\.[^]*What is left to do[^]*my diary\.jsonl[^]*Older backups[^]*What was checked/);
  assert.doesNotMatch(receipt, /records\.jsonl|No record in an erased scope/);
  await window.inspect("left-to-do");

  await window.click("Move to Trash");
  // While the file is being moved, the list can show both it and the Trash.
  await window.gone("Move to Trash");
  await window.see("Empty the Trash");
  assert.equal(existsSync(diary), false);
  assert.equal(readFileSync(join(home, ".local/share/Trash/files/my diary.jsonl"), "utf8"), content);

  await window.click("Tick off");
  await window.gone("Empty the Trash");
  await window.click("Tick off");
  await window.see("Nothing that Cocotte knows of.");
});
