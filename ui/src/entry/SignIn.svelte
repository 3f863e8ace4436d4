<script lang="ts">
  import { call } from "../lib/backend";
  import { Task } from "../lib/work.svelte";
  import Outcome from "../parts/Outcome.svelte";

  const task = new Task();
  let passphrase = $state("");
</script>

<form class="page" onsubmit={task.submit(() => call("sign_in", { passphrase }))}>
  <h1>Sign in</h1>
  <div class="row bottom">
    <label class="field grow">
      Passphrase
      <input type="password" autocomplete="off" bind:value={passphrase} {@attach (field) => field.focus()} />
    </label>
    <button class="primary" disabled={task.busy}>Sign in</button>
  </div>
  <Outcome of={task} />
</form>
