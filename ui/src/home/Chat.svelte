<script lang="ts">
  import Offer from "../backups/Offer.svelte";
  import { sealing } from "../backups/sealing.svelte";
  import { call } from "../lib/backend";
  import { session } from "../lib/session.svelte";
  import type { Open } from "../lib/types";
  import { Loaded, Task, verbatim } from "../lib/work.svelte";
  import Await from "../parts/Await.svelte";
  import Banner from "../parts/Banner.svelte";
  import Heading from "../parts/Heading.svelte";
  import Outcome from "../parts/Outcome.svelte";
  import Screen from "../parts/Screen.svelte";
  import Approvals from "./Approvals.svelte";

  const { open }: { open: Open } = $props();
  const AUTHORS = { system: "Cocotte", copilot: "Copilot", user: "You" };
  const messages = new Loaded(() => call("chat"));
  const task = new Task();
  const actions = new Loaded(() => call("open_actions"));
  const latest = $derived((messages.value?.at(-1)?.id ?? 0) + (actions.value?.at(-1)?.id ?? 0));
  const bare = $derived(Object.entries(open.status.counts).every(([kind, n]) => n === 0 || kind === "audit_rows"));

  async function send(): Promise<void> {
    await call("ask", { text: session.unsent });
    session.unsent = "";
  }

  function showLatest(form: HTMLElement): void {
    if (latest)
      form
        .closest("main")
        ?.querySelector("[data-scroller]")
        ?.scrollTo(0, Number.MAX_SAFE_INTEGER >>> 2);
  }
</script>

<Screen>
  <Heading text="Chat" />
  {#if sealing.offered}<Offer />{/if}
  {#if bare}
    <section class="card">
      <h2>Nothing is stored yet.</h2>
      <p>Bring in your contacts, mail, messages, journal and calendar. You see what was found before it is saved.</p>
      <div class="row"><button class="primary" onclick={() => (session.importing = [])}>Import files</button></div>
    </section>
  {:else if session.practice && open.status.state === "idle" && open.last_erasure === null}
    <p class="note">
      To try an erasure, open Settings → Privacy & data. Then skip through the days with the bar above.
    </p>
  {/if}
  <div class="stack log" role="log" aria-label="Conversation">
    <Await loaded={messages}>
      {#snippet children(all)}
        {#each all as message (message.id)}
          <div class="message {message.author}" class:outgoing={message.author === "user"}>
            <small>{AUTHORS[message.author]} · {message.when}</small>
            <p class="text" dir="auto">{message.text}</p>
          </div>
        {/each}
      {/snippet}
    </Await>
  </div>
  <Approvals {actions} frozen={open.status.state !== "idle"} />
  <Outcome of={task} />
  {#snippet foot()}
    <form class="grow" onsubmit={task.submit(send)} {@attach showLatest}>
      <Banner />
      <div class="row">
        <input
          class="grow"
          aria-label="Ask"
          placeholder="Ask about a person or your next tour, or search"
          {...verbatim}
          bind:value={session.unsent}
        />
        <button class="primary" disabled={!session.unsent.trim()}>Send</button>
      </div>
    </form>
  {/snippet}
</Screen>

<style>
  .log {
    flex: 1;
    justify-content: flex-end;
  }

  .copilot {
    border: 1px solid var(--line);
    background: var(--card);
  }

  form {
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 0.75rem;
    background: var(--card);
  }

  form .row {
    padding: min(0.6rem, 6px);
  }
</style>
