<script lang="ts">
  import Dialog from "$ui/components/Dialog.svelte";
  import AddPhrases from "./AddPhrases.svelte";
  import Editor from "./Editor.svelte";

  const { community, text, onclose }: { community: number; text: string; onclose: () => void } = $props();
  let edited = $derived(text.replace(/\s+/g, " "));
  let adding = $state.raw<string[]>();
</script>

{#if adding}
  <AddPhrases phrases={adding} {community} {onclose} />
{:else}
  <Dialog title="Add a known phrase" size="medium" {onclose}>
    <Editor {community} bind:text={edited} onadd={(phrase) => (adding = [phrase])} />
  </Dialog>
{/if}
