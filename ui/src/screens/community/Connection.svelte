<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import When from "$ui/components/When.svelte";
  import { call, openLink, pickNewFile } from "$ui/lib/backend";
  import { communities, communityName } from "$ui/lib/communities.svelte";
  import { count } from "$ui/lib/format";
  import { go, place } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt, toast } from "$ui/lib/toasts.svelte";

  const { community }: { community: number } = $props();
  const settings = query(() => call("community_settings", { community }));
  const view = $derived(communities.find(community));
  const sync = $derived(view?.sync);
  const unsent = $derived(view && sync ? view.waiting + view.stopped : 0);
  const saved = $derived(communityName(community));
  let name = $derived(saved);
  let asking = $state<"disconnect" | "remove" | "practice">();
  let erase = $state(false);
  const onclose = () => (asking = undefined);

  async function exportArchive() {
    const path = await pickNewFile("Export the community", `${saved.replace(/[\\/:]/g, "-")}.jsonl`);
    if (path) await call("export_to", { community, path }).then(() => toast(`Exported to ${path}`));
  }

  async function leave() {
    const removes = asking !== "disconnect" || erase;
    const warning = await (asking === "practice"
      ? call("remove_invented")
      : call(removes ? "remove_community" : "disconnect", { community }));
    if (warning) toast({ text: warning, failed: true });
    if (removes) go("queue", null);
  }
</script>

<Loaded query={settings}>
  {#snippet children({ set_aside, shares_sign_in_with })}
    <Group title="Name">
      <Field label="What Anteroom calls this community" hint="It is also the name in messages to authors.">
        <input bind:value={name} />
        <Button
          disabled={name === saved}
          onclick={() => attempt(() => call("rename_community", { community, name }))}
        >
          Rename
        </Button>
      </Field>
    </Group>
    {#if sync}
      <Group title="Server">
        <p>
          {view?.platform} at <strong>{sync.host}</strong>, as <strong><bdi>{sync.user}</bdi></strong>.
          {#if sync.synced_at}Synced <When time={sync.synced_at} />.{:else}Not synced yet.{/if}
        </p>
        {#if sync.problem}<Callout tone="warn">{sync.problem.message}</Callout>{/if}
        <div class="row wrap">
          <Button onclick={() => (place.signIn = sync.address)}>Sign in again</Button>
          <Button onclick={() => ([asking, erase] = ["disconnect", false])}>Disconnect…</Button>
        </div>
      </Group>
    {/if}
    {#if set_aside.length}
      <Group
        title="Set aside"
        hint="Anteroom could not read these, or leaves them to the server's own pages. Look at them there."
      >
        <ul class="bullets">
          {#each set_aside as { item, cause, url } (item)}
            <li>
              <strong>{item}</strong>: {cause}
              {#if url}<button type="button" class="link" onclick={() => attempt(() => openLink(url))}>
                  Open on the server
                </button>{/if}
            </li>
          {/each}
        </ul>
        <div>
          <Button onclick={() => attempt(() => call("clear_set_aside", { community }))}>
            Clear the list
          </Button>
        </div>
      </Group>
    {/if}
    <Group title="On this computer" hint="An archive holds the community's accounts, posts and reports.">
      <div class="row wrap">
        <Button onclick={() => attempt(exportArchive)}>Export an archive…</Button>
        <Button onclick={() => (asking = "remove")}>Remove this community…</Button>
        {#if view?.practice}<Button onclick={() => (asking = "practice")}>
            Remove all practice communities…
          </Button>{/if}
      </div>
    </Group>

    {#if asking === "practice"}
      <Confirm title="Remove the practice communities?" verb="Remove them" danger action={leave} {onclose}>
        <p>
          Your other communities are left alone, and so is a practice community that you imported a file into.
          You can add fresh ones at any time.
        </p>
      </Confirm>
    {:else if asking}
      {@const removes = asking === "remove" || erase}
      <Confirm
        title="{asking === 'remove' ? 'Remove' : 'Disconnect'} {saved}?"
        verb={removes ? "Remove for good" : "Disconnect"}
        danger
        action={leave}
        {onclose}
      >
        {#if asking === "disconnect"}
          <p>Anteroom signs out, and forgets its sign-in. Your decisions are kept until you sign in again.</p>
          {#if shares_sign_in_with.length && !erase}<p>
              This also disconnects {shares_sign_in_with.join(", ")}.
            </p>{/if}
          <label class="row">
            <input type="checkbox" bind:checked={erase} />Also erase what is kept of it on this computer
          </label>
        {/if}
        {#if removes}
          <p>
            Its posts, notes, settings and history are erased from this computer, so its decisions can no
            longer be undone here.
            {sync ? "Posts that are held on the server stay hidden." : ""}
          </p>
          {#if unsent}<Callout tone="warn">{count(unsent, "change")} not sent yet will be lost.</Callout>{/if}
        {/if}
      </Confirm>
    {/if}
  {/snippet}
</Loaded>
