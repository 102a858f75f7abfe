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
    border-radius: 3px;
    background: none;
    color: inherit;
    text-underline-offset: 3px;
  }
  .different {
    background: var(--warn-soft);
    color: var(--warn);
    text-decoration: underline dotted;
  }
  .disguised {
    text-decoration: underline wavy var(--danger) 1px;
    text-decoration-skip-ink: none;
  }
</style>
