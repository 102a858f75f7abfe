<!-- @component Who a case is about. -->
<script lang="ts">
  import type { CaseView } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import CommunityTag from "$ui/components/CommunityTag.svelte";
  import Initial from "$ui/components/Initial.svelte";
  import When from "$ui/components/When.svelte";
  import { call } from "$ui/lib/backend";
  import { communities } from "$ui/lib/communities.svelte";
  import { count, date, number, words } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import MarkedText from "$ui/threads/MarkedText.svelte";
  import Shield from "@lucide/svelte/icons/shield";

  const { view }: { view: CaseView } = $props();
  const { account, community } = $derived(view);
  const displayName = query(
    async () =>
      account.display_name && view.case?.assessment
        ? call("marked_name", { target: { community, account: account.id } })
        : undefined,
    { live: false },
  );
  const marks = $derived(
    Object.entries({
      Moderator: account.moderator,
      Approved: account.approval === "approved",
      Verified: account.verified,
      "Approved submitter": account.approved_submitter,
    }).filter(([, on]) => on),
  );
</script>

<div class="person row">
  <Initial name={account.name} {community} size={36} />
  <div class="grow">
    <div class="names row">
      <h2 class="truncate" title={account.name} dir="auto">{account.name}</h2>
      {#if account.display_name && (account.display_name !== account.name || displayName.value?.some((part) => part.matched))}
        <bdi class="muted truncate"><MarkedText text={account.display_name} parts={displayName.value} /></bdi>
      {/if}
      {#each marks as [mark] (mark)}<Badge tone="good">{mark}</Badge>{/each}
      {#if view.case?.assessment?.outcome === "protected"}<Badge tone="good" icon={Shield}>
          Protected
        </Badge>{/if}
      {#if account.approval === "spammer"}<Badge tone="danger">Spammer</Badge>{/if}
      {#if account.suspended_at_home}<Badge tone="danger">Suspended at home</Badge>{/if}
      {#each account.sanctions as { kind, until }, index (index)}
        <Badge tone="danger">{words(kind)}{until ? ` until ${date(until)}` : ""}</Badge>
      {/each}
    </div>
    <p class="facts row wrap muted small">
      <CommunityTag id={community} />
      {#if communities.find(community)?.practice}<span>Invented</span>{/if}
      {#if account.created_at}<span>Joined <When time={account.created_at} /></span>{/if}
      {#if account.reputation !== null}<span>Reputation {number(account.reputation)}</span>{/if}
      <span>{count(view.total_posts, "post")}</span>
      {#if !account.local}<span class="truncate">From {account.server ?? "another server"}</span>{/if}
    </p>
  </div>
</div>

<style>
  .person {
    gap: var(--space-3);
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
