<script lang="ts">
  import Badge from "$ui/components/Badge.svelte";
  import Blurhash from "$ui/components/Blurhash.svelte";
  import CommunityTag from "$ui/components/CommunityTag.svelte";
  import When from "$ui/components/When.svelte";
  import { count } from "$ui/lib/format";
  import { openCase } from "$ui/lib/navigation.svelte";
  import type { WaveAccount } from "$ui/bindings";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import Shield from "@lucide/svelte/icons/shield";
  import Contrasted from "./Contrasted.svelte";
  import { isOpen } from "./ticks.svelte";

  interface Props {
    account: WaveAccount;
    /** The wave spans communities, so each account names its own. */
    tagged: boolean;
    current: boolean;
    ticked: boolean;
    ontoggle: () => void;
  }

  const { account, tagged, current, ticked, ontoggle }: Props = $props();
  const DONE: Record<string, string> = { spam: "Marked as spam", gone: "Post is down", spared: "Left alone" };
  const facts = $derived(
    [account.age && `${account.age} old`, account.posts > 1 && count(account.posts, "post")].filter(Boolean),
  );
</script>

<div class="account" class:current>
  <input
    type="checkbox"
    aria-label={account.name}
    checked={ticked}
    disabled={!isOpen(account)}
    onchange={ontoggle}
  />
  <div class="grow">
    <div class="row">
      <button
        type="button"
        class="name truncate"
        title="Open this account"
        onclick={() => openCase(account.community, account.account)}
      >
        <bdi>{account.name}</bdi>
      </button>
      <span class="facts muted small truncate">{facts.join(" · ")}</span>
      {#if DONE[account.progress]}<Badge>{DONE[account.progress]}</Badge>{/if}
      <span class="row muted small end">
        {#if tagged}<CommunityTag id={account.community} />{/if}
        <When time={account.at} />
      </span>
    </div>
    {#if account.problem}
      <p class="note small" data-tone="danger"><CircleAlert aria-hidden="true" />{account.problem}</p>
    {:else if account.protection && isOpen(account)}
      <p class="note small" data-tone="accent"><Shield aria-hidden="true" />{account.protection}</p>
    {/if}
    <p class="text" dir="auto"><Contrasted stretches={account.text} /></p>
  </div>
  {#if account.blurhash}<span class="picture"><Blurhash hash={account.blurhash} /></span>{/if}
</div>

<style>
  .account {
    display: flex;
    align-items: flex-start;
    gap: var(--space-2);
    padding: 6px var(--space-4);
    border-bottom: 1px solid var(--line);
  }
  .current {
    background: var(--surface-sunken);
    box-shadow: inset 3px 0 var(--accent);
  }
  input {
    margin: 4px 0 0;
  }
  .name {
    font-weight: 600;
  }
  .name:hover {
    text-decoration: underline;
  }
  .facts {
    flex-shrink: 100;
  }
  .end {
    flex: none;
    margin-inline-start: auto;
  }
  .note {
    display: flex;
    gap: var(--space-1);
    color: var(--tone);
    font-weight: 500;
  }
  .text {
    overflow: hidden;
    overflow-wrap: anywhere;
  }
  .picture :global(canvas) {
    width: 48px;
    height: 36px;
  }
</style>
