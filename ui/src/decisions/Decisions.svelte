<script lang="ts">
  import { asking } from "./decide.svelte";
  import PreviewDialog from "./PreviewDialog.svelte";
  import UndoDialog from "./UndoDialog.svelte";
</script>

{#if asking.preview}
  <PreviewDialog asked={asking.preview} onclose={() => (asking.preview = undefined)} />
{:else if asking.undo !== undefined}
  <UndoDialog decision={asking.undo} onclose={() => (asking.undo = undefined)} />
{/if}
