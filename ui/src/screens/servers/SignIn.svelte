<!-- @component Signs in to a community again, asking for the right to limit servers as well. -->
<script lang="ts">
  import type { Prompt, ServerView, SignInStep } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Dialog from "$ui/components/Dialog.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Field from "$ui/components/Field.svelte";
  import { asFailure, call, openLink } from "$ui/lib/backend";
  import { Task } from "$ui/lib/task.svelte";
  import ExternalLink from "@lucide/svelte/icons/external-link";
  import { onMount } from "svelte";

  const { community, ondone, onclose }: { community: number; ondone: () => void; onclose: () => void } =
    $props();
  const task = new Task();
  let server = $state.raw<ServerView>();
  let method = $state("");
  let prompt = $state.raw<Prompt>();
  let answers = $state<Record<string, string>>({});

  const open = (page: string) => openLink(page).catch((error) => (task.error = asFailure(error)));

  async function show(step: SignInStep) {
    if (step.kind === "prompt") {
      prompt = step.prompt;
      if (prompt.open) void open(prompt.open);
      if (prompt.waits) void wait();
      return;
    }
    prompt = undefined;
    await call("finish_limits_sign_in", { community });
    ondone();
    onclose();
  }

  async function wait() {
    try {
      await show(await call("await_sign_in"));
    } catch (error) {
      if (asFailure(error).code !== "cancelled") [prompt, task.error] = [undefined, asFailure(error)];
    }
  }

  async function begin(chosen?: string) {
    [prompt, answers] = [undefined, {}];
    server = await call("open_limits_sign_in", { community });
    method = chosen ?? server.methods[0]?.id ?? "";
    await show(await call("begin_limits_sign_in", { method }));
  }

  const advance = async () =>
    prompt ? show(await call("answer_sign_in", { answers })) : begin(method || undefined);

  onMount(() => {
    void task.run(advance);
    return () => void call("cancel_sign_in");
  });
</script>

<Dialog title="Allow limits{server ? ` on ${server.host}` : ''}" {onclose} onsubmit={() => task.run(advance)}>
  {#if prompt}
    {@const page = prompt.open}
    <p class="verbatim">{prompt.instructions}</p>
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
    {#each server?.methods.filter(({ id }) => id !== method) ?? [] as other (other.id)}
      <p>
        <button type="button" class="link" onclick={() => task.run(() => begin(other.id))}>
          {other.label}
        </button>
      </p>
    {/each}
  {:else if !task.error}
    <p class="muted">Asking the server…</p>
  {/if}
  <Failed error={task.error} />
  {#snippet footer()}
    <Button onclick={onclose}>Cancel</Button>
    {#if prompt ? prompt.fields.length : task.error}
      <Button type="submit" kind="primary" disabled={task.busy}>{prompt ? "Sign in" : "Try again"}</Button>
    {/if}
  {/snippet}
</Dialog>
