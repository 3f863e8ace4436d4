<!-- @component A screen's title. It takes the focus, so that a held key lands on nothing. -->
<script lang="ts">
  const { text }: { text: string } = $props();
</script>

<h1 tabindex="-1" {@attach (heading) => heading.focus()}>{text}</h1>
