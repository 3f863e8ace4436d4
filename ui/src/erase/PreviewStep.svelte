<script lang="ts">
  import type { Preview, Scope } from "../lib/types";
  import type { Task } from "../lib/work.svelte";
  import Deliberate from "../parts/Deliberate.svelte";
  import Heading from "../parts/Heading.svelte";
  import Outcome from "../parts/Outcome.svelte";
  import Export from "../transfer/Export.svelte";
  import Counts from "./Counts.svelte";
  import Months from "./Months.svelte";

  interface Props {
    preview: Preview;
    /** She has seen other counts for this scope. */
    changed: boolean;
    task: Task;
    onchange: (scope: Scope) => void;
    onback: () => void;
    oncontinue: () => void;
  }

  const { preview, changed, task, onchange, onback, oncontinue }: Props = $props();
  const scope = $derived(preview.scope);
  let exporting = $state(false);

  /** A box shows what the counts above it were made with, so it changes only when they do. */
  function flip(event: Event, to: Scope): void {
    event.preventDefault();
    onchange(to);
  }
</script>

<Heading text={preview.heading} />
{#if changed}<p class="note" role="alert">
    The counts changed after you saw them. Nothing is scheduled. Check them again.
  </p>{/if}
{#if !preview.empty}
  <div class="card">
    <Counts lines={preview.lines} {scope} />
    <Months {scope} />
  </div>
  {#if preview.stays.length}
    <section class="field">
      <h2>What stays</h2>
      <ul class="bullets">
        {#each preview.stays as line (line)}<li>{line}</li>{/each}
      </ul>
    </section>
  {/if}
  {#if scope.kind === "prospect"}
    <div class="card">
      {#if preview.mentions?.lines.length}
        <h2>Other records that mention them</h2>
        <Counts lines={preview.mentions.lines} {scope} mentions />
        <label class="choice">
          <input
            type="checkbox"
            checked={scope.mentions}
            onclick={(event) => flip(event, { ...scope, mentions: !scope.mentions })}
          />
          <span>Erase these too <small>Looked for: {preview.mentions.looked_for.join(", ")}</small></span>
        </label>
      {/if}
      <label class="choice">
        <input
          type="checkbox"
          checked={scope.keep_out}
          onclick={(event) => flip(event, { ...scope, keep_out: !scope.keep_out })}
        />
        Keep {scope.ids.length > 1 ? "these people" : "this person"} out of future imports
      </label>
    </div>
  {/if}
  {#if preview.also.length}<small>{preview.also.join(" ")}</small>{/if}
{/if}
<Outcome of={task} />
<div class="row">
  <span class="grow">
    {#if !preview.empty}<button class="link" onclick={() => (exporting = true)}>Export a copy first</button>{/if}
  </span>
  <button onclick={onback}>Back</button>
  <Deliberate text="Continue" look="primary" disabled={preview.empty || task.busy} onpress={oncontinue} />
</div>

{#if exporting}<Export onclose={() => (exporting = false)} />{/if}
