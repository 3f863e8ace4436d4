/**
 * `<erasure-banner state='…'>`: the banner for the web companion. `state` is the JSON that stands in
 * `erasure:state:<user_id>`. The element fetches nothing, and cannot be dismissed.
 */
class ErasureBanner extends HTMLElement {
  static observedAttributes = ["state"];
  #root = this.attachShadow({ mode: "open" });

  /**
   * @param {string} _name
   * @param {string | null} _old
   * @param {string | null} json
   * @returns {void}
   */
  attributeChangedCallback(_name, _old, json) {
    /** @type {{ banner?: unknown, state?: unknown, practice?: unknown } | null} */
    let published;
    try {
      published = JSON.parse(json ?? "null");
    } catch {
      // A damaged state is no sign that the erasure is off, so what is showing stays.
      return;
    }
    const text = published?.banner;
    if (typeof text !== "string") return this.#root.replaceChildren();

    const banner = document.createElement("div");
    banner.setAttribute("role", "status");
    banner.setAttribute("part", "banner");
    banner.style.cssText = `padding: 0.5em 1em; text-align: center; font-weight: 600;
      background: var(--erasure-banner-background, #6b3fa0); color: var(--erasure-banner-color, #fff)`;
    const link = Object.assign(document.createElement("a"), { href: "cocotte://revert", textContent: "revert" });
    link.style.color = "inherit";
    const revertible = published?.state === "cooling_off" && text.endsWith(link.text);
    banner.append(
      published?.practice ? "Practice · " : "",
      ...(revertible ? [text.slice(0, -link.text.length), link] : [text]),
    );
    this.#root.replaceChildren(banner);
  }
}

customElements.define("erasure-banner", ErasureBanner);
