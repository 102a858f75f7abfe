<script lang="ts">
  import AnswerDialog from "./AnswerDialog.svelte";
  import { asking } from "./decide.svelte";
  import LiftDialog from "./LiftDialog.svelte";
  import PreviewDialog from "./PreviewDialog.svelte";
  import UndoDialog from "./UndoDialog.svelte";
</script>

{#if asking.answer}
  <AnswerDialog asked={asking.answer} onclose={() => (asking.answer = undefined)} />
{:else if asking.preview}
  <PreviewDialog asked={asking.preview} onclose={() => (asking.preview = undefined)} />
{:else if asking.lifting}
  <LiftDialog {...asking.lifting} onclose={() => (asking.lifting = undefined)} />
{:else if asking.undo !== undefined}
  <UndoDialog decision={asking.undo} onclose={() => (asking.undo = undefined)} />
{/if}
