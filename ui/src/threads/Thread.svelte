<script lang="ts">
  import type { Viewer } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import CommunityTag from "$ui/components/CommunityTag.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Page from "$ui/components/Page.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import VirtualList from "$ui/components/VirtualList.svelte";
  import { call, openLink } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { count } from "$ui/lib/format";
  import { place, type ThreadPlace } from "$ui/lib/navigation.svelte";
  import { preferences } from "$ui/lib/preferences.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import ArrowLeft from "@lucide/svelte/icons/arrow-left";
  import ExternalLink from "@lucide/svelte/icons/external-link";
  import EyeOff from "@lucide/svelte/icons/eye-off";
  import { untrack } from "svelte";
  import Entry from "./Entry.svelte";

  const props: ThreadPlace = $props();
  const { community, thread, post } = untrack(() => ({ ...props }));
  const VIEWERS = [
    { value: "reader", label: "Reader's view" },
    { value: "moderator", label: "Moderator's view" },
  ] as const;

  let viewer = $state<Viewer>("reader");
  let marked = $state(post);
  let list = $state<ReturnType<typeof VirtualList>>();
  const view = query(() => call("thread", { query: { community, thread, viewer, around: post } }));
  const entries = $derived(view.value?.entries ?? []);
  const notices = $derived(entries.filter(({ notice }) => notice).length);
  const quotes = $derived(preferences.saved?.show_quotes ?? false);
  const back = () => (place.thread = null);

  function jump(id: string | null | undefined, align: "center" | "nearest" = "center") {
    const index = entries.findIndex((entry) => entry.id === id);
    if (!id || index < 0) return;
    marked = id;
    list?.reveal(index, align);
  }

  const step = (by: number) =>
    jump(entries[entries.findIndex(({ id }) => id === marked) + by]?.id, "nearest");

  $effect(() => {
    list?.focus();
    if (list) untrack(() => jump(marked));
  });

  offer(() =>
    [
      { title: "Back", keys: ["Escape"], run: back },
      { title: "Next post", keys: ["j"], repeats: true, run: () => step(1) },
      { title: "Previous post", keys: ["k"], repeats: true, run: () => step(-1) },
      { title: "Go to the end", keys: ["G"], run: () => jump(entries.at(-1)?.id) },
      {
        title: "Switch the view",
        keys: ["v"],
        run: () => (viewer = viewer === "reader" ? "moderator" : "reader"),
      },
    ].map((command) => ({ ...command, group: "Thread" })),
  );
</script>

<Page title={view.value?.title ?? "Thread"} fill>
  {#snippet lead()}<Button kind="quiet" icon={ArrowLeft} label="Back" key="Escape" onclick={back} />{/snippet}
  {#snippet actions()}
    <Segmented label="View" options={VIEWERS} bind:value={viewer} />
    {#if view.value?.url}
      {@const url = view.value.url}
      <Button
        kind="quiet"
        icon={ExternalLink}
        label="Open on the server"
        onclick={() => attempt(() => openLink(url))}
      />
    {/if}
  {/snippet}
  <div class="thread">
    <Loaded query={view}>
      {#snippet children({ partial })}
        <div class="about row wrap small muted">
          <CommunityTag id={community} />
          <span class="grow">
            {count(entries.length - notices, "post")}{partial ? ", of a thread too long to show whole" : ""}
          </span>
          {#if notices}
            <Switch
              label="Show the text in notices"
              checked={quotes}
              onchange={(on) => preferences.change({ show_quotes: on })}
            />
          {/if}
        </div>
        {#if entries.length}
          <VirtualList
            bind:this={list}
            label="Posts"
            items={entries}
            key={({ kind, id }) => (kind === "notice" ? `notice ${id}` : id)}
          >
            {#snippet children(entry, index)}
              <div class="column" class:first={index === 0} class:last={index === entries.length - 1}>
                <Entry {entry} {community} marked={entry.id === marked} levels={8} onjump={jump} />
              </div>
            {/snippet}
          </VirtualList>
        {:else}
          <Empty
            icon={EyeOff}
            title="Readers see nothing here"
            text="The moderator's view has the posts that are hidden from them."
          />
        {/if}
      {/snippet}
    </Loaded>
  </div>
</Page>

<style>
  .thread {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .thread :global([role="region"]) {
    outline: none;
  }
  .about {
    min-height: 32px;
    padding: 2px var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--surface-sunken);
  }
  .column {
    max-width: 820px;
    margin-inline: auto;
    padding-inline: var(--space-3);
  }
  .first {
    padding-top: var(--space-3);
  }
  .last {
    padding-bottom: 64px;
  }
</style>
