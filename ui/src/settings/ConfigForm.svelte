<!-- @component A few settings that are saved together. Only a field that she has changed is sent back. -->
<script lang="ts">
  import { call } from "../lib/backend";
  import type { Service, Settings } from "../lib/types";
  import { Task, verbatim } from "../lib/work.svelte";
  import Outcome from "../parts/Outcome.svelte";

  interface Props {
    title: string;
    about: string;
    /** Each one's key, label and example. */
    fields: [string, string, string][];
    config: Settings["config"];
    service?: Service;
  }

  const { title, about, fields, config, service }: Props = $props();
  const task = new Task();
  let changes = $state<Record<string, string>>({});

  async function save(): Promise<string> {
    for (const [key, value] of Object.entries(changes)) await call("set_config", { key, value });
    changes = {};
    return "Saved.";
  }
</script>

<form class="card" aria-label={title} onsubmit={task.submit(save)}>
  <div>
    <h2>{title}</h2>
    <p class="soft">{about}</p>
  </div>
  {#each fields as [key, label, placeholder] (key)}
    <label class="field">
      {label}
      <input
        name={key}
        {placeholder}
        {...verbatim}
        bind:value={() => changes[key] ?? config[key] ?? "", (value) => (changes[key] = value)}
      />
    </label>
  {/each}
  <div class="row">
    <button disabled={task.busy}>Save</button>
    {#if service}
      <button
        type="button"
        disabled={task.busy}
        onclick={() => task.run(() => save().then(() => call("test_connection", { service })))}
      >
        Save and test
      </button>
    {/if}
  </div>
  <Outcome of={task} />
</form>
