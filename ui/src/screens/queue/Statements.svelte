<!-- @component What people have said in a case: its appeals, its sign-up and its reports. -->
<script lang="ts">
  import type { CaseView, ReportView } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import When from "$ui/components/When.svelte";
  import { preview } from "$ui/decisions/decide.svelte";
  import { openLink } from "$ui/lib/backend";
  import { count, words } from "$ui/lib/format";
  import { attempt } from "$ui/lib/toasts.svelte";
  import ExternalLink from "@lucide/svelte/icons/external-link";
  import { subjectOf } from "./queue.svelte";

  const { view }: { view: CaseView } = $props();
  const SHOWN = 4;
  const open = $derived(view.reports.filter(({ resolved }) => !resolved));
  const closed = $derived(view.reports.filter(({ resolved }) => resolved));
</script>

{#snippet reports(some: ReportView[])}
  <ul class="box plain">
    {#each some as report (report.id)}
      {@const { claim, reopen, url } = report}
      <li>
        <div class="row wrap">
          <bdi class="truncate"><strong>{report.reporter_name}</strong></bdi>
          <span class="muted small">{report.reporter_local ? "member" : "remote"}</span>
          {#if report.category !== "unspecified"}<Badge tone="warn">
              {words(report.category.slice(0, 30))}
            </Badge>{/if}
          {#if claim}<Badge tone="accent">Claimed by {claim === "me" ? "you" : claim.colleague}</Badge>{/if}
          {#if report.resolved}
            <Badge>
              {report.upheld === false ? "Dismissed" : "Closed"}{report.resolved_by
                ? ` by ${report.resolved_by}`
                : ""}
            </Badge>
          {/if}
          <span class="when muted small"><When time={report.created_at} /></span>
          {#if reopen}<Button small onclick={() => preview({ targets: [subjectOf(view)], intent: reopen })}>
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
      </li>
    {/each}
  </ul>
{/snippet}

{#each view.appeals as appeal (appeal.id)}
  <section class="box said">
    <div class="row">
      <h3>Their appeal</h3>
      {#if appeal.late}<Badge tone="warn">Late</Badge>{/if}
      {#if appeal.state !== "open"}<Badge>{words(appeal.state)}</Badge>{/if}
      <span class="when muted small"><When time={appeal.created_at} /></span>
    </div>
    <p class="verbatim">{appeal.text}</p>
  </section>
{/each}
{#if view.account.sign_up?.pending}
  <section class="box said">
    <h3>Why they want to join</h3>
    <p class="verbatim">{view.account.sign_up.reason || "They gave no reason."}</p>
  </section>
{/if}
{#if open.length}
  <h3 class="eyebrow">Reported by</h3>
  {@render reports(open.slice(0, SHOWN))}
{/if}
{#each [{ some: open.slice(SHOWN), noun: "more report" }, { some: closed, noun: "closed report" }] as { some, noun } (noun)}
  {#if some.length}
    <details><summary class="muted">{count(some.length, noun)}</summary>{@render reports(some)}</details>
  {/if}
{/each}

<style>
  .box {
    border: 1px solid var(--line);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  .said,
  li {
    padding: 7px var(--space-3);
    overflow: hidden;
  }
  .said p {
    font-size: var(--text-l);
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
  .eyebrow {
    margin-bottom: -8px;
  }
</style>
