<script lang="ts">
  import type { PostView, Status } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Blurhash from "$ui/components/Blurhash.svelte";
  import Menu, { type MenuItem } from "$ui/components/Menu.svelte";
  import PostBody from "$ui/components/PostBody.svelte";
  import When from "$ui/components/When.svelte";
  import { decide } from "$ui/decisions/decide.svelte";
  import { call, openLink } from "$ui/lib/backend";
  import type { Tone } from "$ui/lib/extensions";
  import { openCase } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Flag from "@lucide/svelte/icons/flag";
  import Lock from "@lucide/svelte/icons/lock";
  import MarkedText from "./MarkedText.svelte";

  const { post, community, context }: { post: PostView; community: number; context: boolean } = $props();
  const TONES: Record<Status, Tone> = {
    approved: "good",
    held: "warn",
    pending_review: "accent",
    spam: "danger",
    rejected: "danger",
  };
  const open = (address: string) => () => attempt(() => openLink(address));
  // Most posts have nothing to ask about.
  const asks = $derived(post.private || (post.reported && Boolean(post.title ?? post.link)));
  const heading = query(async () => (asks ? call("post_heading", { community, post: post.id }) : undefined));

  const items: MenuItem[] = $derived([
    ...post.choices.map(({ label, intent }) => ({
      label,
      run: () => decide({ targets: [{ community, account: post.author }], intent }),
    })),
    { label: "Show the account", divided: true, run: () => openCase(community, post.author) },
    ...(post.url ? [{ label: "Open on the server", run: open(post.url) }] : []),
  ]);
</script>

<div class="row head">
  <div class="row wrap grow">
    <bdi class="author truncate" class:muted={context}>{post.author_name}</bdi>
    {#if post.author_is_moderator}<Badge tone="accent">Moderator</Badge>{/if}
    <span class="muted small"><When time={post.created_at} />{post.edited_at ? ", edited" : ""}</span>
    {#if post.state}<span title={post.reasons.join("; ")}>
        <Badge tone={TONES[post.status]}>{post.state}</Badge>
      </span>{/if}
    {#if post.reported}<Badge tone="danger" icon={Flag}>Reported</Badge>{/if}
    {#if post.private}<Badge icon={Lock}>{heading.value?.readers ?? "Not public"}</Badge>{/if}
  </div>
  {#if post.choices.length && !context}<Menu small label="Actions on this post" {items} />{/if}
</div>
<div class:context>
  {#if post.title && !context}<p class="title verbatim">
      <MarkedText text={post.title} parts={heading.value?.title} />
    </p>{/if}
  {#if post.link}<button type="button" class="link address" onclick={open(post.link)}>
      <MarkedText text={post.link} parts={heading.value?.link} />
    </button>{/if}
  <PostBody html={post.html} {community} />
</div>
{#if post.media.length && !context}
  <div class="media row wrap">
    {#each post.media as { blurhash, url, description }, index (index)}
      <figure class="small">
        <Blurhash hash={blurhash} label={description || "Blurred image"} />
        {#if description}<p class="muted truncate" title={description}>{description}</p>{/if}
        {#if url}<button type="button" class="link" title={url} onclick={open(url)}>
            Open in the browser
          </button>{/if}
      </figure>
    {/each}
  </div>
{/if}

<style>
  .head {
    align-items: flex-start;
  }
  .head > .wrap {
    min-height: 24px;
    row-gap: 0;
  }
  .author,
  .title {
    font-weight: 600;
  }
  .title {
    padding-bottom: 2px;
    overflow: hidden;
    font-size: var(--text-l);
  }
  .address {
    overflow-wrap: anywhere;
  }
  .context :global(.post-body) {
    display: -webkit-box;
    max-height: 2lh;
    color: var(--text-muted);
    font-size: var(--text-m);
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
  .media {
    align-items: flex-start;
    margin-top: 6px;
  }
  figure {
    width: 128px;
  }
</style>
