<!-- @component Leads any platform's sign-in: the desk says what to show and what to ask. -->
<script lang="ts">
  import type { ServerView, SignInStep } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Dialog from "$ui/components/Dialog.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Field from "$ui/components/Field.svelte";
  import { asFailure, call, openLink } from "$ui/lib/backend";
  import { Task } from "$ui/lib/task.svelte";
  import ExternalLink from "@lucide/svelte/icons/external-link";
  import { onMount, tick, untrack } from "svelte";
  import { arrive } from "./arrive";

  const props: { address: string; onclose: () => void } = $props();
  const task = new Task();
  let address = $state(untrack(() => props.address));
  let server = $state.raw<ServerView>();
  let method = $state("");
  let step = $state.raw<SignInStep>();
  let answers = $state<Record<string, string>>({});
  let offers = $state<{ remote: string; name: string; chosen: boolean }[]>([]);

  const prompt = $derived(step?.kind === "prompt" ? step.prompt : undefined);
  const verb = $derived(step?.kind === "signed_in" ? "Connect" : server ? "Sign in" : "Continue");
  const open = (page: string) => openLink(page).catch((error) => (task.error = asFailure(error)));

  async function show(next: SignInStep) {
    step = next;
    if (next.kind === "signed_in") {
      answers = {};
      offers = next.communities.map((offer) => ({ ...offer, chosen: true }));
    } else {
      if (next.prompt.open) void open(next.prompt.open);
      if (next.prompt.waits) void wait(next);
    }
    await tick();
    [...document.querySelectorAll<HTMLInputElement>("dialog input")].find(({ value }) => !value)?.focus();
  }

  async function wait(asked: SignInStep) {
    try {
      await show(await call("await_sign_in"));
    } catch (error) {
      if (step === asked && asFailure(error).code !== "cancelled")
        [step, task.error] = [undefined, asFailure(error)];
    }
  }

  async function begin(id: string) {
    [method, step, answers] = [id, undefined, {}];
    await show(await call("begin_sign_in", { method: id }));
  }

  async function advance() {
    if (!server) {
      server = await call("detect_server", { address });
      await begin(server.methods[0]?.id ?? "");
    } else if (!step) {
      await begin(method);
    } else if (step.kind === "prompt") {
      const given = step.prompt.fields.map(({ name }) => [name, answers[name] ?? ""]);
      await show(await call("answer_sign_in", { answers: Object.fromEntries(given) }));
    } else {
      await arrive(() => call("finish_sign_in", { chosen: offers.filter(({ chosen }) => chosen) }));
      props.onclose();
    }
  }

  onMount(() => {
    if (address) void task.run(advance);
    return () => void call("cancel_sign_in");
  });
</script>

<Dialog
  title={server ? `Sign in to ${server.host}` : "Connect a server"}
  onclose={props.onclose}
  onsubmit={() => task.run(advance)}
>
  {#if !server}
    <Field
      label="Server address"
      hint="As you see it in the browser. A link to your profile or @you@server works too."
    >
      <input
        required
        spellcheck="false"
        placeholder="community.example"
        data-autofocus
        bind:value={address}
      />
    </Field>
  {:else if step?.kind === "signed_in"}
    <Callout tone="good">
      Signed in as <strong><bdi>{step.user}</bdi></strong>. Your sign-in is kept in this computer's keychain.
    </Callout>
    {#each step.warnings as warning, index (index)}<Callout tone="warn">{warning}</Callout>{/each}
    {#each offers as offer, index (offer.remote)}
      {#if offers.length === 1}
        <Field label="Call it"><input required bind:value={offer.name} /></Field>
      {:else}
        <label class="row">
          <input type="checkbox" bind:checked={offer.chosen} /><bdi>{step.communities[index]?.name}</bdi>
        </label>
      {/if}
    {/each}
    <p class="muted">Anteroom changes nothing there until you decide something.</p>
  {:else}
    <p class="muted">It runs {server.software}.</p>
    {#if prompt}
      {@const page = prompt.open}
      <p class="verbatim">{prompt.instructions}</p>
      {#if prompt.code}<p class="code">{prompt.code}</p>{/if}
      {#if page}
        <div><Button icon={ExternalLink} onclick={() => open(page)}>Open the page again</Button></div>
        <Field label="Or copy its address">
          <input readonly value={page} onfocus={(event) => event.currentTarget.select()} />
        </Field>
      {/if}
      {#each prompt.fields as { name, label, secret } (name)}
        <Field {label}>
          <input type={secret ? "password" : "text"} spellcheck="false" bind:value={answers[name]} />
        </Field>
      {/each}
      {#if prompt.waits}<Callout tone="accent">Waiting for you to approve in the browser.</Callout>{/if}
    {/if}
    {#each server.methods.filter(({ id }) => id !== method) as other (other.id)}
      <p>
        <button type="button" class="link" onclick={() => task.run(() => begin(other.id))}>
          {other.label}
        </button>
      </p>
    {/each}
  {/if}
  <Failed error={task.error} />
  {#snippet footer()}
    <Button onclick={props.onclose}>Cancel</Button>
    {#if !prompt?.waits || prompt.fields.length}
      <Button type="submit" kind="primary" disabled={task.busy}>
        {task.busy ? "Asking the server…" : verb}
      </Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .code {
    padding: var(--space-2);
    border-radius: var(--radius);
    background: var(--surface-side);
    font: 600 22px var(--font-mono);
    letter-spacing: 0.1em;
    text-align: center;
  }
</style>
