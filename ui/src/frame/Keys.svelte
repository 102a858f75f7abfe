<script lang="ts">
  import Dialog from "$ui/components/Dialog.svelte";
  import { commands } from "$ui/lib/commands.svelte";
  import KeyCaps from "./KeyCaps.svelte";

  const { onclose }: { onclose: () => void } = $props();
  const bound = commands().filter(({ keys }) => keys?.length);
  const groups = [...new Set(bound.map(({ group }) => group))];
</script>

<Dialog title="Keys" size="large" {onclose}>
  <div class="columns">
    {#each groups as group (group)}
      <section>
        <h3 class="eyebrow">{group}</h3>
        {#each bound.filter((command) => command.group === group) as command (command)}
          <p class="row"><span class="grow truncate">{command.title}</span><KeyCaps keys={command.keys} /></p>
        {/each}
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .columns {
    columns: 250px;
    column-gap: 32px;
  }
  section {
    padding-bottom: var(--space-3);
    break-inside: avoid;
  }
  p {
    padding: 2px 0;
  }
</style>
