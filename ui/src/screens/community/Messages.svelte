<script lang="ts">
  import type { Templates } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import { Draft } from "./draft.svelte";
  import LanguageField from "./LanguageField.svelte";
  import PolicyForm from "./PolicyForm.svelte";

  const { community }: { community: number } = $props();
  const draft = new Draft(() => community);
  const TEMPLATES: [keyof Templates, string][] = [
    ["hold", "To the author of a held post"],
    ["appeal_granted", "When an appeal is granted"],
    ["appeal_refused", "When an appeal is refused"],
    ["notice", "The catch-up notice in a thread"],
  ];
  const samples = query(async () => {
    const policy = $state.snapshot(draft.policy);
    return policy ? call("sample_messages", { community, policy }) : [];
  });
  const fields = (template: string) =>
    [...new Set(["{community}", ...(template.match(/\{\w+\}/g) ?? [])])].join(" ");
</script>

<LanguageField {community} locked={draft.changed} />

<PolicyForm {draft}>
  {#snippet children({ messages }, { preset })}
    {#each TEMPLATES as [key, title] (key)}
      {@const sample = samples.value?.find((filled) => filled.key === key)}
      {@const error = samples.error?.message}
      {@const elsewhere = error?.includes("messages.") && !error.includes(`messages.${key} `)}
      <Group {title}>
        {#if sample?.used === false}<div><Badge>Never sent here</Badge></div>{/if}
        <div class="sides">
          <Field
            label="Template"
            hint="Filled in for you: {fields(preset.messages[key])}"
            error={elsewhere ? undefined : error?.replace(`messages.${key}`, "This text")}
          >
            <textarea rows={key === "hold" ? 11 : 4} dir="auto" bind:value={messages[key]}></textarea>
          </Field>
          <div class="stack tight">
            <span class="muted">As it would read, for an invented newcomer</span>
            <p class="sample verbatim">{sample?.text}</p>
          </div>
        </div>
        {#if messages[key] !== preset.messages[key]}
          <div>
            <Button small onclick={() => (messages[key] = preset.messages[key])}>
              Back to the standard text
            </Button>
          </div>
        {/if}
      </Group>
    {/each}
  {/snippet}
</PolicyForm>

<style>
  .sides {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(260px, 1fr));
    align-items: start;
    gap: var(--space-3);
  }
  .sample {
    padding: 7px 10px;
    border-radius: var(--radius);
    background: var(--surface-side);
  }
</style>
