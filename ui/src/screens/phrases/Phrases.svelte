<script lang="ts">
  import type { CountedPhrase } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Page from "$ui/components/Page.svelte";
  import { announce } from "$ui/decisions/decide.svelte";
  import { call, pickFile, pickNewFile } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { communities, communityName } from "$ui/lib/communities.svelte";
  import { count, number } from "$ui/lib/format";
  import { openThread } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt, toast } from "$ui/lib/toasts.svelte";
  import Copy from "@lucide/svelte/icons/copy";
  import Download from "@lucide/svelte/icons/download";
  import Plus from "@lucide/svelte/icons/plus";
  import Trash2 from "@lucide/svelte/icons/trash-2";
  import Upload from "@lucide/svelte/icons/upload";
  import AddPhrases from "./AddPhrases.svelte";
  import Editor from "./Editor.svelte";
  import Tally from "./Tally.svelte";

  const { community }: { community: number } = $props();
  const MOST_SHOWN = 200;
  const list = query(() => call("phrase_list", { community }));
  let text = $state("");
  let find = $state("");
  let editor = $state<{ focus: () => void }>();
  let adding = $state.raw<{ phrases: string[]; copy?: boolean; onadded?: () => unknown }>();
  const found = $derived(
    list.value?.phrases.filter(({ phrase }) => phrase.toLowerCase().includes(find.toLowerCase())) ?? [],
  );

  const remove = (phrase: string) =>
    attempt(async () => announce(await call("change_phrases", { community, add: [], remove: [phrase] })));

  const importList = () =>
    attempt(async () => {
      const path = await pickFile("Import phrases, one a line");
      if (!path) return;
      const phrases = await call("read_phrases", { path });
      if (phrases.length) adding = { phrases };
      else toast("That file has no phrases in it.");
    });

  const exportList = () =>
    attempt(async () => {
      const path = await pickNewFile("Export phrases", "phrases.txt");
      if (!path) return;
      await call("export_phrases", { community, path });
      toast(`Saved ${path}`);
    });

  offer(() => [{ title: "Try a phrase", group: "Phrases", keys: ["/"], run: () => editor?.focus() }]);
</script>

{#snippet name({ phrase, matches }: CountedPhrase)}
  <button type="button" class="phrase grow" title="Show what it matches" onclick={() => (text = phrase)}>
    <span class="verbatim">{phrase}</span>
    <Tally {matches} />
  </button>
{/snippet}

<Page title="Phrases" subtitle={communityName(community)}>
  {#snippet actions()}
    <Button icon={Upload} onclick={importList}>Import…</Button>
    <Button icon={Download} disabled={!list.value?.phrases.length} onclick={exportList}>Export…</Button>
  {/snippet}
  <Loaded query={list}>
    {#snippet children({ phrases, starter })}
      <div class="columns">
        <section class="stack" aria-label="Try a phrase">
          <h2>Try a phrase</h2>
          <Editor
            {community}
            bind:text
            bind:this={editor}
            onadd={(phrase) => (adding = { phrases: [phrase], onadded: () => (text = "") })}
            onopen={({ thread, post }) => openThread(community, thread, post)}
          />
        </section>
        <div class="stack">
          <section class="card stack" aria-label="Known phrases">
            <h2>{phrases.length ? count(phrases.length, "known phrase") : "No known phrases yet"}</h2>
            <p class="muted small">
              A known phrase in a reported post is evidence against its author. It never acts without reports,
              or on anyone who is known here. You can also select words in any post to add them.
            </p>
            {#if phrases.length > 12 || find}<input
                type="search"
                aria-label="Find a known phrase"
                placeholder="Find"
                bind:value={find}
              />{/if}
            {#if found.length}
              <ul class="plain">
                {#each found.slice(0, MOST_SHOWN) as counted, at (at)}
                  {@const { phrase } = counted}
                  <li class="row">
                    {@render name(counted)}
                    {#if communities.all.length > 1}
                      <Button
                        kind="quiet"
                        small
                        icon={Copy}
                        label="Copy “{phrase}” to other communities"
                        onclick={() => (adding = { phrases: [phrase], copy: true })}
                      />
                    {/if}
                    <Button
                      kind="quiet"
                      small
                      icon={Trash2}
                      label="Remove “{phrase}”"
                      onclick={() => remove(phrase)}
                    />
                  </li>
                {/each}
              </ul>
            {/if}
            {#if found.length > MOST_SHOWN}<p class="muted small">
                And {number(found.length - MOST_SHOWN)} more.
              </p>{/if}
          </section>
          {#if starter.length}
            <details class="card" open={phrases.length === 0}>
              <summary>
                <strong>Starter list</strong>
                <span class="muted">{count(starter.length, "phrase")}, off until you add them</span>
              </summary>
              <ul class="plain starter">
                {#each starter as counted (counted.phrase)}
                  <li class="row">
                    {@render name(counted)}
                    <Button
                      kind="quiet"
                      small
                      icon={Plus}
                      label="Add “{counted.phrase}”"
                      onclick={() => (adding = { phrases: [counted.phrase] })}
                    />
                  </li>
                {/each}
              </ul>
              <Button onclick={() => (adding = { phrases: starter.map(({ phrase }) => phrase) })}>
                Add them all…
              </Button>
            </details>
          {/if}
        </div>
      </div>
    {/snippet}
  </Loaded>
</Page>

{#if adding}<AddPhrases {community} {...adding} onclose={() => (adding = undefined)} />{/if}

<style>
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 330px), 1fr));
    gap: var(--space-5);
    align-items: start;
  }

  li {
    gap: var(--space-1);
    border-top: 1px solid var(--line);
  }

  .phrase {
    display: grid;
    padding-block: 6px;
  }

  .phrase:hover > .verbatim {
    color: var(--accent);
  }

  .starter {
    margin-block: var(--space-3);
  }
</style>
