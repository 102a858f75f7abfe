<script lang="ts">
  import { dismiss, toasts } from "$ui/lib/toasts.svelte";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import X from "@lucide/svelte/icons/x";
  import Button from "./Button.svelte";
</script>

<div class="toasts" role="status">
  {#each toasts as { id, text, failed, action } (id)}
    <div class="toast row" class:failed>
      {#if failed}<CircleAlert aria-label="Error" />{/if}
      <span class="grow">{text}</span>
      {#if action}
        <Button
          small
          key={action.key}
          onclick={() => {
            const { run } = action;
            dismiss(id);
            run();
          }}
        >
          {action.label}
        </Button>
      {/if}
      <Button kind="quiet" small icon={X} label="Dismiss this message" onclick={() => dismiss(id)} />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    z-index: 10;
    /* Over the foot of the lists, because a screen keeps its buttons on the other side. */
    left: var(--space-4);
    bottom: 48px;
    display: flex;
    flex-direction: column;
    align-items: flex-start;
    gap: 6px;
    max-width: min(400px, 100vw - 32px);
  }
  .toast {
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    border-radius: var(--radius-l);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
    animation: rise 0.12s ease-out;
  }
  .failed {
    background: var(--danger-soft);
  }
  .failed > :global(svg) {
    color: var(--danger);
  }
  @keyframes rise {
    from {
      translate: 0 8px;
    }
  }
</style>
