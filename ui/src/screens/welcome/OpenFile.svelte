<script lang="ts">
  import type { ReadOptions } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Dialog from "$ui/components/Dialog.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Field from "$ui/components/Field.svelte";
  import Loading from "$ui/components/Loading.svelte";
  import { call, onEvent, onFileDrop, pickFile } from "$ui/lib/backend";
  import { communities } from "$ui/lib/communities.svelte";
  import { count } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import { Task } from "$ui/lib/task.svelte";
  import { attempt, toast } from "$ui/lib/toasts.svelte";
  import { onMount, untrack } from "svelte";
  import { arrive } from "./arrive";
  import FileContents from "./FileContents.svelte";
  import { SETTLERS, UNSETTLED } from "./settlers";

  const props: { path: string; onclose: () => void } = $props();
  const task = new Task();
  let path = $state(untrack(() => props.path));
  let typed = $derived(path);
  let options = $state.raw<ReadOptions>(UNSETTLED);
  let fraction = $state(0);

  const file = query(async () => (path ? call("preview_file", { path, options }) : null), { live: false });
  const read = $derived(file.loading || typed !== path ? null : file.value);
  // The reader ends by naming the command line's option, and here the question below takes its place.
  const unread = $derived(
    file.error?.needs
      ? { ...file.error, message: file.error.message.replace(/ with --.*$/, " below.") }
      : file.error,
  );
  let name = $derived(file.value?.name ?? "");
  let policy = $derived(file.value?.policies[0]);
  const existing = $derived(
    communities.all.find((known) => known.name.toLowerCase() === name.trim().toLowerCase()),
  );
  const questions = $derived(
    SETTLERS.filter(({ key }) => key === file.error?.needs || options[key] !== null),
  );

  function choose(chosen: string | null | undefined) {
    if (!chosen || task.busy) return;
    [path, options, task.error] = [chosen, { ...UNSETTLED }, undefined];
  }

  async function store() {
    fraction = 0;
    const request = { path, community: name, policy: existing ? null : (policy?.policy ?? null), options };
    const { community, posts, accounts } = await call("import", { request });
    await arrive([community]);
    toast(`Imported ${count(posts, "post")} by ${count(accounts, "account")}`);
    props.onclose();
  }

  const cancel = () => (task.busy ? attempt(() => call("cancel_import")) : props.onclose());

  onMount(() => onEvent((event) => event.kind === "importing" && (fraction = event.fraction)));
  onMount(() => onFileDrop(choose));
</script>

<Dialog
  title="Open a file"
  size="medium"
  onclose={cancel}
  onsubmit={() => (read ? task.run(store) : choose(typed))}
>
  <div class="stack" inert={task.busy}>
    <Field
      label="File"
      hint={read ? undefined : "Choose one, drop it on this window, or type its path. Nothing is stored yet."}
    >
      <input spellcheck="false" data-autofocus bind:value={typed} />
      <Button onclick={async () => choose(await attempt(() => pickFile("Open a file")))}>Choose…</Button>
    </Field>
    <Failed error={unread} />
    {#each questions as { key, label, answers } (key)}
      <Field {label} inline>
        <select bind:value={() => options[key], (value) => (options = { ...options, [key]: value })}>
          <option value={null} disabled>Choose</option>
          {#each Object.entries(answers) as [value, text] (value)}<option {value}>{text}</option>{/each}
        </select>
      </Field>
    {/each}
    {#if read}
      <FileContents file={read} />
      <Field label="Community"><input required bind:value={name} /></Field>
      {#if existing}
        <Callout>A community of this name exists. The file is added to it, under its own policy.</Callout>
      {:else}
        <div class="stack tight" role="radiogroup" aria-label="Policy">
          <strong>Policy</strong>
          {#each read.policies as offered (offered.label)}
            <label class="policy row">
              <input
                type="radio"
                name="policy"
                checked={offered === policy}
                onchange={() => (policy = offered)}
              />
              <span>{offered.label}<br /><span class="muted small">{offered.explanation}</span></span>
            </label>
          {/each}
        </div>
      {/if}
    {:else if path && file.loading}
      <Loading text="Reading the file…" />
    {/if}
  </div>
  <Failed error={task.error} />
  {#snippet footer()}
    {#if task.busy}<progress class="grow" aria-label="Import" value={fraction}></progress>{/if}
    <Button onclick={cancel}>{task.busy ? "Stop and store nothing" : "Cancel"}</Button>
    <Button type="submit" kind="primary" disabled={task.busy || file.loading || !typed}>
      {read ? `Import ${count(read.posts, "post")}` : "Read the file"}
    </Button>
  {/snippet}
</Dialog>

<style>
  .policy {
    align-items: flex-start;
  }
  progress {
    accent-color: var(--accent);
  }
</style>
