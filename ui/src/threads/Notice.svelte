<script lang="ts">
  import type { NoticeView } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import PostBody from "$ui/components/PostBody.svelte";
  import When from "$ui/components/When.svelte";
  import { preferences } from "$ui/lib/preferences.svelte";
  import ArrowUp from "@lucide/svelte/icons/arrow-up";
  import Megaphone from "@lucide/svelte/icons/megaphone";

  const {
    notice,
    time,
    onjump,
  }: { notice: NoticeView; time: string | null; onjump?: (post: string) => void } = $props();
  const quoteOf = (link: string) => notice.quotes.find(({ id }) => id === link);
</script>

<div class="stack tight">
  <p class="row">
    <Megaphone aria-hidden="true" /><strong>Notice</strong><span class="muted small"><When {time} /></span>
  </p>
  <p class="verbatim">{notice.opening}</p>
  {#if onjump}
    {#each notice.links as link (link)}
      {@const quote = quoteOf(link)}
      <div>
        <Button small icon={ArrowUp} onclick={() => onjump(link)}>
          <span class="truncate">Go to the post{quote ? ` by ${quote.author_name}` : ""}</span>
        </Button>
      </div>
      {#if quote && preferences.saved?.show_quotes}<blockquote>
          <PostBody html={quote.html} />
        </blockquote>{/if}
    {/each}
  {/if}
</div>

<style>
  blockquote {
    margin: 2px 0;
    padding-inline-start: var(--space-3);
    border-inline-start: 2px solid var(--line-strong);
  }
</style>
