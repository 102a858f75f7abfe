<!-- @component What else an account has written lately. -->
<script lang="ts">
  import type { OtherPost } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import When from "$ui/components/When.svelte";
  import { openLink } from "$ui/lib/backend";
  import { openThread } from "$ui/lib/navigation.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";

  const { posts, community }: { posts: OtherPost[]; community: number } = $props();

  function open({ post, thread, url }: OtherPost) {
    if (thread !== null) openThread(community, thread, post);
    else if (url) void attempt(() => openLink(url));
  }
</script>

<section class="stack tight">
  <h3 class="eyebrow">Their other recent posts</h3>
  <ul class="plain">
    {#each posts as other (other.post)}
      <li>
        <button
          type="button"
          class="row"
          disabled={other.thread === null && !other.url}
          title={other.thread === null ? (other.url ?? undefined) : "Open the thread"}
          onclick={() => open(other)}
        >
          <span class="grow">
            {#each other.labels as label (label)}<Badge>{label}</Badge>{/each}
            <bdi class="verbatim">{other.text}</bdi>
          </span>
          <span class="muted small"><When time={other.created_at} /></span>
        </button>
      </li>
    {/each}
  </ul>
</section>

<style>
  ul {
    border: 1px solid var(--line);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  li + li {
    border-top: 1px solid var(--line);
  }
  button {
    align-items: baseline;
    width: 100%;
    padding: 7px var(--space-3);
    overflow: hidden;
  }
  button:hover:enabled {
    color: var(--accent);
  }
  .grow :global(.badge) {
    margin-inline-end: var(--space-1);
  }
</style>
