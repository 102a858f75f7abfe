<!-- @component Lets a person say which of a file's columns holds each part of a post. -->
<script lang="ts">
  import type { Column, ReadChoices } from "$ui/bindings";
  import Field from "$ui/components/Field.svelte";
  import { FIELDS } from "./settlers";

  interface Props {
    columns: Column[];
    chosen: ReadChoices["columns"];
    /** Something was not found, so the choices show unasked. They then stay until the person folds them. */
    needed: boolean;
    onchoose: (field: string, column: string) => void;
  }

  const { columns, chosen, needed, onchoose }: Props = $props();
  let open = $state(false);
  $effect(() => {
    if (needed) open = true;
  });

  const columnOf = (field: string) =>
    chosen[field] ?? columns.find(({ read_as }) => read_as === field)?.header ?? "";
  const fields = $derived(FIELDS.filter(({ key, rare }) => !rare || key in chosen || columnOf(key)));
</script>

<details bind:open>
  <summary>Choose columns</summary>
  <div class="fields">
    {#each fields as { key, label } (key)}
      <Field {label}>
        <select bind:value={() => columnOf(key), (column) => onchoose(key, column)}>
          <option value="">None</option>
          {#each columns as { header } (header)}<option value={header}>{header}</option>{/each}
        </select>
      </Field>
    {/each}
  </div>
</details>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(108px, 1fr));
    gap: var(--space-2);
    margin-top: var(--space-2);
  }
  select {
    width: 0;
  }
</style>
