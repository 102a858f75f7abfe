<!-- @component A modal dialog, open for as long as it is mounted. `data-autofocus` marks the first focus. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { onMount, type Snippet } from "svelte";
  import Button from "./Button.svelte";

  interface Props {
    title: string;
    size?: "small" | "medium" | "large";
    onclose: () => void;
    /** Called by a `type="submit"` button, by Enter in a field, and by Ctrl-Enter anywhere. */
    onsubmit?: () => void;
    children: Snippet;
    footer?: Snippet;
  }

  const { title, size = "small", onclose, onsubmit, children, footer }: Props = $props();
  const id = $props.id();
  let dialog: HTMLDialogElement;
  let body: HTMLElement;

  onMount(() => {
    const opener = document.activeElement;
    dialog.showModal();
    (dialog.querySelector<HTMLElement>("[data-autofocus]") ?? body).focus();
    // Focus cannot leave a modal dialog until it is out of the document.
    return () => queueMicrotask(() => opener instanceof HTMLElement && opener.focus());
  });

  function onkeydown(event: KeyboardEvent) {
    const sends = event.ctrlKey || event.metaKey || event.target === body;
    if (event.key === "Enter" && sends && !event.repeat) {
      event.preventDefault();
      dialog.querySelector<HTMLElement>("[type=submit]")?.click();
    }
  }
</script>

<dialog
  bind:this={dialog}
  data-size={size}
  aria-labelledby={id}
  {onkeydown}
  oncancel={(event) => {
    event.preventDefault();
    onclose();
  }}
>
  <form
    onsubmit={(event) => {
      event.preventDefault();
      onsubmit?.();
    }}
  >
    <div class="head row">
      <h2 {id} class="grow truncate">{title}</h2>
      <Button kind="quiet" icon={X} label="Close" onclick={onclose} />
    </div>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
    <div class="body" tabindex="0" bind:this={body}><div class="stack">{@render children()}</div></div>
    {#if footer}<div class="foot row wrap">{@render footer()}</div>{/if}
  </form>
</dialog>

<style>
  dialog {
    width: 460px;
    max-width: calc(100vw - 24px);
    max-height: none;
    margin-top: 8vh;
    margin-bottom: 0;
    padding: 0;
    border: 0;
    border-radius: var(--radius-l);
    background: var(--surface);
    /* The backdrop sets it off. A blurred shadow this large is slow to paint without a graphics card. */
    box-shadow: 0 0 0 1px var(--line-strong);
    color: inherit;
  }
  dialog::backdrop {
    background: var(--backdrop, rgb(0 0 0 / 0.45));
  }
  [data-size="medium"] {
    width: 640px;
  }
  [data-size="large"] {
    width: 940px;
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: 86vh;
  }
  .head {
    padding: var(--space-3) var(--space-3) var(--space-2) var(--space-4);
  }
  h2 {
    font-size: 15px;
  }
  .body {
    padding: var(--space-1) var(--space-4) var(--space-4);
    overflow: auto;
    outline: none;
  }
  .foot {
    justify-content: flex-end;
    padding: var(--space-3) var(--space-4);
    border-top: 1px solid var(--line);
    background: var(--surface-sunken);
  }
  @media (max-height: 480px) {
    dialog {
      margin-top: 2vh;
    }
    form {
      max-height: 96vh;
    }
    .head,
    .foot {
      padding-block: 6px;
    }
  }
</style>
