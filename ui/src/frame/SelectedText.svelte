<!-- @component Offers the registered actions over text selected in a post. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import type { SelectionAction } from "$ui/lib/extensions";
  import { selectionActions } from "$ui/lib/registry";

  let selected = $state.raw<{ community: number; text: string; left: number; top: number }>();
  let chosen = $state.raw<{ action: SelectionAction; community: number; text: string }>();

  function look() {
    const selection = getSelection();
    const text = selection?.toString().trim();
    const range = text ? selection?.getRangeAt(0) : undefined;
    const node = range?.commonAncestorContainer;
    const body = (node instanceof Element ? node : node?.parentElement)?.closest<HTMLElement>(
      "[data-community]",
    );
    const box = range?.getBoundingClientRect();
    selected =
      text && box && body && !body.closest("dialog")
        ? { community: Number(body.dataset.community), text, left: box.left, top: box.bottom + 6 }
        : undefined;
  }

  function choose(action: SelectionAction) {
    if (selected) chosen = { action, ...selected };
    getSelection()?.removeAllRanges();
  }

  offer(() =>
    (selected ? selectionActions : []).map((action) => ({
      title: action.label,
      group: "Selected text",
      run: () => choose(action),
    })),
  );
</script>

<svelte:document onselectionchange={look} onscrollcapture={() => selected && look()} />

{#if selected && selectionActions.length}
  <div class="row" style:left="min({selected.left}px, 100vw - 220px)" style:top="{selected.top}px">
    {#each selectionActions as action (action)}
      <Button
        small
        icon={action.icon}
        onmousedown={(event) => event.preventDefault()}
        onclick={() => choose(action)}
      >
        {action.label}
      </Button>
    {/each}
  </div>
{/if}

{#if chosen}
  {#await chosen.action.load() then { default: Action }}
    <Action community={chosen.community} text={chosen.text} onclose={() => (chosen = undefined)} />
  {/await}
{/if}

<style>
  div {
    position: fixed;
    z-index: 5;
    border-radius: var(--radius);
    box-shadow: var(--shadow);
  }
</style>
