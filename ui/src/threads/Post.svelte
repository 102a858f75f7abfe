<script lang="ts">
  import type { Marked, PostEvidence, PostPicture, PostView, Status } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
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
  import Carried from "./Carried.svelte";
  import Difference from "./Difference.svelte";
  import MarkedText from "./MarkedText.svelte";
  import Picture from "./Picture.svelte";
  import ShowPictures from "./ShowPictures.svelte";

  interface Props {
    post: PostView;
    community: number;
    context: boolean;
    evidence?: PostEvidence;
  }

  const { post, community, context, evidence }: Props = $props();
  const TONES: Record<Status, Tone> = {
    approved: "good",
    held: "warn",
    pending_review: "accent",
    spam: "danger",
    rejected: "danger",
  };
  const open = (address: string) => () => attempt(() => openLink(address));
  // Most posts have nothing to ask about.
  const asks = $derived((post.private && !evidence) || (post.reported && Boolean(post.title ?? post.link)));
  const heading = query(async () => (asks ? call("post_heading", { community, post: post.id }) : undefined));
  const readers = $derived(
    evidence?.readers ?? heading.value?.readers ?? (post.private ? "Not public" : null),
  );
  const edits = $derived(evidence?.edits ?? []);
  const warning = $derived(evidence?.content_warning);
  const pictures: PostPicture[] = $derived(
    evidence?.pictures ?? post.media.map((media) => ({ ...media, kind: "picture", removed: false })),
  );
  const KINDS = { picture: undefined, video: "Video", audio: "Sound", other: "File" };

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
    {#if readers}<Badge icon={Lock}>{readers}</Badge>{/if}
    {#each evidence?.labels ?? [] as label (label)}<Badge>{label}</Badge>{/each}
  </div>
  {#if post.choices.length && !context}<Menu small label="Actions on this post" {items} />{/if}
</div>
{#snippet title(text: string, parts?: Marked[])}
  <p class="title verbatim">
    {#if text === warning}<span class="eyebrow">Content warning</span>{/if}
    <MarkedText {text} {parts} />
  </p>
{/snippet}
{#if edits[0]?.reported}
  {#each edits as edit (edit.text)}
    <div class="reported">
      <p class="eyebrow">As reported</p>
      {#if edit.title}{@render title(edit.title)}{/if}
      <PostBody html={edit.html} {community} />
    </div>
    <Difference changes={edit.changes} after>
      Edited {#if post.edited_at}<When time={post.edited_at} />{:else}since{/if}
    </Difference>
  {/each}
{:else}
  <div class:context>
    {#if warning && warning !== post.title}{@render title(warning)}{/if}
    {#if post.title && !context}{@render title(post.title, heading.value?.title)}{/if}
    {#if post.link}<button type="button" class="link address" onclick={open(post.link)}>
        <MarkedText text={post.link} parts={heading.value?.link} />
      </button>{/if}
    <PostBody html={post.html} {community} />
  </div>
  {#if edits[0]}<Difference changes={edits[0].changes}>Changed from its first wording</Difference>{/if}
{/if}
{#if evidence?.caveat}<p class="muted small">{evidence.caveat}</p>{/if}
{#if evidence}<Carried {evidence} />{/if}
{#if pictures.length && !context}
  <div class="media row wrap">
    {#each pictures as picture, index (index)}
      <Picture
        target={{ community, account: post.author }}
        place={{ kind: "post", post: post.id, index }}
        media={picture}
        label={picture.removed ? "Since taken out" : KINDS[picture.kind]}
      />
    {/each}
    <span class="show"><ShowPictures /></span>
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
  .show {
    margin-inline-start: auto;
  }
  .media {
    align-items: flex-start;
    margin-top: 6px;
  }
</style>
