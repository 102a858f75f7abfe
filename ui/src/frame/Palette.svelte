<script lang="ts">
  import Dialog from "$ui/components/Dialog.svelte";
  import { commands, type Command } from "$ui/lib/commands.svelte";
  import { find } from "./finding";
  import KeyCaps from "./KeyCaps.svelte";

  const { onclose }: { onclose: () => void } = $props();
  const all = commands().filter(({ disabled, repeats }) => !disabled && !repeats);
  let typed = $state("");
  const found = $derived(find(all, typed));
  // With nothing typed nothing is chosen, so a stray Enter decides nothing.
  let at = $derived(typed ? 0 : -1);

  function run(command: Command | undefined) {
    if (!command) return;
    onclose();
    // Once focus is back where it was, so that the command can move it.
    setTimeout(command.run);
  }

  function onkeydown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    at = Math.max(0, Math.min(found.length - 1, at + step));
    document.getElementById(`command-${at}`)?.scrollIntoView({ block: "nearest" });
  }
</script>

<Dialog title="Commands" {onclose} onsubmit={() => run(found[at])}>
  <input
    role="combobox"
    aria-label="Command"
    aria-expanded="true"
    aria-controls="commands"
    aria-activedescendant={found[at] && `command-${at}`}
    placeholder="Type a command, a screen or a community"
    data-autofocus
    bind:value={typed}
    {onkeydown}
  />
  <div id="commands" role="listbox" aria-label="Commands">
    {#each found as command, index (command)}
      <button
        type="button"
        role="option"
        id="command-{index}"
        class="row"
        tabindex="-1"
        aria-selected={index === at}
        onclick={() => run(command)}
      >
        <span class="truncate">{command.title}</span>
        <span class="grow muted small truncate">{command.group}</span>
        <KeyCaps keys={command.keys} />
      </button>
    {/each}
  </div>
  {#if !found.length}<p class="muted" role="status">
      No command matches. What you can do about a person is listed while their case is open.
    </p>{/if}
</Dialog>

<style>
  [role="listbox"] {
    max-height: min(340px, 50vh);
    overflow: auto;
  }
  button {
    width: 100%;
    padding: 5px var(--space-2);
    border-radius: var(--radius);
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-selected="true"] {
    background: var(--accent-soft);
    box-shadow: inset 2px 0 var(--accent);
  }
</style>
