<!-- @component A chart with its numbers as a table. Screen readers always have the table; a button shows it. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import { number } from "$ui/lib/format";
  import Table2 from "@lucide/svelte/icons/table-2";
  import type { Snippet } from "svelte";

  interface Props {
    title: string;
    columns: string[];
    /** The first cell heads its row. */
    rows: (string | number)[][];
    controls?: Snippet;
    children: Snippet;
  }

  const { title, columns, rows, controls, children }: Props = $props();
  let shown = $state(false);
</script>

<figure class="stack">
  <div class="row wrap">
    <h2 class="grow">{title}</h2>
    {@render controls?.()}
    <Button
      kind="quiet"
      small
      icon={Table2}
      label="{title} as a table"
      aria-pressed={shown}
      onclick={() => (shown = !shown)}
    />
  </div>
  {@render children()}
  <div class={shown ? "numbers" : "visually-hidden"}>
    <table class="small number">
      <caption class="visually-hidden">{title}</caption>
      <thead>
        <tr>
          {#each columns as column (column)}<th scope="col">{column}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as [head, ...cells], row (row)}
          <tr>
            <th scope="row"><bdi>{head}</bdi></th>
            {#each cells as cell, column (column)}<td>
                <bdi>{typeof cell === "number" ? number(cell) : cell}</bdi>
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</figure>

<style>
  figure {
    position: relative;
    gap: var(--space-2);
  }

  h2 {
    min-width: max-content;
    font-size: var(--text-m);
  }

  .numbers :is(th, td) {
    padding: 3px var(--space-1);
    font-weight: 400;
    overflow-wrap: anywhere;
  }

  tr > :not(:first-child) {
    text-align: end;
  }
</style>
