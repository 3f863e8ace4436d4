<script lang="ts">
  import { session } from "../lib/session.svelte";
  import type { Preview } from "../lib/types";
  import { type Task, verbatim } from "../lib/work.svelte";
  import Deliberate from "../parts/Deliberate.svelte";
  import Heading from "../parts/Heading.svelte";
  import Outcome from "../parts/Outcome.svelte";

  interface Props {
    preview: Preview;
    task: Task;
    oncancel: () => void;
    onconfirm: (phrase: string) => void;
  }

  const { preview, task, oncancel, onconfirm }: Props = $props();
  let typed = $state("");
</script>

<Heading>Type <span>{preview.phrase}</span> to confirm.</Heading>
<input id="phrase" aria-labelledby="title" {...verbatim} bind:value={typed} />
<p>30-day cooling-off begins on confirm. You can revert any time in those 30 days.</p>
<p>The erasure commits on {preview.commits_on}. Automatic actions pause until then.</p>
{#if session.open?.notifications_problem}<p class="note">{session.open.notifications_problem}</p>{/if}
<Outcome of={task} />
<div class="row end">
  <button onclick={oncancel}>Cancel</button>
  <Deliberate
    text="Confirm"
    look={preview.coop_reminder ? "primary" : "danger"}
    disabled={typed !== preview.phrase || task.busy}
    onpress={() => onconfirm(typed)}
  />
</div>

<style>
  span {
    color: var(--accent);
  }

  input {
    font-size: 1.15rem;
  }
</style>
