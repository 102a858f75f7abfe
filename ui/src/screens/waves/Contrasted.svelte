<!-- @component A post's text, with what sets it apart from the rest of its wave marked. -->
<script lang="ts">
  import type { Stretch } from "$ui/bindings";

  const { stretches }: { stretches: Stretch[] } = $props();
</script>

{#each stretches as { text, sharing }, at (at)}
  {#if sharing === "shared"}{text}{:else}<mark class={sharing}>{text}</mark>{/if}
{/each}

<style>
  mark {
    border-radius: 3px 3px 0 0;
  }
  .different {
    background: var(--warn-soft);
    color: var(--warn);
    border-bottom: 1px dotted;
  }
  .disguised {
    border-bottom: 3px double;
    background: var(--danger-soft);
    color: var(--danger);
  }
</style>
