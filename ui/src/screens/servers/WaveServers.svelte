<!-- @component A line for the servers that a wave came from, which opens them to be limited. -->
<script lang="ts">
  import type { ServersPage, WaveId } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import CommunityTag from "$ui/components/CommunityTag.svelte";
  import { call } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { count, number } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import Server from "@lucide/svelte/icons/server";
  import PickDialog from "./PickDialog.svelte";

  const { id }: { id: WaveId } = $props();
  const found = query(() => call("wave_servers", { id }));
  let opened = $state<number>();
  const pages = $derived(found.value ?? []);
  const page = $derived(pages.find(({ community }) => community === opened));
  const blocked = ({ rows }: ServersPage) =>
    rows.filter(({ block }) => block && block.severity !== "none").length;

  offer(() => [
    {
      title: "Limit the servers that the wave came from",
      group: "Waves",
      keys: ["l"],
      disabled: !pages.length,
      run: () => (opened = pages[0]?.community),
    },
  ]);
</script>

{#each pages as one, index (one.community)}
  <div class="sources row">
    <Server aria-hidden="true" />
    {#if pages.length > 1}<CommunityTag id={one.community} />{/if}
    <span class="grow truncate">
      From {count(one.rows.length, "other server")}{blocked(one)
        ? `, ${number(blocked(one))} now blocked`
        : ""}:
      <span class="muted">
        {one.rows
          .slice(0, 8)
          .map(({ domain }) => domain)
          .join(", ")}
      </span>
    </span>
    <Button small key={index ? undefined : "l"} onclick={() => (opened = one.community)}>
      {one.limits === "not_permitted" ? "Show servers…" : "Limit servers…"}
    </Button>
  </div>
{/each}

{#if page}<PickDialog title="Where this wave came from" {page} onclose={() => (opened = undefined)} />{/if}

<style>
  .sources {
    flex: none;
    padding: 6px var(--space-4);
    border-top: 1px solid var(--line);
    background: var(--surface-sunken);
  }
  .sources > :global(svg) {
    color: var(--text-muted);
  }
</style>
