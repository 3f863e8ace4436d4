<!-- @component Where her dated records lie in time, with the scope's share marked. -->
<script lang="ts">
  import { call } from "../lib/backend";
  import type { Scope } from "../lib/types";
  import { Loaded, number } from "../lib/work.svelte";
  import Outcome from "../parts/Outcome.svelte";

  const { scope }: { scope: Scope } = $props();
  const loaded = new Loaded(() => call("preview_months", { scope }));
  const months = $derived(loaded.value ?? []);
  const touched = $derived(months.filter((month) => month.going > 0));
  const most = $derived(Math.max(...months.map((month) => month.total)));
</script>

{#if touched.length}
  <figure class="field">
    <div class="bars" role="img" aria-label="What goes lies from {touched[0]?.label} to {touched.at(-1)?.label}.">
      {#each months as { label, total, going } (label)}
        <div class="bar" title="{label}: {number(going)} of {number(total)}" style:height="{(100 * total) / most}%">
          {#if going}<div style:height="{(100 * going) / total}%"></div>{/if}
        </div>
      {/each}
    </div>
    <figcaption>
      <small>{months[0]?.label}</small>
      <small><i></i> What goes, by month</small>
      <small>{months.at(-1)?.label}</small>
    </figcaption>
  </figure>
{:else if !loaded.value && !loaded.error}
  <div class="bars" data-loading></div>
{/if}
<Outcome of={loaded} />

<style>
  .bars,
  .bar {
    display: flex;
    align-items: flex-end;
  }

  .bars {
    gap: 1px;
    height: 3.6rem;
  }

  .bar {
    flex: 1;
    border-radius: 2px 2px 0 0;
    background: var(--line);
  }

  .bar div {
    flex: 1;
    min-height: 3px;
    border-radius: inherit;
    background: var(--accent);
  }

  figcaption {
    display: flex;
    justify-content: space-between;
    gap: 1rem;
  }

  i {
    display: inline-block;
    width: 0.6rem;
    height: 0.6rem;
    background: var(--accent);
  }
</style>
