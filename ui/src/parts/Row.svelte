<!-- @component One row of a long list: two lines, and a button that opens the rest. -->
<script lang="ts">
  interface Props {
    title: string;
    aside?: string | null;
    text: string;
    /** Makes it a choice that is on or off. */
    picked?: boolean;
    onclick: () => void;
  }

  const { title, aside, text, picked, onclick }: Props = $props();
</script>

<button type="button" aria-pressed={picked} {onclick}>
  <strong dir="auto">{title}</strong>
  <small>{picked ? "Picked" : aside}</small>
  <span class="soft" dir="auto">{text.slice(0, 300)}</span>
</button>

<style>
  button {
    display: grid;
    grid-template-columns: minmax(35%, 1fr) minmax(0, auto);
    align-content: center;
    align-items: baseline;
    gap: 0 1rem;
    width: 100%;
    height: 100%;
    padding: 0 1rem;
    border: 0;
    border-radius: 0;
    outline-offset: -2px;
    text-align: start;
  }

  button:hover,
  button[aria-pressed="true"] {
    background: var(--tint);
  }

  button > * {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  strong {
    font-weight: 600;
  }

  span {
    grid-column: 1 / -1;
  }
</style>
