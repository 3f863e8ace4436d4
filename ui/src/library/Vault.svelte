<script lang="ts">
  import { call } from "../lib/backend";
  import { Loaded, Task } from "../lib/work.svelte";
  import Await from "../parts/Await.svelte";
  import Heading from "../parts/Heading.svelte";
  import Outcome from "../parts/Outcome.svelte";
  import Screen from "../parts/Screen.svelte";
  import Files from "./Files.svelte";

  const documents = new Loaded(() => call("vault"));
  const task = new Task();
</script>

<Screen>
  <div class="row">
    <div class="grow"><Heading text="Vault" /></div>
    <button disabled={task.busy} onclick={() => task.run(() => call("add_to_vault"))}>Add documents</button>
  </div>
  <p class="soft">
    Identity documents, stored apart under a key of their own. They go with your entire account, or with a person whose
    name they bear if you tick Mentions. The file that you add stays where it was.
  </p>
  <Outcome of={task} />
  <Await loaded={documents}>
    {#snippet children(files)}
      {#if files.length}
        <div class="card"><Files {files} place="vault" /></div>
      {:else}
        <p class="empty">The vault is empty.</p>
      {/if}
    {/snippet}
  </Await>
</Screen>
