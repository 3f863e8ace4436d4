<!-- @component Shows something once it has been read, or why it could not be. -->
<script lang="ts" generics="T">
  import type { Snippet } from "svelte";
  import type { Loaded } from "../lib/work.svelte";
  import Outcome from "./Outcome.svelte";

  const { loaded, children }: { loaded: Loaded<T>; children: Snippet<[T]> } = $props();
</script>

{#if loaded.value !== undefined}
  {@render children(loaded.value)}
{:else if loaded.error}
  <Outcome of={loaded} />
{:else}
  <p class="soft" role="status" data-loading>Loading…</p>
{/if}
