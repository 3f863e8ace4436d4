<!-- @component The erasure that is under way: its 30 days, and what will go. -->
<script lang="ts">
  import { session } from "../lib/session.svelte";
  import type { Pending, Status } from "../lib/types";
  import Counts from "./Counts.svelte";

  const { pending, status }: { pending: Pending; status: Status } = $props();
  const DAYS = 30;
  const passed = $derived(DAYS - (status.days_left ?? 0));
</script>

<section class="card">
  {#if status.state === "cooling_off"}
    <h2>Scheduled: erasing {pending.what}</h2>
    <div class="field">
      <div class="days" role="img" aria-label="{passed} of {DAYS} days have passed.">
        {#each { length: DAYS }, day (day)}<i class:passed={day < passed} class:today={day === passed}></i>{/each}
      </div>
      <div class="row">
        <small class="grow">Confirmed {pending.scheduled_on}</small>
        <small>Commits {status.commits_on}</small>
      </div>
    </div>
    <Counts lines={pending.lines} scope={pending.scope} />
    <div class="row">
      <small class="grow">Everything stays readable until then. Automatic actions are paused.</small>
      <button class="primary" onclick={() => (session.reverting = true)}>Revert…</button>
    </div>
  {:else}
    <h2>Not finished: erasing {pending.what}</h2>
    {#if status.failure}<p class="note">{status.failure}</p>{/if}
    <p>Some of it may still be stored. Cocotte tries again every minute, and gives the receipt once it has checked.</p>
  {/if}
</section>

<style>
  .days {
    display: flex;
    gap: 3px;
  }

  i {
    flex: 1;
    height: 1.2rem;
    border-radius: 3px;
    background: var(--line);
  }

  .passed {
    background: var(--accent);
  }

  .today {
    box-shadow: inset 0 0 0 2px var(--accent);
  }
</style>
