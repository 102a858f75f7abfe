<!-- @component What people have said in a case: its appeals, its sign-up and its reports. -->
<script lang="ts">
  import type { FullCase } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import When from "$ui/components/When.svelte";
  import { count, words } from "$ui/lib/format";
  import { subjectOf } from "./queue.svelte";
  import ReportList from "./ReportList.svelte";

  const { view }: { view: FullCase } = $props();
  const SHOWN = 3;
  const target = $derived(subjectOf(view));
  const open = $derived(view.evidence.reports.filter(({ resolved }) => !resolved));
  const closed = $derived(view.evidence.reports.filter(({ resolved }) => resolved));
  const folded = $derived([
    { reports: open.slice(SHOWN), summary: count(open.length - SHOWN, "more report") },
    { reports: closed, summary: view.evidence.record },
  ]);
</script>

{#each view.appeals as appeal (appeal.id)}
  <section class="said">
    <div class="row">
      <h3>Their appeal</h3>
      {#if appeal.late}<Badge tone="warn">Late</Badge>{/if}
      {#if appeal.state !== "open"}<Badge>{words(appeal.state)}</Badge>{/if}
      <span class="when muted small"><When time={appeal.created_at} /></span>
    </div>
    <p class="verbatim">{appeal.text}</p>
  </section>
{/each}
{#if view.account.sign_up?.pending && view.account.sign_up.reason}
  <section class="said">
    <h3>Why they want to join</h3>
    <p class="verbatim">{view.account.sign_up.reason}</p>
  </section>
{:else if view.account.sign_up?.pending}
  <p class="muted">They gave no reason for joining.</p>
{/if}
{#if open.length}
  <h3 class="eyebrow">Reported by</h3>
  <ReportList reports={open.slice(0, SHOWN)} {target} />
{/if}
{#each folded as { reports, summary }, at (at)}
  {#if reports.length}
    <details><summary class="muted">{summary}</summary><ReportList {reports} {target} /></details>
  {/if}
{/each}

<style>
  .said {
    padding: 7px var(--space-3);
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
  .said p {
    font-size: var(--text-l);
  }
  .when {
    margin-inline-start: auto;
  }
  .eyebrow {
    margin-bottom: -8px;
  }
</style>
