<!-- @component The parts of an answer that the desk offers. It reports the whole answer at every change. -->
<script lang="ts">
  import type { Answer, AnswerOptions, Length, Penalty } from "$ui/bindings";
  import Field from "$ui/components/Field.svelte";
  import { count } from "$ui/lib/format";
  import { keyLabel } from "$ui/lib/keys";
  import { onMount, untrack } from "svelte";
  import ReasonField from "./ReasonField.svelte";

  interface Props {
    options: AnswerOptions;
    /** These two replace the desk's suggestion. */
    penalty?: Penalty;
    lock?: boolean;
    readers: string[];
    onchange: (answer: Answer) => unknown;
  }

  const { readers, onchange, ...given }: Props = $props();
  const { options, lock, penalty: wanted } = untrack(() => ({ ...given }));
  const { suggested, penalties } = options;
  const TYPED = "typed";
  const listed = suggested.rule && "listed" in suggested.rule ? suggested.rule : null;
  const rules = options.rules.map(({ id, text }) => ({
    text,
    value: id === listed?.listed ? listed : { listed: id },
  }));
  const lengths: { value: Length; label: string }[] = [
    ...options.lengths.map((days) => ({
      value: days === options.usual_days ? ("usual" as const) : { days },
      label: count(days, "day"),
    })),
    ...(options.open_ended ? [{ value: "no_end" as const, label: "No end" }] : []),
  ];
  const sanctions = [{ penalty: null, label: "None" }, ...penalties];

  let remove = $state(lock ? [] : suggested.remove);
  let penalty = $state(wanted ?? (lock ? null : suggested.penalty));
  let length = $state.raw(suggested.length);
  let threads = $state(lock ? options.lock_threads.slice(0, 1).map(({ id }) => id) : []);
  let replies = $state<string[]>([]);
  let rule = $state.raw<{ listed: string } | typeof TYPED | null>(rules.length ? listed : TYPED);
  let typed = $state("");
  let cite = $state(suggested.cite);
  let reason = $state("");
  let writes = $state(true);
  let form: HTMLElement;

  const chosen = $derived(penalties.find((option) => option.penalty === penalty));
  const tells = $derived(chosen?.tells ?? options.can_write);
  const quiet = $derived(tells && !writes);
  const takesWords = $derived(!quiet && (tells || chosen !== undefined));

  $effect(() => {
    onchange({
      remove: [...remove],
      penalty,
      length: chosen?.timed ? length : "usual",
      lock_threads: [...threads],
      lock_replies: [...replies],
      rule: rule === TYPED ? { typed } : rule,
      cite: chosen ? cite : null,
      reason: takesWords ? reason : "",
      quiet,
    });
  });

  onMount(() =>
    (form.querySelector("textarea") ?? form.querySelector<HTMLElement>("input:checked"))?.focus(),
  );

  /** By the key's place, since some keyboards have their digits behind Shift. AltGr arrives as Ctrl and Alt. */
  function onkeydown(event: KeyboardEvent) {
    const sanction = sanctions[Number(/^Digit(\d)$/.exec(event.code)?.[1]) - 1];
    if (!sanction || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    penalty = sanction.penalty;
  }
</script>

<svelte:window {onkeydown} />

<div class="stack" bind:this={form}>
  {#if options.posts.length}
    <fieldset class="scrolls">
      <legend>Remove</legend>
      {#each options.posts as { id, excerpt, reported } (id)}
        <label class="tick" title={excerpt}>
          <input type="checkbox" value={id} bind:group={remove} />
          <span class={reported ? "reported" : "truncate muted"} dir="auto">{excerpt}</span>
        </label>
      {/each}
    </fieldset>
  {:else if options.no_removal}
    <p class="muted small">{options.no_removal}</p>
  {/if}

  {#if penalties.length}
    <fieldset>
      <legend>Sanction</legend>
      <div class="sanctions">
        {#each sanctions as option, index (option.penalty)}
          <label class="row">
            <input
              type="radio"
              name="penalty"
              value={option.penalty}
              aria-keyshortcuts="Control+{index + 1}"
              bind:group={penalty}
            />
            {option.label}
            <kbd class="muted" aria-hidden="true">{keyLabel(`Ctrl+${index + 1}`)}</kbd>
          </label>
        {/each}
      </div>
    </fieldset>
    {#if chosen?.timed}
      <Field label="For how long" inline>
        <select bind:value={length}>
          {#each lengths as { value, label } (label)}<option {value}>{label}</option>{/each}
        </select>
      </Field>
    {/if}
  {/if}

  {#if options.lock_threads.length || options.lock_replies.length}
    <fieldset class="scrolls">
      <legend>Lock</legend>
      {#each options.lock_threads as { id, excerpt } (id)}
        <label class="tick">
          <input type="checkbox" value={id} bind:group={threads} />
          <span class="truncate">The thread “<bdi>{excerpt}</bdi>”</span>
        </label>
      {/each}
      {#each options.lock_replies as { id, excerpt } (id)}
        <label class="tick">
          <input type="checkbox" value={id} bind:group={replies} />
          <span class="truncate">The replies to “<bdi>{excerpt}</bdi>”</span>
        </label>
      {/each}
    </fieldset>
  {/if}

  {#if rules.length}
    <Field label="Rule broken">
      <select bind:value={rule}>
        <option value={null}>Name no rule</option>
        {#each rules as { value, text } (value.listed)}<option {value}>{text}</option>{/each}
        <option value={TYPED}>Another, in my own words…</option>
      </select>
    </Field>
  {/if}
  {#if rule === TYPED}
    <Field label={rules.length ? "The rule, in your words" : "Rule broken"}>
      <input dir="auto" maxlength="300" placeholder="Optional" bind:value={typed} />
    </Field>
  {/if}

  {#if chosen && options.reports.length}
    <Field label="Report to cite">
      <select bind:value={cite}>
        <option value={null}>None</option>
        {#each options.reports as { id, label, exposes_reporter } (id)}
          <option value={id}>{exposes_reporter ? "Could show who reported: " : ""}{label}</option>
        {/each}
      </select>
    </Field>
  {/if}

  <div class="stack tight">
    {#if takesWords}
      <ReasonField
        label={tells ? "Reason, in your words to them" : "Reason, for the record"}
        bind:text={reason}
      />
      {#each readers as line, index (index)}<p class="muted small">{line}</p>{/each}
    {/if}
    {#if tells}
      <label class="tick"><input type="checkbox" bind:checked={writes} />Write to them</label>
    {:else}
      <p class="muted small">Nothing that you write here reaches them.</p>
    {/if}
  </div>
</div>

<style>
  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  legend {
    margin-bottom: var(--space-1);
    padding: 0;
    font-weight: 500;
  }
  .scrolls {
    max-height: 170px;
    overflow-y: auto;
  }
  .tick {
    display: flex;
    gap: 6px;
    padding: 2px 0;
  }
  .reported {
    min-width: 0;
    overflow: hidden;
    overflow-wrap: anywhere;
  }
  .sanctions {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(180px, 1fr));
    gap: var(--space-1);
  }
  .sanctions .row {
    gap: var(--space-1);
  }
</style>
