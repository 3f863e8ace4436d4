<!-- @component The actions that specialists have proposed. None runs until she approves it. -->
<script lang="ts">
  import { call } from "../lib/backend";
  import type { Action } from "../lib/types";
  import { type Loaded, Task } from "../lib/work.svelte";
  import Deliberate from "../parts/Deliberate.svelte";
  import Outcome from "../parts/Outcome.svelte";

  const { actions, frozen }: { actions: Loaded<Action[]>; frozen: boolean } = $props();
  const SHOWN = 3;
  const task = new Task();
  const waiting = $derived(actions.value?.filter((action) => action.state === "proposed") ?? []);
  const decide = (id: number, approve: boolean): Promise<void> => task.run(() => call("decide", { id, approve }));
</script>

{#each waiting.slice(0, SHOWN) as action (action.id)}
  <div class="card" data-approval>
    <div>
      <small>
        {action.specialist} asks for your approval{frozen ? ". It will not run while an erasure is pending." : ""}
      </small>
      <p class="text" dir="auto">{action.summary}</p>
    </div>
    <div class="row">
      <Deliberate text="Decline" disabled={task.busy} onpress={() => decide(action.id, false)} />
      <Deliberate text="Approve" disabled={task.busy} onpress={() => decide(action.id, true)} />
    </div>
  </div>
{/each}
{#if waiting.length > SHOWN}<small>{waiting.length - SHOWN} more after these.</small>{/if}
<Outcome of={actions} />
<Outcome of={task} />
