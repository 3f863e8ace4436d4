<!-- @component An import's or export's progress, and the way to stop it. -->
<script lang="ts">
  import { onMount } from "svelte";
  import { call } from "../lib/backend";
  import { session } from "../lib/session.svelte";
  import { number } from "../lib/work.svelte";

  const { text }: { text: string } = $props();
  const progress = $derived(session.progress);
  onMount(() => void (session.progress = null));
</script>

<div class="card" data-loading>
  <div class="row">
    <p class="grow" role="status">{text}</p>
    <button type="button" onclick={() => call("cancel_work")}>Stop</button>
  </div>
  <progress aria-label={text}></progress>
  {#if progress?.records}
    <small>
      {#if progress.files > 1}File {number(progress.files_done + 1)} of {number(progress.files)}.{/if}
      Records so far: {number(progress.records)}.
    </small>
  {/if}
</div>
