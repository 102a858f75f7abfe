<!-- @component A post's HTML, which the desk has sanitised. Pass it nothing else. -->
<script lang="ts">
  import { openLink } from "$ui/lib/backend";
  import { hiddenHost } from "$ui/lib/links";
  import { attempt } from "$ui/lib/toasts.svelte";

  /** With `community`, text selected here is offered to the actions on selected text. */
  const { html, community }: { html: string; community?: number } = $props();

  function showAddresses(body: HTMLElement) {
    void html;
    for (const link of body.querySelectorAll("a")) {
      link.title = link.href;
      const host = hiddenHost(link.textContent, link.href);
      if (host) link.dataset.host = host;
    }
    for (const mark of body.querySelectorAll("mark")) if (!mark.closest("a")) mark.title = "A known phrase";
  }

  function follow(event: MouseEvent) {
    const link = (event.target as Element).closest("a");
    if (!link) return;
    event.preventDefault();
    if (event.type === "click") void attempt(() => openLink(link.href));
  }
</script>

<div
  class="post-body"
  role="presentation"
  dir="auto"
  data-community={community}
  onclick={follow}
  onauxclick={follow}
  {@attach showAddresses}
>
  <!-- eslint-disable-next-line svelte/no-at-html-tags -- sanitised in Rust, and the page's policy runs no inline script -->
  {@html html}
</div>

<style>
  .post-body {
    /* Stacked combining marks would otherwise spill over their neighbours. */
    overflow: hidden;
    font-size: var(--text-l);
    line-height: 1.5;
    overflow-wrap: anywhere;
    unicode-bidi: plaintext;
  }
  .post-body :global {
    :is(p, ul, ol, blockquote, pre, details, table, h1, h2, h3, h4, h5, h6) {
      margin: 0 0 6px;
      font-size: inherit;
      unicode-bidi: plaintext;
    }
    > :last-child {
      margin-bottom: 0;
    }
    a[href] {
      color: var(--accent);
      outline-offset: -2px;
    }
    a[data-host]::after {
      display: inline-block;
      margin-inline-start: 4px;
      color: var(--text-muted);
      content: "[" attr(data-host) "]";
      direction: ltr;
      font-size: var(--text-s);
    }
    mark {
      border-bottom: 2px solid var(--warn);
      background: var(--warn-soft);
      color: var(--text);
    }
    blockquote {
      padding-inline-start: var(--space-3);
      border-inline-start: 2px solid var(--line-strong);
      color: var(--text-muted);
    }
    pre {
      white-space: pre-wrap;
    }
  }
</style>
