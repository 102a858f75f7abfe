<!-- @component The words that go with a sanction, typed or taken from the saved ones. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Field from "$ui/components/Field.svelte";
  import { preferences } from "$ui/lib/preferences.svelte";
  import BookmarkPlus from "@lucide/svelte/icons/bookmark-plus";

  let { text = $bindable(), label }: { text: string; label: string } = $props();
  const saved = $derived(preferences.saved?.saved_replies ?? []);
  const isNew = $derived(text.trim() !== "" && !saved.some((reply) => reply.text === text));

  function save() {
    const title = [...text.trim().split(/\s+/).slice(0, 4).join(" ")].slice(0, 32).join("");
    void preferences.change({ saved_replies: [...saved, { title, text }] });
  }
</script>

<Field {label}>
  <textarea rows="2" dir="auto" data-autofocus bind:value={text}></textarea>
</Field>
<div class="row wrap">
  {#each saved as reply, index (index)}
    <Button small title={reply.text} onclick={() => (text = reply.text)}>{reply.title}</Button>
  {/each}
  <Button small kind="quiet" icon={BookmarkPlus} disabled={!isNew} onclick={save}>Save for reuse</Button>
</div>
