// Drives the real window through WebKitWebDriver, as she would: by the words on the screen.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PATIENCE, binary, freePort, repository, run, until, windowNamed } from "./system.mjs";

const AXE = readFileSync(join(repository, "node_modules/axe-core/axe.min.js"), "utf8");
/** In the page: the drawer on top, or the whole body. */
const TOP = `const top = [...document.querySelectorAll("dialog")].at(-1) ?? document.body;`;
/** In the page: brings an element into view, and says if it can be pressed. What is still loading could move it. */
const READY = `const [it] = arguments;
  it.scrollIntoView({ block: "center" });
  return !it.disabled && [...top.querySelectorAll("[data-loading]")].every((busy) => busy.contains(it));`;
/** In the page: lets the next click reach this element alone, and notes whether it did. */
const AIM = `const [it] = arguments;
  window.aim?.stop.abort();
  const aim = (window.aim = { hit: false, stop: new AbortController() });
  addEventListener("click", (event) => {
    aim.stop.abort();
    aim.hit = [it, ...(it.labels ?? [])].some((target) => target.contains(event.target));
    if (aim.hit) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }, { capture: true, signal: aim.stop.signal });`;
const HAS_MISSED = `window.aim?.stop.abort(); return window.aim?.hit === false;`;
/** Longer than the desktop's time for a double click, whose second half the window ignores. */
const BETWEEN_CLICKS_MS = 600;

export class Window {
  /** It is killed when the test ends. */
  static async open(test, profile, env = {}, program = binary) {
    const [window, port] = [new Window(), await freePort()];
    const options = {
      env: { ...process.env, ...env, TAURI_WEBVIEW_AUTOMATION: "true" },
      stdio: "ignore",
    };
    window.driver = spawn("WebKitWebDriver", [`--port=${port}`], options);
    window.profile = profile;
    test.after(() => window.kill());
    window.url = `http://127.0.0.1:${port}`;
    await until(() => fetch(`${window.url}/status`));
    const launch = { "webkitgtk:browserOptions": { binary: program, args: ["--profile", profile.folder] } };
    window.url += `/session/${(await window.send("/session", { capabilities: { alwaysMatch: launch } })).sessionId}`;
    await until(() => window.script(`return !!document.querySelector("main")`));
    return window;
  }

  async kill() {
    this.driver.kill("SIGKILL");
    await this.profile.kill();
  }

  async send(path, body) {
    const response = await fetch(this.url + path, {
      method: "POST",
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }

  script(script, ...args) {
    return this.send("/execute/sync", { script: TOP + script, args });
  }

  text() {
    return this.script("return top.innerText");
  }

  texts(selector) {
    return this.script("return [...top.querySelectorAll(arguments[0])].map((it) => it.innerText.trim())", selector);
  }

  see(text) {
    return until(
      async () => (await this.text()).includes(text),
      async () => `seeing "${text}" in:\n${await this.text()}`,
    );
  }

  gone(text) {
    return until(
      async () => !(await this.script("return document.body.textContent")).includes(text),
      async () => `"${text}" going from:\n${await this.text()}`,
    );
  }

  /** The button or label whose first line is `label`, or the element that a CSS selector names. */
  find(label) {
    const script = `const [label] = arguments;
      if (/^[#[]/.test(label)) return top.querySelector(label);
      const says = (it) => (it.ariaLabel || it.title || it.innerText.trim().split("\\n")[0].trim()) === label;
      const found = [...top.querySelectorAll("button, label, input, select")].find(says);
      return found?.control ?? found;`;
    return this.script(script, label);
  }

  async enabled(label) {
    return this.script("return !arguments[0].disabled", await this.find(label));
  }

  /** Tries `act` on the element, once that is ready, until it says that it is done. */
  async #whenReady(what, label, act) {
    await until(
      async () => {
        const element = await this.find(label);
        return (await this.script(READY, element)) && act(element);
      },
      async () => `${what} "${label}" in:\n${await this.text()}`,
    );
  }

  async #sendTo(element, action, body = {}) {
    await this.send(`/element/${Object.values(element)[0]}/${action}`, body);
    return true;
  }

  /** WebDriver clicks where the element was a moment ago, and reports no miss if the page has moved since. */
  async #hit(element) {
    await this.script(AIM, element);
    await this.#sendTo(element, "click");
    // A page that is gone was closed by the click.
    const hasMissed = await this.script(HAS_MISSED).catch(() => false);
    if (hasMissed) await sleep(BETWEEN_CLICKS_MS);
    return !hasMissed;
  }

  async click(...labels) {
    for (const label of labels) await this.#whenReady("a click on", label, (element) => this.#hit(element));
  }

  async type(label, text) {
    await this.#whenReady("clearing", label, (element) => this.#sendTo(element, "clear"));
    await this.#whenReady("typing in", label, (element) => this.#sendTo(element, "value", { text }));
  }

  /** For a date or a menu, whose own pop-up WebDriver cannot reach. */
  async pick(label, value) {
    const script = `const [it, value] = arguments; it.value = value;
      for (const name of ["input", "change"]) it.dispatchEvent(new Event(name, { bubbles: true }));`;
    await this.script(script, await until(() => this.find(label)), value);
  }

  /** Real input from the X server, such as `key Tab`. */
  xdotool(...args) {
    run("xdotool", "windowactivate", "--sync", windowNamed("Cocotte"), ...args);
  }

  focused() {
    return this.script(
      `const it = document.activeElement; return it.tagName + " " + (it.innerText || it.value || it.id).trim()`,
    );
  }

  /** From Settings to the typed phrase. `choose` picks the scope. */
  async toPhrase(choose) {
    await this.click("Settings", "Erase account or data");
    await choose();
    await this.click("Continue");
    await this.see("will drop:");
    await this.click("Continue");
    await this.see("to confirm.");
  }

  async scheduleJournal() {
    await this.toPhrase(() => this.click("Journal entries"));
    await this.type("#phrase", "erase journal");
    await this.click("Confirm");
    await this.see("Erasure scheduled · 30 days · revert");
  }

  /** Fails on an accessibility violation or on sideways scrolling. With COCOTTE_SHOTS set, saves a picture there. */
  async inspect(name) {
    await until(() => this.script(`return !document.querySelector("[data-loading], progress")`), `${name} loads`);
    await this.inspectAsItIs(name);
  }

  /** The same, for a screen that is still at work. */
  async inspectAsItIs(name) {
    if (!(await this.script("return !!window.axe"))) await this.send("/execute/sync", { script: AXE, args: [] });
    const script = `axe.run().then((all) => arguments[0](all.violations.map((it) => it.id + ": " + it.nodes.map((node) => node.html).join(" | "))))`;
    const violations = await this.send("/execute/async", { script, args: [] });
    if (process.env.COCOTTE_SHOTS) {
      mkdirSync(process.env.COCOTTE_SHOTS, { recursive: true });
      // Some buttons wait a moment before they can be pressed.
      await sleep(700);
      // WebDriver's own screenshot never returns without compositing.
      run("import", "-window", windowNamed("Cocotte"), join(process.env.COCOTTE_SHOTS, `${name}.png`));
    }
    assert.deepEqual(violations, [], name);
    const wide = `return [...document.querySelectorAll("html, main, [data-scroller], dialog .page")].some((it) => it.scrollWidth > it.clientWidth + 1)`;
    assert.equal(await this.script(wide), false, `${name} scrolls sideways`);
    // axe-core passes over text that has the very colour of its background.
    const hidden = `return [...top.querySelectorAll("[data-banner] button")].some((it) => getComputedStyle(it).color !== getComputedStyle(it.parentNode).color)`;
    assert.equal(await this.script(hidden), false, `${name} hides the banner's link`);
    const cutOff = `return [...document.querySelectorAll("[data-foot] button")].some((it) => it.getBoundingClientRect().bottom > innerHeight)`;
    assert.equal(await this.script(cutOff), false, `${name} has a button out of view`);
  }
}
