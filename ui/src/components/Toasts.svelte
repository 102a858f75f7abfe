<script lang="ts">
  import { dismiss, toasts } from "$ui/lib/toasts.svelte";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import X from "@lucide/svelte/icons/x";
  import Button from "./Button.svelte";

  /** More characters than this would make a tower in the width of the sidebar. */
  const LONG = 160;
</script>

<div class="toasts" role="status">
  {#each toasts as { id, text, failed, action } (id)}
    <div class="toast row" class:failed class:long={text.length > LONG}>
      {#if failed}<CircleAlert aria-label="Error" />{/if}
      <div class="words grow">
        <span>{text}</span>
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
      </div>
      <Button kind="quiet" small icon={X} label="Dismiss this message" onclick={() => dismiss(id)} />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    z-index: 10;
    /* At the foot of the sidebar, where they cover no list and none of a screen's buttons. */
    left: var(--space-2);
    bottom: 48px;
    display: flex;
    flex-direction: column;
    align-items: flex-start;
    gap: 6px;
    max-width: min(400px, 100vw - 32px);
    pointer-events: none;
  }
  .toast {
    align-items: flex-start;
    gap: var(--space-1);
    width: calc(var(--sidebar) - 2 * var(--space-2));
    pointer-events: auto;
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    border-radius: var(--radius-l);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
    animation: rise 0.12s ease-out;
  }
  .long {
    width: auto;
  }
  .words {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px var(--space-2);
    padding-top: 2px;
  }
  .failed {
    background: var(--danger-soft);
  }
  .failed > :global(svg) {
    margin-top: 4px;
    color: var(--danger);
  }
  @media (max-width: 860px) {
    .toasts {
      right: var(--space-4);
      bottom: 56px;
      left: auto;
      align-items: flex-end;
    }
    .toast {
      width: auto;
    }
  }
  @keyframes rise {
    from {
      translate: 0 8px;
    }
  }
</style>
