<script lang="ts">
  import type { FullCase } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import When from "$ui/components/When.svelte";
  import Steps from "$ui/decisions/Steps.svelte";
  import Stopped from "$ui/decisions/Stopped.svelte";
  import { offer, withdrawWhile } from "$ui/lib/commands.svelte";
  import { count } from "$ui/lib/format";
  import { openThread, openWave } from "$ui/lib/navigation.svelte";
  import Entry from "$ui/threads/Entry.svelte";
  import { Pictures } from "$ui/threads/pictures.svelte";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import Lock from "@lucide/svelte/icons/lock";
  import MessagesSquare from "@lucide/svelte/icons/messages-square";
  import Ripples from "@lucide/svelte/icons/waves-horizontal";
  import { onMount } from "svelte";
  import Advice from "./Advice.svelte";
  import Background from "./Background.svelte";
  import Choices from "./Choices.svelte";
  import OtherPosts from "./OtherPosts.svelte";
  import Person from "./Person.svelte";
  import Profile from "./Profile.svelte";
  import { subjectOf, type Queue } from "./queue.svelte";
  import Statements from "./Statements.svelte";

  const { queue, view, stale }: { queue: Queue; view: FullCase; stale: boolean } = $props();
  const { community, account, threads, evidence } = $derived(view);
  const onTheirWay = $derived(view.unsent.filter(({ delivery }) => !delivery?.resolutions.length));
  const { profile, wave } = $derived(evidence);
  let body: HTMLElement;

  // What is below the fold follows a moment later, so that a key press draws only what it shows.
  const FIRST_THREADS = 2;
  let whole = $state(false);
  const partial = $derived(!whole && threads.length > FIRST_THREADS);
  onMount(() => {
    const timer = setTimeout(() => (whole = true), 100);
    return () => clearTimeout(timer);
  });

  function open(thread: (typeof threads)[number] | undefined) {
    const theirs = thread?.entries.filter(({ post }) => post?.author === account.id) ?? [];
    const post = theirs.find(({ id }) => view.case?.posts.includes(id)) ?? theirs[0];
    if (thread) openThread(community, thread.id, post?.id);
  }

  const scroll = (pages: number) => () => body.scrollBy(0, pages * body.clientHeight * 0.7);

  withdrawWhile(() => stale);
  const pictures = new Pictures(
    () =>
      Boolean(profile?.has_avatar || profile?.has_header) ||
      evidence.posts.some((post) => post.pictures.length),
    () => evidence.may_be_illegal,
  );
  offer(() => [
    {
      title: "Open the thread",
      group: "Case",
      keys: ["t", "Enter"],
      disabled: !threads.length,
      run: () => open(threads[0]),
    },
    {
      title: "Open their wave",
      group: "Case",
      keys: ["w"],
      disabled: !wave,
      run: () => wave && openWave(wave.id),
    },
    { title: "Scroll down", group: "Case", keys: ["J", " "], repeats: true, run: scroll(1) },
    { title: "Scroll up", group: "Case", keys: ["K"], repeats: true, run: scroll(-1) },
  ]);
</script>

<article inert={stale} aria-busy={stale}>
  <div class="top">
    <Person {view} />
    {#if !queue.selected.size}<Choices {queue} {view} />{/if}
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <section class="body" tabindex="0" aria-label="Evidence" bind:this={body}>
    <div class="evidence stack">
      <p class="why">{view.case?.why ?? "Nothing is open for this account."}</p>
      {#each view.unsent as { summary, delivery } (delivery?.id)}
        {#if delivery?.resolutions.length}<Stopped
            {summary}
            {delivery}
            onresumed={queue.mover([subjectOf(view)])}
          />{/if}
      {/each}
      {#if view.case?.urgency === "expiring"}
        <Callout tone="danger">
          The server deletes the oldest held post <When time={view.case.expires_at} />.
        </Callout>
      {/if}
      {#if wave}
        <Callout tone={wave.marked_as_spam ? "warn" : "neutral"} icon={Ripples}>
          {wave.summary}
          {#snippet actions()}<Button small key="w" onclick={() => openWave(wave.id)}>
              Open the wave
            </Button>{/snippet}
        </Callout>
      {/if}
      {#if view.snoozed_until}<Callout>
          Snoozed. It comes back <When time={view.snoozed_until} />.
        </Callout>{/if}
      {#if view.note}<Callout tone="accent">
          <strong>Your note:</strong> <span class="verbatim">{view.note}</span>
        </Callout>{/if}
      {#if onTheirWay.length}
        <details>
          <summary>{count(onTheirWay.length, "step")} not sent yet</summary>
          <Steps steps={onTheirWay} />
        </details>
      {/if}
      {#if profile?.leads}<Profile {profile} target={subjectOf(view)} />{/if}
      <Statements {view} />
      {#each partial ? threads.slice(0, FIRST_THREADS) : threads as thread (thread.id)}
        {@const lock = evidence.locks.find(([id]) => id === thread.id)?.[1]}
        <section class="thread">
          <button type="button" class="row" title="Open the thread (t)" onclick={() => open(thread)}>
            <MessagesSquare aria-hidden="true" />
            <span class="grow truncate" dir="auto">{thread.title ?? "Thread"}</span>
            {#if lock}<Badge icon={Lock}>{lock}</Badge>{/if}
            <span class="muted small">Open thread</span>
            <ChevronRight aria-hidden="true" />
          </button>
          <div class="entries">
            {#each thread.entries as entry (entry.id)}
              {@const theirs = entry.post?.author === account.id}
              <Entry
                {entry}
                {community}
                marked={theirs}
                context={!theirs}
                evidence={evidence.posts.find(({ post }) => post === entry.post?.id)}
              />
            {/each}
          </div>
        </section>
      {/each}
      {#if view.more_posts}<p class="muted">And {count(view.more_posts, "more post")} in this case.</p>{/if}
      {#if !partial}
        {#if profile && !profile.leads}<Profile {profile} target={subjectOf(view)} />{/if}
        {#if view.case}<Advice target={subjectOf(view)} />{/if}
        {#if evidence.other_posts.length}<OtherPosts posts={evidence.other_posts} {community} />{/if}
      {/if}
    </div>
    <Background {view} />
  </section>
</article>

{#if pictures.asking}
  <Confirm
    title="These pictures may be illegal"
    verb="Show them"
    action={async () => (pictures.shown = true)}
    onclose={() => (pictures.asking = false)}
  >
    <p>
      A report on this account speaks of illegal content. You can decide without looking. If you show the
      pictures, they stay in memory and Anteroom saves none.
    </p>
  </Confirm>
{/if}

<style>
  article {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .top {
    display: flex;
    flex-direction: column;
    gap: 10px;
    padding: 10px var(--space-4);
    border-bottom: 1px solid var(--line);
  }
  .body {
    position: relative;
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 820px);
    align-content: start;
    gap: var(--space-5);
    padding: var(--space-3) var(--space-4) 72px;
    /* With or without a scrollbar, each case is as wide as the last. */
    overflow: auto scroll;
    outline-offset: -2px;
    background: var(--surface-sunken);
  }
  .why {
    font-size: var(--text-l);
    overflow-wrap: anywhere;
  }
  .thread {
    border: 1px solid var(--line);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  .thread > button {
    width: 100%;
    padding: 7px var(--space-3);
    border-bottom: 1px solid var(--line);
    font-weight: 500;
  }
  .thread > button:hover {
    color: var(--accent);
  }
  .entries {
    padding: var(--space-1);
  }
  @container (min-width: 940px) {
    .body {
      grid-template-columns: minmax(0, 820px) 280px;
    }
  }
  @media (max-height: 480px) {
    article {
      display: block;
      overflow: auto;
    }
    .top,
    .body {
      gap: 6px;
      padding: 6px var(--space-2);
    }
  }
</style>
