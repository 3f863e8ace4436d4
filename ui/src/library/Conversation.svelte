<!-- @component Messages from and to one person on every surface, a page at a time, the newest first. -->
<script lang="ts">
  import { call } from "../lib/backend";
  import { Loaded } from "../lib/work.svelte";
  import Await from "../parts/Await.svelte";
  import RecordBody from "./RecordBody.svelte";

  const { id }: { id: number } = $props();
  const PAGE = 100;
  let offset = $state(0);
  let heading = $state<HTMLElement>();
  const page = new Loaded(() => call("conversation", { id, offset }));

  function turn(by: number): void {
    offset += by;
    heading?.focus();
  }
</script>

<h3 tabindex="-1" bind:this={heading}>Messages</h3>
<Await loaded={page}>
  {#snippet children({ items, total })}
    {#each items as record (record.id)}
      <div class="message" class:outgoing={record.outgoing}><RecordBody {record} titled /></div>
    {:else}
      <p class="soft">There are none.</p>
    {/each}
    {#if total > PAGE}
      <div class="row">
        <button disabled={offset === 0} onclick={() => turn(-PAGE)}>Newer</button>
        <button disabled={offset + PAGE >= total} onclick={() => turn(PAGE)}>Older</button>
      </div>
    {/if}
  {/snippet}
</Await>
