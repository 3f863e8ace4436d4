<script lang="ts">
  import { call } from "../lib/backend";
  import { Loaded } from "../lib/work.svelte";
  import Await from "../parts/Await.svelte";
  import Drawer from "../parts/Drawer.svelte";
  import Conversation from "./Conversation.svelte";
  import Files from "./Files.svelte";
  import Identity from "./Identity.svelte";
  import ProspectEditor from "./ProspectEditor.svelte";

  const { id, editable, onclose }: { id: number; editable: boolean; onclose: () => void } = $props();
  const prospect = new Loaded(() => call("prospect", { id }));
  const summary = new Loaded(() => call("prospect_summary", { id }));
  let editing = $state(false);
</script>

<Drawer title={prospect.value?.name ?? "Prospect"} {onclose}>
  <Await loaded={prospect}>
    {#snippet children(person)}
      <div>
        {#each summary.value ?? [] as line, n (n)}<p class="soft" dir="auto">{line}</p>{/each}
        {#each person.notes as note (note)}<p class="text" dir="auto">{note}</p>{/each}
      </div>
      <Files files={person.photos} place="attachment" />
      <Identity {person} {editable} onedit={() => (editing = true)} />
      <Conversation {id} />
      {#if editing}<ProspectEditor start={person.form} onclose={() => (editing = false)} />{/if}
    {/snippet}
  </Await>
</Drawer>
