<!-- @component What an edit changed. With `after`, the old words stand above, and a rewrite does not repeat them. -->
<script lang="ts">
  import type { WordChange } from "$ui/bindings";
  import Pencil from "@lucide/svelte/icons/pencil";
  import type { Snippet } from "svelte";

  const {
    changes,
    after = false,
    children,
  }: { changes: WordChange[]; after?: boolean; children: Snippet } = $props();
  const added = $derived(changes.filter(({ kind }) => kind === "added"));
  const rewritten = $derived(after && added.length > 0 && changes.every(({ kind }) => kind !== "kept"));
</script>

<div class="difference">
  <p class="row eyebrow">
    <Pencil aria-hidden="true" /><span>{@render children()}{rewritten ? ". It now says:" : ""}</span>
  </p>
  <p class="verbatim words" class:rewritten>
    {#each rewritten ? added : changes as { kind, text }, at (at)}
      {#if kind === "removed"}<del>{text}</del>{:else if kind === "added"}<ins>{text}</ins>{:else}{text}{/if}
    {/each}
  </p>
</div>

<style>
  .difference {
    margin-top: 6px;
    padding-top: 6px;
    border-top: 1px solid var(--line);
  }
  .eyebrow {
    gap: var(--space-1);
  }
  .eyebrow :global(svg.lucide) {
    width: 12px;
    height: 12px;
  }
  .words {
    overflow: hidden;
    font-size: var(--text-l);
  }
  del {
    background: var(--danger-soft);
    color: var(--danger);
  }
  ins {
    background: var(--good-soft);
    color: var(--good);
    text-underline-offset: 3px;
  }
  .rewritten ins {
    background: none;
    color: var(--text-muted);
    text-decoration: none;
  }
  del + ins {
    margin-inline-start: 3px;
  }
</style>
