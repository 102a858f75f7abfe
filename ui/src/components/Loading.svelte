<!-- @component Appears only after a moment, so a quick answer shows no flicker. -->
<script lang="ts">
  const { text = "Loading…" }: { text?: string } = $props();
</script>

<div class="row muted" role="status" aria-busy="true"><span class="spinner"></span>{text}</div>

<style>
  div {
    flex: 1;
    justify-content: center;
    padding: var(--space-4);
    animation: appear 0.25s step-end;
  }
  .spinner {
    flex: none;
    width: 14px;
    height: 14px;
    border: 2px solid var(--line-strong);
    border-top-color: var(--accent);
    border-radius: 50%;
    animation: spin 1s steps(12) infinite;
  }
  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
  @keyframes spin {
    to {
      rotate: 1turn;
    }
  }
</style>
