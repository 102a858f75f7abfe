<!-- @component The language of every word that is sent to a community's members. It is saved at once. -->
<script lang="ts">
  import Callout from "$ui/components/Callout.svelte";
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import { Task } from "$ui/lib/task.svelte";

  /** `locked`: the templates have unsaved edits, which a change of language would drop. */
  const { community, locked }: { community: number; locked: boolean } = $props();
  const choices = query(() => call("languages", { community }));
  const chosen = $derived(choices.value?.find((choice) => choice.chosen));
  const saving = new Task();

  function choose(index: number) {
    const language = choices.value?.[index]?.language;
    if (language) void saving.run(() => call("set_language", { community, language }));
  }
</script>

<Group title="Language">
  <Field
    inline
    label="Write to members in"
    hint={locked
      ? "Save or discard your edits first."
      : "Messages, notices, reasons and dates follow it. A template that you have changed stays as it is."}
    error={saving.error?.message}
  >
    <select disabled={locked} onchange={(event) => choose(event.currentTarget.selectedIndex)}>
      {#each choices.value ?? [] as { language, name } (language)}
        <option selected={language === chosen?.language}>{name}</option>
      {/each}
    </select>
  </Field>
  {#if chosen?.machine_translated}
    <Callout tone="warn">
      These words are machine-translated, and go out in your name. Read them, and change whatever sounds
      wrong.
    </Callout>
  {/if}
</Group>
