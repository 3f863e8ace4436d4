<script lang="ts">
  import { session } from "../lib/session.svelte";
  import type { Preview } from "../lib/types";
  import { type Task, verbatim } from "../lib/work.svelte";
  import Deliberate from "../parts/Deliberate.svelte";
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

<h1 id="ask" tabindex="-1" {@attach (heading) => heading.focus()}>Type <span>{preview.phrase}</span> to confirm.</h1>
<input id="phrase" aria-labelledby="ask" {...verbatim} bind:value={typed} />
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
