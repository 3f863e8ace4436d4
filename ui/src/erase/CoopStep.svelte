<script lang="ts">
  import { session } from "../lib/session.svelte";
  import type { Task } from "../lib/work.svelte";
  import Deliberate from "../parts/Deliberate.svelte";
  import Heading from "../parts/Heading.svelte";
  import Outcome from "../parts/Outcome.svelte";

  const { task, oncancel, onproceed }: { task: Task; oncancel: () => void; onproceed: () => void } = $props();
</script>

<Heading text="Reports you filed in coops stay published." />
<p>
  You cannot unilaterally erase reports peers have already replicated. If you want everything gone from the coop
  network, withdraw your coop reports first.
</p>
<p class="soft">Nothing is scheduled yet. Proceeding starts the 30 days for {session.open?.draft}.</p>
<Outcome of={task} />
<div class="row">
  <span class="grow">
    <button class="primary" onclick={() => session.go("coops")}>Withdraw coop reports first</button>
  </span>
  <button onclick={oncancel}>Cancel</button>
  <Deliberate text="Proceed anyway" look="danger" disabled={task.busy} onpress={onproceed} />
</div>
