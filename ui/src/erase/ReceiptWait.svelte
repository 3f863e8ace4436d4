<script lang="ts">
  import { call } from "../lib/backend";
  import { session } from "../lib/session.svelte";
  import { Task } from "../lib/work.svelte";
  import Deliberate from "../parts/Deliberate.svelte";
  import Outcome from "../parts/Outcome.svelte";

  const task = new Task();
</script>

{#if session.open?.receipt_wait}
  <div class="row note">
    <p class="grow">{session.open.receipt_wait}</p>
    <Deliberate text="Stop waiting" disabled={task.busy} onpress={() => task.run(() => call("stop_waiting"))} />
  </div>
  <Outcome of={task} />
{/if}
