<!-- @component A button that waits a moment, so that a click meant for the screen before cannot press it. -->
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

<button type="button" class={look} disabled={disabled || !settled} onclick={onpress}>
  {text}
</button>
