<script lang="ts">
  import type { StoredRecord } from "../lib/types";
  import Files from "./Files.svelte";

  const { record, titled }: { record: StoredRecord; titled: boolean } = $props();
</script>

<div class="field">
  <small>{[record.byline, record.surface, record.when].filter(Boolean).join(" · ")}</small>
  {#if titled && record.title}<strong dir="auto">{record.title}</strong>{/if}
  <p class="text" dir="auto">{record.text}</p>
  <Files files={record.attachments} place="attachment" />
</div>
