<!-- @component The cards and handles that make up a person, and her say on who is who. -->
<script lang="ts">
  import { call } from "../lib/backend";
  import type { Candidate, PartId, Prospect } from "../lib/types";
  import { Loaded, Task } from "../lib/work.svelte";
  import Deliberate from "../parts/Deliberate.svelte";
  import Drawer from "../parts/Drawer.svelte";
  import Outcome from "../parts/Outcome.svelte";
  import PeoplePicker from "./PeoplePicker.svelte";

  interface Props {
    person: Prospect;
    editable: boolean;
    onedit: () => void;
    /** She has said that this person is her. */
    onisme: () => void;
  }

  const { person, editable, onedit, onisme }: Props = $props();
  const answers = new Loaded(() => call("answers", { about: person.id }));
  const task = new Task();
  let sorting = $state(false);
  let merging = $state(false);
  let other = $state.raw<Candidate>();

  const split = (part: PartId): Promise<void> =>
    task.run(() =>
      call("split_person", { id: person.id, parts: [part] }).then(() => "They are now a prospect of their own."),
    );

  async function merge(from: number): Promise<void> {
    await task.run(() => call("merge_people", { into: person.id, from }).then(() => "Merged."));
    merging = false;
    other = undefined;
  }
</script>

<section class="card">
  <h3>Known as</h3>
  <ul class="items">
    {#each person.parts as part (`${part.id.part} ${part.id.id}`)}
      <li class="row">
        <div class="grow"><small>{part.source}</small><span dir="auto">{part.text}</span></div>
        {#if sorting && person.parts.length > 1}
          <button class="link" onclick={() => split(part.id)}>Someone else</button>
        {/if}
        {#if sorting && part.id.part === "handle"}
          <button class="link" onclick={() => task.run(() => call("claim_handle", { id: part.id.id }))}>
            This one is mine
          </button>
        {/if}
      </li>
    {/each}
  </ul>
  {#each person.shares_with as sharer (sharer.id)}
    <p class="note">Shares a number or address with {sharer.title}. They are kept apart unless you merge them.</p>
  {/each}
  {#each answers.value ?? [] as { other: id, name, answer } (id)}
    <div class="row">
      <p class="grow soft">You said that {name} is {answer === "same_person" ? "the same person" : "someone else"}.</p>
      {#if editable}
        <button class="link" onclick={() => task.run(() => call("undo_answer", { about: person.id, other: id }))}>
          Undo
        </button>
      {/if}
    </div>
  {/each}
  {#if editable}
    <div class="row">
      <button onclick={onedit}>Edit</button>
      <button onclick={() => (merging = true)}>Merge</button>
      <button aria-pressed={sorting} onclick={() => (sorting = !sorting)}>Split</button>
      <button onclick={() => task.run(() => call("this_is_me", { id: person.id }).then(onisme))}>This is me</button>
    </div>
  {/if}
  <Outcome of={task} />
</section>

{#if merging}
  <Drawer title="Who else is {person.name}?" onclose={() => (merging = false)}>
    <PeoplePicker picked={other ? [other.id] : []} onpick={(one) => (other = one.id === person.id ? other : one)} />
    <div class="row">
      <small class="grow">Erasing one will then erase both. You can split them again.</small>
      <Deliberate text="Merge these two" look="primary" disabled={!other} onpress={() => other && merge(other.id)} />
    </div>
  </Drawer>
{/if}
