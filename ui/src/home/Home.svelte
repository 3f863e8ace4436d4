<script lang="ts">
  import Flow from "../erase/Flow.svelte";
  import { call } from "../lib/backend";
  import { type Screen, session } from "../lib/session.svelte";
  import type { Open } from "../lib/types";
  import Library from "../library/Library.svelte";
  import Vault from "../library/Vault.svelte";
  import Settings from "../settings/Settings.svelte";
  import Import from "../transfer/Import.svelte";
  import Audit from "./Audit.svelte";
  import Chat from "./Chat.svelte";
  import Coops from "./Coops.svelte";

  const { open }: { open: Open } = $props();
  const SCREENS: [Screen, string][] = [
    ["chat", "Chat"],
    ["library", "Library"],
    ["vault", "Vault"],
    ["coops", "Coops"],
    ["audit", "Audit log"],
    ["settings", "Settings"],
  ];
  const current = $derived(session.screen === "erase" ? "settings" : session.screen);
</script>

<div class="home">
  <nav aria-label="Screens">
    {#each SCREENS as [screen, label] (screen)}
      <button class="tab" aria-current={screen === current} onclick={() => session.go(screen)}>{label}</button>
    {/each}
    <span></span>
    <button class="tab" onclick={() => (session.importing = [])}>Import…</button>
    {#if open.has_passphrase}
      <button class="tab" onclick={() => call("sign_out").then(() => session.refresh())}>Sign out</button>
    {/if}
  </nav>
  {#key current}
    <main>
      {#if session.screen === "chat"}
        <Chat {open} />
      {:else if session.screen === "library"}
        <Library counts={open.status.counts} />
      {:else if session.screen === "vault"}
        <Vault />
      {:else if session.screen === "coops"}
        <Coops />
      {:else if session.screen === "audit"}
        <Audit />
      {:else if session.screen === "erase" && !open.pending}
        <Flow {open} />
      {:else}
        <Settings {open} />
      {/if}
    </main>
  {/key}
</div>

{#if session.importing}<Import paths={session.importing} />{/if}

<style>
  .home {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  nav,
  main {
    display: flex;
    flex-direction: column;
    overflow: auto;
  }

  nav {
    flex: 0 0 min(11.5rem, 26vw);
    gap: 0.15rem;
    padding: 1rem min(0.6rem, 1vw);
    border-inline-end: 1px solid var(--line);
    background: var(--side);
  }

  nav button {
    padding-inline: min(0.8rem, 1.6vw);
  }

  main,
  span {
    flex: 1;
  }
</style>
