<!-- @component Each reporter's record, over all the reports they ever made here. -->
<script lang="ts">
  import { percent } from "$ui/charts/series";
  import Badge from "$ui/components/Badge.svelte";
  import type { ReporterRecord } from "$ui/bindings";
  import Repeat from "@lucide/svelte/icons/repeat";

  const {
    reporters,
    onchoose,
  }: { reporters: ReporterRecord[]; onchoose: (reporter: ReporterRecord) => void } = $props();
</script>

<table>
  <caption class="visually-hidden">Reporters’ records</caption>
  <thead>
    <tr>
      <th scope="col">Reporter</th>
      <th scope="col">From</th>
      {#each ["Open", "Upheld", "Dismissed", "Closed elsewhere", "Share upheld"] as name (name)}<th
          scope="col"
          class="end"
        >
          {name}
        </th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each reporters as reporter (reporter.account)}
      {@const { open, agreed, refused, closed } = reporter.reports}
      <tr>
        <th scope="row">
          <span class="row wrap">
            <button type="button" class="link verbatim" onclick={() => onchoose(reporter)}>
              {reporter.name}
            </button>
            {#if reporter.in_ring}<Badge tone="warn" icon={Repeat}>Keeps reporting</Badge>{/if}
          </span>
        </th>
        <td>{reporter.local ? "Here" : "Another server"}</td>
        {#each [open, agreed, refused, closed] as reports, at (at)}<td
            class="end number"
            class:muted={!reports}
          >
            {reports}
          </td>{/each}
        <td class="end number">{agreed + refused ? percent(agreed / (agreed + refused)) : "–"}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  tbody th {
    font-weight: 400;
  }

  .end {
    text-align: end;
  }
</style>
