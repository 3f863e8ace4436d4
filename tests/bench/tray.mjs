// What the app costs while it waits in the tray, on 100 times the sample with an erasure pending.

import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Profile, run, tray, until, windowNamed } from "../app/support/system.mjs";

const SECONDS = 60;
const profile = new Profile();
profile.run("init", "--practice", "--sample", "100");
profile.run("practice", "schedule", "journal", "--phrase", "erase journal");

const children = (id) => spawnSync("pgrep", ["-P", id], { encoding: "utf8" }).stdout.split("\n").filter(Boolean);
const read = (id, file) => readFileSync(`/proc/${id}/${file}`, "utf8");
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** Nanoseconds on a core, by thread. A thread that ends between two readings is missed, so whole ticks are read too. */
const fine = (id) =>
  sum(readdirSync(`/proc/${id}/task`).map((task) => Number(read(id, `task/${task}/schedstat`).split(" ")[0]))) / 1e9;
const coarse = (id) => sum(read(id, "stat").split(") ")[1].split(" ").slice(11, 15).map(Number)) / 100;

console.log("\n| In the tray | Share of a core | Memory (PSS) | Webview content processes |\n|---|---|---|---|");
for (const [name, args] of [
  ["Started with `--background`", ["--background"]],
  ["After its window was closed", []],
]) {
  profile.launch({ after() {} }, args);
  await until(() => tray.labels().includes("Revert now"));
  if (!args.length) {
    const window = await until(() => windowNamed("Cocotte"));
    await sleep(5000);
    run("xdotool", "windowactivate", "--sync", window, "key", "alt+F4");
  }
  await sleep(15_000);
  const all = [profile.processes[0], ...children(profile.processes[0])];
  const used = () => [fine, coarse].map((measure) => sum(all.map(measure)));
  const before = used();
  await sleep(SECONDS * 1000);
  const share = (100 * Math.max(...used().map((now, n) => now - before[n]))) / SECONDS;
  const memory = sum(all.map((id) => Number(/^Pss:\s+(\d+)/m.exec(read(id, "smaps_rollup"))[1]))) / 1000;
  console.log(
    `| ${name} | ${share.toFixed(3)}% | ${memory.toFixed(0)} MB | ${all.filter((id) => read(id, "comm").startsWith("WebKitWeb")).length} |`,
  );
  await profile.kill();
}
