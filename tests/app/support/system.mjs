// The built binary, and the desktop around it: notifications, tray, keychain and dialogs.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

assert.ok(process.env.DESKTOP_HOME, "These tests change the keychain and the screen. Run them in tests/tools/desktop.");

export const repository = fileURLToPath(new URL("../../..", import.meta.url));
export const binary =
  process.env.COCOTTE_BINARY ?? join(process.env.CARGO_TARGET_DIR ?? join(repository, "target"), "debug/cocotte");
export const home = process.env.DESKTOP_HOME;

/** How long a wait lasts before it fails. Nothing is timed against it. */
export const PATIENCE = Number(process.env.COCOTTE_PATIENCE_MS ?? 90_000);

export const run = (program, ...args) =>
  execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

/** Waits for `check` to give something truthy without throwing. */
export async function until(check, what = String(check)) {
  const limit = Date.now() + PATIENCE;
  for (;;) {
    let failure;
    try {
      const found = await check();
      if (found) return found;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > limit)
      throw new Error(`Never happened: ${typeof what === "string" ? what : await what()}`, { cause: failure });
    await sleep(60);
  }
}

export function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** A profile's folder, with a space in its path, and the commands that act on it. */
export class Profile {
  root = mkdtempSync(join(home, "my data "));
  folder = join(this.root, "profile");
  files = join(this.root, "files");

  static sample() {
    const profile = new Profile();
    profile.run("init", "--practice", "--sample", "1");
    return profile;
  }

  /** An empty practice profile with these records. */
  static holding(...items) {
    const profile = new Profile();
    profile.run("init", "--practice");
    profile.add(...items);
    return profile;
  }

  /** Takes a practice profile from the phrase to the receipt. */
  erase(scope, phrase) {
    this.run("practice", "schedule", scope, "--phrase", phrase);
    return this.json("practice", "skip", "31").receipt;
  }

  try(args, { env, input } = {}) {
    return spawnSync(binary, ["--profile", this.folder, ...args], {
      encoding: "utf8",
      input,
      env: { ...process.env, ...env },
    });
  }

  run(...args) {
    const { status, stdout, stderr } = this.try(args);
    assert.equal(status, 0, `${args.join(" ")}: ${stdout}${stderr}`);
    return stdout;
  }

  json(...args) {
    return JSON.parse(this.run("--json", ...args));
  }

  /** The ids of the processes that were started on it. */
  get processes() {
    return spawnSync("pgrep", ["-f", "--", `--profile ${this.folder}`], { encoding: "utf8" })
      .stdout.split("\n")
      .filter(Boolean);
  }

  async kill() {
    if (!this.processes.length) return;
    spawnSync("kill", ["-KILL", ...this.processes]);
    await until(() => !this.processes.length && !windowNamed("Cocotte"));
  }

  /** Starts the app with no driver. It is killed when the test ends. */
  launch(test, args = [], env = {}) {
    spawn(binary, ["--profile", this.folder, ...args], { env: { ...process.env, ...env }, stdio: "ignore" });
    test.after(() => this.kill());
  }

  get status() {
    return this.json("status");
  }

  search(text) {
    return this.json("search", text).hits.map((hit) => hit.text);
  }

  file(name, content) {
    const path = join(this.files, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  add(...items) {
    return this.json("import", this.file("records.jsonl", items.map((item) => JSON.stringify(item)).join("\n")));
  }
}

/** Every database key in the keychain. */
export function keychainKeys() {
  const { stdout } = spawnSync("secret-tool", ["search", "--all", "service", "cocotte"], { encoding: "utf8" });
  return [...stdout.matchAll(/^secret = ([0-9a-f]{64})$/gm)].map((match) => match[1]);
}

/** The distinct matches of `pattern` under `folder`, as stored or decrypted with any of `keys`. */
export function residue(pattern, keys, folder) {
  const tool = join(repository, "tests/tools/residue.py");
  return run("/usr/bin/python3", tool, pattern, folder, ...keys.flatMap((key) => ["--key", key]))
    .split("\n")
    .filter(Boolean);
}

export const bus = (...args) => JSON.parse(run("busctl", "--user", "--json=short", ...args) || "{}").data;

export const notifications = {
  count: () => Number(run("dunstctl", "count", "displayed")) + Number(run("dunstctl", "count", "waiting")),
  click: () => run("dunstctl", "action", "0"),
  /** A reminder stands until it is closed, so one that a test leaves would be counted by the next. */
  clear: () => void run("dunstctl", "close-all"),
  /** Closes them all, and gives the latest as "title: body". */
  latest() {
    this.clear();
    const [last] = JSON.parse(run("dunstctl", "history")).data[0].sort((a, b) => b.timestamp.data - a.timestamp.data);
    return last && `${last.summary.data}: ${last.body.data}`;
  },
};

export const tray = {
  item() {
    const watcher = "org.kde.StatusNotifierWatcher";
    const [, name, path] = /^([^/]+)(.*)$/.exec(
      bus("get-property", watcher, "/StatusNotifierWatcher", watcher, "RegisteredStatusNotifierItems").at(-1),
    );
    const object = path || "/org/ayatana/NotificationItem/tray_icon_tray_app_cocotte";
    return { name, get: (property) => bus("get-property", name, object, "org.kde.StatusNotifierItem", property) };
  },
  call(...args) {
    const item = this.item();
    return bus("call", "--", item.name, item.get("Menu"), "com.canonical.dbusmenu", ...args);
  },
  entries() {
    const [, [, , children]] = this.call("GetLayout", "iias", "0", "-1", "0");
    return children
      .map(({ data: [id, properties] }) => ({ id, label: properties.label?.data }))
      .filter((entry) => entry.label);
  },
  labels() {
    return this.entries().map((entry) => entry.label);
  },
  find(label) {
    return until(() => this.entries().find((entry) => entry.label === label), `the tray shows ${label}`);
  },
  /** Throws if the entry's menu has been replaced. */
  press({ id }) {
    this.call("Event", "isvu", String(id), "clicked", "s", "", "0");
  },
  async click(label) {
    // A change of state replaces the menu, and a panel then reads it again.
    await until(async () => (this.press(await this.find(label)), true), `a click on ${label} in the tray`);
  },
};

/** The id of a visible window with exactly this title. */
export function windowNamed(title) {
  return spawnSync("xdotool", ["search", "--onlyvisible", "--name", `^${title}$`], { encoding: "utf8" }).stdout.split(
    "\n",
  )[0];
}

export async function answerFileDialog(title, path) {
  const dialog = await until(() => windowNamed(title), `the dialog ${title}`);
  // A dialog that has only just appeared can drop keys, so the path is typed again until it closes.
  await until(async () => {
    run("xdotool", "windowactivate", "--sync", dialog, "sleep", "0.5", "key", "ctrl+l", "ctrl+a");
    run("xdotool", "type", "--delay", "15", path);
    run("xdotool", "sleep", "0.5", "key", "Return");
    for (let n = 0; n < 30 && windowNamed(title); n++) await sleep(100);
    return !windowNamed(title);
  });
}
