<script lang="ts">
  import type { FileView, StoredFile } from "../lib/types";
  import Viewer from "./Viewer.svelte";

  const { files, place }: { files: FileView[]; place: StoredFile["place"] } = $props();
  let shown = $state.raw<FileView>();
</script>

{#if files.length}
  <ul class="items">
    {#each files as file (file.id)}
      <li class="row">
        {#if file.size}
          <span class="grow">
            <button class="link" onclick={() => (shown = file)}>{file.name || "No name"}</button>
          </span>
        {:else}
          <span class="grow">{file.name}</span>
        {/if}
        <small>{file.size ?? "Not in the import"}</small>
      </li>
    {/each}
  </ul>
{/if}

{#if shown}<Viewer view={shown} file={{ place, id: shown.id }} onclose={() => (shown = undefined)} />{/if}
