<script lang="ts">
  import { call } from "../lib/backend";
  import type { StoredRecord } from "../lib/types";
  import { verbatim } from "../lib/work.svelte";
  import Row from "../parts/Row.svelte";
  import VirtualList from "../parts/VirtualList.svelte";

  const { picked, onpick }: { picked: number[]; onpick: (person: StoredRecord) => void } = $props();
  let text = $state("");
</script>

<input
  type="search"
  aria-label="Find a prospect"
  placeholder="Name, number or address"
  {...verbatim}
  bind:value={text}
/>
{#key text}
  <VirtualList label="Prospects" read={(offset) => call("find_people", { text, offset })} empty="No one matches.">
    {#snippet row(person)}
      <Row title={person.title} text={person.text} picked={picked.includes(person.id)} onclick={() => onpick(person)} />
    {/snippet}
  </VirtualList>
{/key}
