<script lang="ts">
  import type { ReadChoices } from "$ui/bindings";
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
  import ColumnChoice from "./ColumnChoice.svelte";
  import FileContents from "./FileContents.svelte";
  import { answerTo, SETTLERS, UNSETTLED, withAnswer } from "./settlers";

  const props: { path: string; onclose: () => void } = $props();
  const task = new Task();
  let path = $state(untrack(() => props.path));
  let typed = $derived(path);
  let choices = $state.raw<ReadChoices>(UNSETTLED);
  let renamed = $state<string>();
  let picked = $state<string>();
  let fraction = $state(0);

  const file = query(async () => (path ? call("survey_file", { path, choices }) : null), { live: false });
  const columns = query(async () => (path ? call("file_columns", { path, choices }) : []), { live: false });
  const survey = $derived(file.loading || typed !== path ? null : file.value);
  const read = $derived(survey?.preview);
  // The reader ends by naming the command line's option, and here the controls below take its place.
  const OPTION = / with --(column|date-order|decimal-mark|encoding) (?!.* with --).*$/;
  const unread = $derived(
    file.error && { ...file.error, message: file.error.message.replace(OPTION, " below.") },
  );
  const name = $derived(renamed ?? file.value?.preview.name ?? "");
  const offer = $derived(Math.max(0, read?.policies.findIndex(({ label }) => label === picked) ?? 0));
  const existing = $derived(
    communities.all.find((known) => known.name.toLowerCase() === name.trim().toLowerCase()),
  );
  const questions = $derived(
    SETTLERS.filter(({ key }) => key === file.error?.needs || answerTo(key, choices) !== null),
  );

  function choose(chosen: string | null | undefined) {
    if (!chosen || task.busy) return;
    // Reading the same file again keeps what was answered about it.
    if (chosen !== path) [path, choices, renamed, picked] = [chosen, UNSETTLED, undefined, undefined];
    [choices, task.error] = [{ ...choices }, undefined];
  }

  function assign(field: string, column: string) {
    choices = { ...choices, columns: { ...choices.columns, [field]: column } };
  }

  async function store() {
    fraction = 0;
    const request = {
      path,
      community: name,
      settings: existing ? "" : (survey?.settings[offer] ?? ""),
      choices,
    };
    await arrive(async () => {
      const { community, posts, accounts, notes } = await call("import_with", { request });
      // Only the import can tell how the file met what was there already.
      const news = notes.filter((note) => !read?.layout.notes.includes(note));
      const done = `Imported ${count(posts, "post")} by ${count(accounts, "account")}`;
      toast(news.length ? { text: `${done}. ${news.join(" ")}`, seconds: 20 } : done);
      return [community];
    });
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
        <select
          bind:value={() => answerTo(key, choices), (answer) => (choices = withAnswer(choices, key, answer))}
        >
          <option value={null} disabled>Choose</option>
          {#each Object.entries(answers) as [value, text] (value)}<option {value}>{text}</option>{/each}
        </select>
      </Field>
    {/each}
    {#if columns.value?.length && typed === path}
      {#key path}
        <ColumnChoice
          columns={columns.value}
          chosen={choices.columns}
          needed={!file.loading && Boolean(file.value?.has_gap || file.error?.message.includes("--column"))}
          onchoose={assign}
        />
      {/key}
    {/if}
    {#if read}
      <FileContents file={read} />
      <Field label="Community">
        <input required bind:value={() => name, (value) => (renamed = value)} />
      </Field>
      {#if existing}
        <Callout>A community of this name exists. The file is added to it, under its own settings.</Callout>
      {:else}
        <div class="stack tight" role="radiogroup" aria-label="What to hold">
          <strong>What to hold</strong>
          {#each read.policies as offered, index (offered.label)}
            <label class="policy row">
              <input
                type="radio"
                name="policy"
                checked={index === offer}
                onchange={() => (picked = offered.label)}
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
