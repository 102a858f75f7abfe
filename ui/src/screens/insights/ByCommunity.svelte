<script lang="ts">
  import type { InsightsSeries } from "$ui/bindings";
  import { number } from "$ui/lib/format";
  import { share, wait } from "./wording";

  const { communities }: { communities: InsightsSeries[] } = $props();
  const columns = [
    "New posts",
    "Held",
    "Let through",
    "Appeals granted",
    "Automatic",
    "Undone",
    "Time to decision",
  ];
</script>

<div class="card">
  <table class="number">
    <caption><strong>By community</strong></caption>
    <thead>
      <tr>
        <th scope="col">Community</th>{#each columns as column (column)}<th scope="col">{column}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each communities as { name, total } (name)}
        <tr>
          <th scope="row" class="verbatim">{name}</th>
          <td>{number(total.posts_judged)}</td>
          <td>{number(total.held)}</td>
          <td>{share(total.overturned_share)}</td>
          <td>
            {total.appeals.agreed} of {total.appeals.agreed + total.appeals.refused + total.appeals.open}
          </td>
          <td>{number(total.automatic)}</td>
          <td>{number(total.automatic_undone)}</td>
          <td>{wait(total.median_wait_seconds)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  caption {
    text-align: start;
  }

  tbody th {
    font-weight: 400;
  }

  tr > :first-child {
    padding-inline-start: 0;
  }

  tr > :not(:first-child) {
    text-align: end;
  }
</style>
