<script lang="ts">
  import type { CaseReport, Target } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import When from "$ui/components/When.svelte";
  import { preview } from "$ui/decisions/decide.svelte";
  import { openLink } from "$ui/lib/backend";
  import { attempt } from "$ui/lib/toasts.svelte";
  import ExternalLink from "@lucide/svelte/icons/external-link";

  const { reports, target }: { reports: CaseReport[]; target: Target } = $props();
</script>

<ul class="plain">
  {#each reports as report (report.id)}
    {@const { claim, reopen, url } = report}
    <li>
      <div class="row wrap">
        {#if report.reporter_name}
          <bdi class="truncate"><strong>{report.reporter_name}</strong></bdi>
          <span class="muted small">{report.reporter_local ? "member" : "remote"}</span>
        {/if}
        {#if report.about}<Badge tone="warn">{report.about}</Badge>{/if}
        {#if claim}<Badge tone="accent">Claimed by {claim === "me" ? "you" : claim.colleague}</Badge>{/if}
        {#if report.ending}<Badge>{report.ending}</Badge>{/if}
        {#if report.forwarded}<span class="muted small">forwarded to their server</span>{/if}
        <span class="when muted small"><When time={report.created_at} /></span>
        {#if reopen}<Button small onclick={() => preview({ targets: [target], intent: reopen })}>
            Reopen…
          </Button>{/if}
        {#if url}
          <Button
            small
            kind="quiet"
            icon={ExternalLink}
            label="Open this report on the server"
            onclick={() => attempt(() => openLink(url))}
          />
        {/if}
      </div>
      {#if report.comment}<p class="verbatim">{report.comment}</p>{/if}
      {#each report.rules as rule, at (at)}
        <p class="verbatim"><span class="muted">Cites the rule</span> “{rule}”</p>
      {/each}
    </li>
  {/each}
</ul>

<style>
  ul {
    border: 1px solid var(--line);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  li {
    padding: 7px var(--space-3);
    overflow: hidden;
  }
  li + li {
    border-top: 1px solid var(--line);
  }
  .wrap {
    row-gap: 0;
  }
  .when {
    margin-inline-start: auto;
  }
</style>
