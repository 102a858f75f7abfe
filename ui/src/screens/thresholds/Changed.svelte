<!-- @component A post or an account that changes sides. -->
<script lang="ts">
  import Truth from "$ui/charts/Truth.svelte";
  import type { Label } from "$ui/bindings";

  interface Props {
    name: string;
    truth: Label | null;
    becomes: string;
    facts: string;
    excerpt?: string;
    onopen: () => unknown;
  }

  const { name, truth, becomes, facts, excerpt, onopen }: Props = $props();
</script>

<li>
  <button type="button" onclick={onopen}>
    <span class="row">
      <Truth {truth} />
      <strong class="grow truncate"><bdi>{name}</bdi></strong>
      <span class="becomes small">{becomes}</span>
    </span>
    {#if excerpt}<span class="excerpt" dir="auto">{excerpt}</span>{/if}
    <span class="muted small">{facts}</span>
  </button>
</li>

<style>
  li {
    border-top: 1px solid var(--line);
  }

  button {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
    width: calc(100% + 2 * var(--space-2));
    margin-inline: calc(-1 * var(--space-2));
    padding: var(--space-2);
    border-radius: var(--radius);
  }

  button:hover {
    background: var(--hover);
  }

  .becomes {
    flex: none;
  }

  .excerpt {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
</style>
