<!-- @component Asks before an action, and stays open to show its failure. -->
<script lang="ts">
  import { Task } from "$ui/lib/task.svelte";
  import type { Snippet } from "svelte";
  import Button from "./Button.svelte";
  import Dialog from "./Dialog.svelte";
  import Failed from "./Failed.svelte";

  interface Props {
    title: string;
    /** The button's label. */
    verb: string;
    danger?: boolean;
    disabled?: boolean;
    size?: "small" | "medium";
    action: () => Promise<unknown>;
    onclose: () => void;
    children: Snippet;
  }

  const { title, verb, danger = false, disabled = false, size, action, onclose, children }: Props = $props();
  const task = new Task();
</script>

<Dialog {title} {size} {onclose} onsubmit={() => task.run(() => action().then(onclose))}>
  {@render children()}
  <Failed error={task.error} />
  {#snippet footer()}
    <Button onclick={onclose} data-autofocus={danger || undefined}>Cancel</Button>
    <Button type="submit" kind={danger ? "danger" : "primary"} disabled={disabled || task.busy}>
      {verb}
    </Button>
  {/snippet}
</Dialog>
