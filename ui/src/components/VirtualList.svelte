<!-- @component Draws only the rows in view. Rows may differ in height, and the parent must be a flex box. -->
<script lang="ts" generics="T">
  import type { Snippet } from "svelte";
  import type { HTMLAttributes } from "svelte/elements";
  import { Virtualizer, type VirtualizerHandle } from "virtua/svelte";

  interface Props extends Omit<HTMLAttributes<HTMLDivElement>, "children"> {
    label: string;
    items: readonly T[];
    key: (item: T) => string | number;
    /** Called when the end comes near, to load more. */
    onend?: () => unknown;
    children: Snippet<[T, number]>;
  }

  const { label, items, key, onend, children: row, ...rest }: Props = $props();
  let list = $state<VirtualizerHandle>();
  let pane: HTMLElement;

  export function reveal(index: number, align: "nearest" | "start" | "center" = "nearest") {
    list?.scrollToIndex(index, { align });
  }

  export function focus() {
    pane.focus();
  }

  function onscroll() {
    if (pane.scrollHeight - pane.scrollTop < pane.clientHeight * 3) onend?.();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
<div role="region" tabindex="0" aria-label={label} {...rest} class="pane" bind:this={pane} {onscroll}>
  <Virtualizer bind:this={list} data={items} getKey={key}>
    {#snippet children(item, index)}{@render row(item, index)}{/snippet}
  </Virtualizer>
</div>

<style>
  .pane {
    flex: 1;
    min-width: 0;
    min-height: 0;
    overflow-y: auto;
    outline-offset: -2px;
    contain: strict;
  }
</style>
