// How long the banner takes to show, and what the app costs while it waits in the tray, with an erasure pending.

import { spawn, spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Profile, binary, freePort, run, tray, until, windowNamed } from "../app/support/system.mjs";
import { Window } from "../app/support/window.mjs";

const SECONDS = 60;
const LAUNCHES = 7;

function cooling(timesTheSample) {
  const profile = new Profile();
  profile.run("init", "--practice", "--sample", String(timesTheSample));
  profile.run("practice", "schedule", "journal", "--phrase", "erase journal");
  return profile;
}

/** `Window.open` would count the driver's own start, and wait for more of the page than the banner. */
async function millisecondsToBanner(profile) {
  const port = await freePort();
  const env = { ...process.env, TAURI_WEBVIEW_AUTOMATION: "true" };
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore" });
  const window = Object.assign(new Window(), { driver, profile, url: `http://127.0.0.1:${port}` });
  try {
    await until(() => fetch(`${window.url}/status`));
    const launch = { "webkitgtk:browserOptions": { binary, args: ["--profile", profile.folder] } };
    const start = performance.now();
    const { sessionId } = await window.send("/session", { capabilities: { alwaysMatch: launch } });
    window.url += `/session/${sessionId}`;
    const script = `const look = () => (document.querySelector("[data-banner]") ? arguments[0](true) : setTimeout(look, 5));
      look();`;
    await until(() => window.send("/execute/async", { script, args: [] }), "the banner shows");
    return performance.now() - start;
  } finally {
    await window.kill();
  }
}

const sample = cooling(1);
const profile = cooling(100);

let atOne = Infinity;
let atHundred = Infinity;
for (let launch = 0; launch < LAUNCHES; launch++) {
  atOne = Math.min(atOne, await millisecondsToBanner(sample));
  atHundred = Math.min(atHundred, await millisecondsToBanner(profile));
}
console.log("\n| Times the sample | 1 | 100 | Ratio |\n|---|---|---|---|");
console.log(
  `| Launch to the banner | ${atOne.toFixed(0)} ms | ${atHundred.toFixed(0)} ms | ${(atHundred / atOne).toFixed(2)} |`,
);

const children = (id) => spawnSync("pgrep", ["-P", id], { encoding: "utf8" }).stdout.split("\n").filter(Boolean);
const read = (id, file) => readFileSync(`/proc/${id}/${file}`, "utf8");
const sum = (values) => values.reduce((total, value) => total + value, 0);
function nanosecondsOf(id, task) {
  try {
    return Number(read(id, `task/${task}/schedstat`).split(" ")[0]);
  } catch (error) {
    if (!["ENOENT", "ESRCH"].includes(error.code)) throw error;
    return 0;
  }
}
/** Seconds on a core, by thread. A thread that ends between two readings is missed, so whole ticks are read too. */
const fine = (id) => sum(readdirSync(`/proc/${id}/task`).map((task) => nanosecondsOf(id, task))) / 1e9;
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
