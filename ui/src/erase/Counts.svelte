<!-- @component A preview's counts, each of which opens the records behind it. -->
<script lang="ts">
  import { call } from "../lib/backend";
  import type { Line, Scope } from "../lib/types";
  import Records from "../library/Records.svelte";
  import Drawer from "../parts/Drawer.svelte";

  const { lines, scope, mentions = false }: { lines: Line[]; scope: Scope; mentions?: boolean } = $props();
  let shown = $state.raw<Line>();
</script>

<ul>
  {#each lines as line (line.table)}
    <li class="row">
      <span class="grow" data-count>{line.text}</span>
      <button class="link" aria-label="Look at {line.text}" onclick={() => (shown = line)}>Look</button>
    </li>
  {/each}
</ul>

{#if shown}
  {@const { table, text } = shown}
  <Drawer title={text} onclose={() => (shown = undefined)}>
    <Records
      label="Records behind the count"
      read={(offset) => call("preview_records", { scope, table, mentions, offset })}
      empty="There are none."
    />
  </Drawer>
{/if}

<style>
  ul {
    padding: 0;
    list-style: none;
  }

  li {
    padding: 0.1rem 0;
  }
</style>
