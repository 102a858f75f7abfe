<!-- @component Who a case is about. -->
<script lang="ts">
  import type { FullCase } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import CommunityTag from "$ui/components/CommunityTag.svelte";
  import { grey } from "$ui/components/grey.svelte";
  import Initial from "$ui/components/Initial.svelte";
  import When from "$ui/components/When.svelte";
  import { call } from "$ui/lib/backend";
  import { communities } from "$ui/lib/communities.svelte";
  import { count, number } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import MarkedText from "$ui/threads/MarkedText.svelte";
  import { pictureAt } from "$ui/threads/pictures.svelte";

  const { view }: { view: FullCase } = $props();
  const { account, community, evidence } = $derived(view);
  const displayName = query(
    async () =>
      account.display_name && view.case?.assessment
        ? call("marked_name", { target: { community, account: account.id } })
        : undefined,
    { live: false },
  );
  const avatar = pictureAt(() =>
    evidence.profile?.has_avatar
      ? { target: { community, account: account.id }, place: { kind: "avatar" } }
      : undefined,
  );
</script>

<div class="person row">
  {#if avatar.value?.kind === "shown"}
    <img src={avatar.value.data} alt="" class:grey={grey.on} />
  {:else}
    <Initial name={account.name} {community} size={36} />
  {/if}
  <div class="grow">
    <div class="names row">
      <h2 class="truncate" title={account.name} dir="auto">{account.name}</h2>
      {#if account.display_name && (account.display_name !== account.name || displayName.value?.some((part) => part.matched))}
        <bdi class="muted truncate"><MarkedText text={account.display_name} parts={displayName.value} /></bdi>
      {/if}
      {#each evidence.badges as { text, tone, detail }, at (at)}
        <span class="row" title={detail}><Badge {tone}>{text}</Badge></span>
      {/each}
    </div>
    <p class="facts row wrap muted small">
      <CommunityTag id={community} />
      {#if communities.find(community)?.practice}<span>Invented</span>{/if}
      {#if account.created_at}<span>Joined <When time={account.created_at} /></span>{/if}
      {#if evidence.posting_since}<span>{evidence.posting_since}</span>{/if}
      {#if account.reputation !== null}<span>Reputation {number(account.reputation)}</span>{/if}
      {#if view.total_posts}<span>{count(view.total_posts, "post")} here</span>{/if}
      {#if !account.local}<span class="truncate">From {account.server ?? "another server"}</span>{/if}
    </p>
  </div>
</div>

<style>
  .person {
    gap: var(--space-3);
  }
  img {
    flex: none;
    width: 36px;
    height: 36px;
    border-radius: 50%;
    object-fit: cover;
  }
  .grey {
    filter: grayscale(1);
  }
  .names > span {
    flex: none;
  }
  h2 {
    font-size: 16px;
  }
  .wrap {
    row-gap: 0;
  }
  .names > bdi {
    flex-shrink: 1000;
  }
  @container (max-width: 420px) {
    .names {
      flex-wrap: wrap;
      row-gap: 0;
    }
  }
  .facts {
    column-gap: var(--space-3);
  }
</style>
