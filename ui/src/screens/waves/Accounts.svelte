<!-- @component A wave's accounts, each with its latest post in the wave and a box to tick. -->
<script lang="ts">
  import VirtualList from "$ui/components/VirtualList.svelte";
  import Button from "$ui/components/Button.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import { count, number } from "$ui/lib/format";
  import { openCase } from "$ui/lib/navigation.svelte";
  import type { WaveAccount, WaveView } from "$ui/bindings";
  import Account from "./Account.svelte";
  import Contrasted from "./Contrasted.svelte";
  import { isOpen, keyOf, type Ticks } from "./ticks.svelte";

  const { wave, ticks }: { wave: WaveView; ticks: Ticks } = $props();
  let list = $state<VirtualList<WaveAccount>>();
  let cursor = $state<string>();

  const at = $derived(wave.accounts.findIndex((account) => keyOf(account) === cursor));
  const current = $derived(wave.accounts[at]);
  const open = $derived(wave.accounts.filter(isOpen));
  const ticked = $derived(open.filter((account) => ticks.has(account)).length);
  const unprotected = $derived(open.filter((account) => !account.protection));
  const guarded = $derived(open.filter((account) => account.protection && !ticks.has(account)));
  const several = $derived(new Set(wave.accounts.map((account) => account.community)).size > 1);

  function move(by: number) {
    const next = Math.min(Math.max(at + by, 0), wave.accounts.length - 1);
    const account = wave.accounts[next];
    cursor = account && keyOf(account);
    list?.reveal(next);
  }

  // Ticking everything never takes in a protected account: that has a button of its own.
  const toggleAll = () => (ticked ? ticks.set(open, false) : ticks.set(unprotected, true));

  function onkeydown(event: KeyboardEvent) {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    move(by);
  }

  const group = "Waves";
  offer(() => [
    { title: "Next account", group, keys: ["ArrowDown"], repeats: true, run: () => move(1) },
    { title: "Previous account", group, keys: ["ArrowUp"], repeats: true, run: () => move(-1) },
    {
      title: "Tick or untick the account",
      group,
      keys: ["x"],
      run: () => (current ? ticks.toggle(current) : move(1)),
    },
    { title: "Tick or untick all", group, keys: ["X"], run: toggleAll },
    {
      title: "Open the account",
      group,
      keys: ["o"],
      disabled: !current,
      run: () => current && openCase(current.community, current.account),
    },
  ]);
</script>

<div class="head row wrap small">
  {#if open.length}
    <label class="row">
      <input
        type="checkbox"
        bind:checked={() => ticked > 0, toggleAll}
        indeterminate={ticked > 0 && ticked < open.length}
        disabled={!ticked && !unprotected.length}
      />
      <strong>{number(ticked)} of {number(open.length)} ticked</strong>
    </label>
  {:else}
    <strong>{count(wave.accounts.length, "account")}</strong>
  {/if}
  {#if guarded.length}
    <Button small onclick={() => ticks.set(guarded, true)}>
      Also tick the {number(guarded.length)} to look at twice
    </Button>
  {/if}
  <span class="grow"></span>
  {#if wave.example.length}
    <span><Contrasted stretches={[{ text: "differs", sharing: "different" }]} /></span>
    <span><Contrasted stretches={[{ text: "disguised", sharing: "disguised" }]} /></span>
  {/if}
</div>
<div class="accounts">
  <VirtualList bind:this={list} label="Accounts in this wave" items={wave.accounts} key={keyOf} {onkeydown}>
    {#snippet children(account)}
      <Account
        {account}
        tagged={several}
        current={keyOf(account) === cursor}
        ticked={ticks.has(account)}
        ontoggle={() => {
          cursor = keyOf(account);
          ticks.toggle(account);
        }}
      />
    {/snippet}
  </VirtualList>
</div>
<p class="visually-hidden" aria-live="polite">
  {#if current}{current.name}, {ticks.has(current) ? "ticked" : "not ticked"}. {current.protection}{/if}
</p>

<style>
  .head {
    flex: none;
    min-height: 32px;
    padding: 2px var(--space-4);
    border-block: 1px solid var(--line);
  }
  input {
    margin: 0;
  }
  .accounts {
    display: flex;
    flex: 1;
    min-height: 150px;
  }
</style>
