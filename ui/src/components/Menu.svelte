<script lang="ts" module>
  import type { Icon } from "$ui/lib/extensions";

  export interface MenuItem {
    label: string;
    run: () => unknown;
    icon?: Icon;
    key?: string;
    danger?: boolean;
    /** Draws a line above it. */
    divided?: boolean;
  }
</script>

<script lang="ts">
  import { keyLabel } from "$ui/lib/keys";
  import Ellipsis from "@lucide/svelte/icons/ellipsis";
  import Button from "./Button.svelte";

  interface Props {
    label: string;
    items: MenuItem[];
    icon?: Icon;
    kind?: "plain" | "quiet";
    small?: boolean;
  }

  const { label, items, icon = Ellipsis, kind = "quiet", small = false }: Props = $props();
  let root: HTMLElement;
  let open = $state(false);

  export function show() {
    open = true;
  }

  function close() {
    root.querySelector("button")?.focus();
    open = false;
  }

  /** Moving it out keeps it clear of any scrolling pane around its button. A popover would need Safari 17. */
  function place(menu: HTMLElement) {
    (root.closest("dialog") ?? document.body).append(menu);
    const anchor = root.getBoundingClientRect();
    const top = Math.min(anchor.bottom + 4, innerHeight - menu.offsetHeight - 8);
    menu.style.top = `${Math.max(8, top)}px`;
    menu.style.left = `${Math.max(8, anchor.right - menu.offsetWidth)}px`;
    menu.querySelector("button")?.focus();
    return () => menu.remove();
  }

  function onpointerdown({ target }: PointerEvent) {
    if (open && target instanceof Element && !root.contains(target) && !target.closest("[role=menu]"))
      close();
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }) {
    const buttons = [...event.currentTarget.querySelectorAll("button")];
    const at = buttons.findIndex((button) => button === document.activeElement);
    const moves: Record<string, number> = {
      ArrowDown: at + 1,
      j: at + 1,
      ArrowUp: at - 1,
      k: at - 1,
      Home: 0,
      End: -1,
    };
    const to = moves[event.key];
    event.stopPropagation();
    if (to !== undefined) buttons.at(to % buttons.length)?.focus();
    else if (event.key === "Escape" || event.key === "Tab") close();
    else return;
    event.preventDefault();
  }
</script>

<svelte:window {onpointerdown} />

<span class="anchor" bind:this={root}>
  <Button
    {kind}
    {small}
    {icon}
    {label}
    aria-haspopup="menu"
    aria-expanded={open}
    onclick={() => (open = !open)}
  />
  {#if open}
    <div role="menu" aria-label={label} tabindex="-1" {onkeydown} {@attach place}>
      {#each items as item, index (index)}
        {#if item.divided && index > 0}<hr />{/if}
        <button
          type="button"
          role="menuitem"
          class="row"
          class:danger={item.danger}
          onpointermove={(event) => event.currentTarget.focus()}
          onclick={() => {
            const { run } = item;
            close();
            run();
          }}
        >
          {#if item.icon}<item.icon aria-hidden="true" />{/if}
          <span class="grow truncate">{item.label}</span>
          {#if item.key}<kbd class="muted" aria-hidden="true">{keyLabel(item.key)}</kbd>{/if}
        </button>
      {/each}
    </div>
  {/if}
</span>

<style>
  .anchor {
    display: inline-flex;
    flex: none;
  }
  [role="menu"] {
    position: fixed;
    z-index: 20;
    width: max-content;
    overflow: auto;
    min-width: 210px;
    max-width: min(360px, 100vw - 16px);
    max-height: calc(100vh - 16px);
    padding: var(--space-1);
    border-radius: var(--radius-l);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
    color: var(--text);
    font-size: var(--text-m);
  }
  [role="menuitem"] {
    width: 100%;
    min-height: var(--control);
    padding: 0 var(--space-2);
    border-radius: var(--radius);
    outline-offset: -2px;
  }
  [role="menuitem"]:focus {
    background: var(--accent-soft);
  }
  .danger {
    color: var(--danger);
  }
  hr {
    margin: var(--space-1) 0;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
