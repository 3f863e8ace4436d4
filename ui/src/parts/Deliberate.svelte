<!-- @component A button that a held key, a double click or a click meant for the screen before cannot press. -->
<script lang="ts">
  import { onMount } from "svelte";

  interface Props {
    text: string;
    look?: "primary" | "danger" | "";
    disabled?: boolean;
    onpress: () => void;
  }

  const { text, look = "", disabled = false, onpress }: Props = $props();
  const SETTLING_MS = 600;
  let settled = $state(false);

  onMount(() => {
    const timer = setTimeout(() => (settled = true), SETTLING_MS);
    return () => clearTimeout(timer);
  });
</script>

<button
  type="button"
  class={look}
  disabled={disabled || !settled}
  onkeydown={(event) => event.repeat && event.key !== "Tab" && event.preventDefault()}
  onclick={(event) => event.detail <= 1 && onpress()}
>
  {text}
</button>
