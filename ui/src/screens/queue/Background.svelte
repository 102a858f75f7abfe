<!-- @component What is known of an account beyond its case: a private note, and earlier decisions. -->
<script lang="ts">
  import type { FullCase } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Field from "$ui/components/Field.svelte";
  import PostBody from "$ui/components/PostBody.svelte";
  import When from "$ui/components/When.svelte";
  import { undo } from "$ui/decisions/decide.svelte";
  import { call } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { words } from "$ui/lib/format";
  import { keyLabel } from "$ui/lib/keys";
  import { openCase } from "$ui/lib/navigation.svelte";
  import { keyOf } from "$ui/lib/targets";
  import StickyNote from "@lucide/svelte/icons/sticky-note";
  import { subjectOf } from "./queue.svelte";

  const { view }: { view: FullCase } = $props();
  const unsent = $derived(view.unsent.some(({ kind }) => kind === "send_message"));
  let note = $state<string>();
  const edit = () => (note = view.note);

  offer(() => [{ title: "Write a private note", group: "Case", keys: ["n"], run: edit }]);
</script>

<div class="stack">
  {#if view.evidence.standing}
    <section>
      <h3 class="eyebrow">Known here</h3>
      <p>{view.evidence.standing}</p>
    </section>
  {/if}
  {#if view.history.length}
    <section class="stack tight">
      <h3 class="eyebrow">Earlier decisions here</h3>
      {#each view.history as entry (entry.decision)}
        <div class="row wrap">
          <span>{entry.summary}</span>
          <span class="muted small"><When time={entry.at} /></span>
          {#if entry.automatic}<Badge>Autopilot</Badge>{/if}
          {#if entry.undone_by !== null}<Badge>Undone</Badge>{/if}
          {#if entry.can_undo}<Button small onclick={() => undo(entry.decision)}>Undo</Button>{/if}
        </div>
      {/each}
    </section>
  {/if}
  {#if view.evidence.told_html}
    <details>
      <summary class="eyebrow">What they {unsent ? "will be" : "were"} told</summary>
      <PostBody html={view.evidence.told_html} />
    </details>
  {/if}
  {#if view.elsewhere.length}
    <section class="stack tight">
      <h3 class="eyebrow">The same name elsewhere (it may be someone else)</h3>
      {#each view.elsewhere as { target, community_name, approval, note, decisions } (keyOf(target))}
        <div class="row">
          <button
            type="button"
            class="link truncate"
            onclick={() => openCase(target.community, target.account)}
          >
            {community_name}
          </button>
          {#if approval !== "unapproved"}<Badge tone={approval === "spammer" ? "danger" : "good"}>
              {words(approval)}
            </Badge>{/if}
        </div>
        {#if note}<p class="verbatim">{note}</p>{/if}
        {#each decisions as [time, summary], index (index)}<p class="muted small">
            {summary}, <When {time} />
          </p>{/each}
      {/each}
    </section>
  {/if}
  <div>
    <Button small icon={StickyNote} key="n" onclick={edit}>
      {view.note ? "Edit your note" : "Add a private note"}
    </Button>
  </div>
</div>

{#if note !== undefined}
  <Confirm
    title="Note on {view.account.name}"
    verb="Save the note"
    action={() => call("set_note", { target: subjectOf(view), text: note ?? "" })}
    onclose={() => (note = undefined)}
  >
    <Field label="Note" hint="It stays on this computer. {keyLabel('Ctrl+Enter')} saves.">
      <textarea rows="5" dir="auto" data-autofocus bind:value={note}></textarea>
    </Field>
  </Confirm>
{/if}

<style>
  .stack {
    overflow-wrap: anywhere;
  }
</style>
