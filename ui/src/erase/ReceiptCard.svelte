<script lang="ts">
  import { call } from "../lib/backend";
  import type { Receipt } from "../lib/types";
  import { Task } from "../lib/work.svelte";
  import Outcome from "../parts/Outcome.svelte";

  const { receipt }: { receipt: Receipt } = $props();
  const task = new Task();
  const save = async (): Promise<string> =>
    (await call("save_receipt", { erasureId: receipt.erasure_id })) ? "Saved." : "";
</script>

{#snippet list(title: string, items: string[])}
  <div>
    <h2>{title}</h2>
    <ul class="bullets soft">
      {#each items as item (item)}<li>{item}</li>{/each}
    </ul>
  </div>
{/snippet}

<article class="card" data-receipt>
  <p class="text">{receipt.text}</p>
  {#if receipt.mail}<p class="note">{receipt.mail}</p>{/if}
  {@render list("What was checked", receipt.checked)}
  {@render list("What this cannot reach", receipt.beyond_reach)}
  <div class="row"><button onclick={() => task.run(save)}>Save the receipt</button></div>
  <Outcome of={task} />
</article>
