// Keys in a real Secret Service.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { Profile, bus, keychainKeys, residue, run } from "./support/system.mjs";

const entry = { kind: "journal_entry", text: "qzkeychainmarker" };
const post = { kind: "post", surface: "x", text: "qzsurvivingmarker" };

function copyOf(profile) {
  const copy = new Profile();
  cpSync(profile.folder, copy.folder, { recursive: true });
  return copy;
}

test("a copy from before the commit cannot be read with any key that the keychain holds after it", () => {
  const profile = Profile.holding(entry, post);
  const [copy, before] = [copyOf(profile), keychainKeys()];
  assert.equal(residue("qz[a-z]+marker", before, copy.folder).length, 2);
  assert.deepEqual(copy.search("qzkeychainmarker"), [entry.text]);

  assert.match(profile.erase("journal", "erase journal").checked.at(-1), /old keys are gone from the system keychain/);
  assert.equal(keychainKeys().length, before.length);
  assert.deepEqual(residue("qz[a-z]+marker", keychainKeys(), copy.folder), []);
  assert.match(copy.try(["status"]).stderr, /from before an erasure/);
  assert.deepEqual(residue("qz[a-z]+marker", [...before, ...keychainKeys()], profile.folder), [post.text]);
});

test("a commit in a practice profile, or in a copy of a real one, leaves the real one able to open", () => {
  const real = new Profile();
  real.run("init");
  real.add(entry);
  const original = Profile.holding(entry);
  assert.ok(Profile.holding(entry).erase("account", "erase my account"));
  assert.match(copyOf(original).erase("account", "erase my account").beyond_reach.join(), /Its keys were left alone/);
  assert.deepEqual([real.search(entry.text), original.search(entry.text)], [[entry.text], [entry.text]]);
});

// Last, since nothing here can answer the keychain's prompt to unlock it again.
test("with the keychain locked the reminder arrives, nothing is dropped and revert works", () => {
  const profile = Profile.holding(entry);
  profile.run("practice", "schedule", "journal", "--phrase", "erase journal");
  const secrets = ["call", "org.freedesktop.secrets", "/org/freedesktop/secrets", "org.freedesktop.Secret.Service"];
  bus(...secrets, "Lock", "ao", "1", "/org/freedesktop/secrets/collection/login");
  // With no display the prompt cannot be shown, which is the same to us as a prompt that she cancels.
  run("dbus-update-activation-environment", "DISPLAY=");

  assert.match(profile.try(["status"]).stderr, /locked/);
  const skipped = profile.try(["practice", "skip", "31"]);
  assert.equal(skipped.status, 1);
  assert.match(skipped.stdout, /Erasure in 29 days[^]*Erasure tomorrow/);
  assert.match(skipped.stderr, /Erasure scheduled · today · revert\n.*locked/);
  assert.match(profile.run("revert"), /Erasure reverted/);
});
