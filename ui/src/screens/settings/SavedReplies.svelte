<script lang="ts">
  import type { SavedReply } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Confirm from "$ui/components/Confirm.svelte";
  import Field from "$ui/components/Field.svelte";
  import Group from "$ui/components/Group.svelte";
  import { preferences } from "$ui/lib/preferences.svelte";
  import Pencil from "@lucide/svelte/icons/pencil";
  import Plus from "@lucide/svelte/icons/plus";
  import Trash from "@lucide/svelte/icons/trash-2";

  const { replies }: { replies: SavedReply[] } = $props();
  let editing = $state<SavedReply & { index: number }>();
  const replace = (index: number, ...fresh: SavedReply[]) =>
    preferences.change({ saved_replies: replies.toSpliced(index, 1, ...fresh) });
  const save = async () => editing && replace(editing.index, { title: editing.title, text: editing.text });
</script>

<Group title="Saved reasons and replies" hint="One click fills them in when you warn or sanction an account.">
  {#each replies as reply, index (index)}
    <div class="row">
      <div class="grow">
        <p class="truncate"><strong><bdi>{reply.title}</bdi></strong></p>
        <p class="muted truncate" dir="auto">{reply.text}</p>
      </div>
      <Button
        kind="quiet"
        icon={Pencil}
        label="Edit {reply.title}"
        onclick={() => (editing = { ...reply, index })}
      />
      <Button kind="quiet" icon={Trash} label="Delete {reply.title}" onclick={() => replace(index)} />
    </div>
  {/each}
  <div>
    <Button icon={Plus} onclick={() => (editing = { title: "", text: "", index: replies.length })}>
      Add a reply
    </Button>
  </div>
</Group>

{#if editing}
  <Confirm title="Saved reply" verb="Save" action={save} onclose={() => (editing = undefined)}>
    <Field label="Title">
      <input required maxlength="40" dir="auto" data-autofocus bind:value={editing.title} />
    </Field>
    <Field label="Text"><textarea required rows="5" dir="auto" bind:value={editing.text}></textarea></Field>
  </Confirm>
{/if}
