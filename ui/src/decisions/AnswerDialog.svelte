<!-- @component Answers a complaint: the parts of the answer on one side, and its plan on the other. -->
<script lang="ts">
  import type { Answer, AnswerPreview } from "$ui/bindings";
  import Callout from "$ui/components/Callout.svelte";
  import Dialog from "$ui/components/Dialog.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import { Task } from "$ui/lib/task.svelte";
  import { untrack } from "svelte";
  import AnswerForm from "./AnswerForm.svelte";
  import Commit from "./Commit.svelte";
  import { announce, type Answering } from "./decide.svelte";
  import Steps from "./Steps.svelte";
  import Warnings from "./Warnings.svelte";

  const { asked, onclose }: { asked: Answering; onclose: () => void } = $props();
  const { target, penalty, lock, ondone, onundone } = untrack(() => asked);
  const options = query(() => call("answer_options", { target }), { live: false });
  let answer = $state.raw<Answer>();
  const plan = query(async () => answer && call("preview_answer", { target, answer }), { live: false });
  const task = new Task();
  let agreedTo = $state<string>();

  // The notes that Anteroom keeps for itself would only lengthen the list. Who can read is said under the reason.
  const steps = $derived(
    (plan.value?.steps ?? [])
      .filter(({ sent }) => sent)
      .map((step) => ({
        ...step,
        side_effects: step.side_effects.filter((effect) => !plan.value?.readers.includes(effect)),
      })),
  );
  const outline = ({ steps, warnings }: AnswerPreview) =>
    JSON.stringify([steps.map(({ summary }) => summary), warnings]);

  /** The last letters of the reason may still be on their way to the preview, and that alone loses no key press. */
  async function submit() {
    const [asked, seen] = [answer, plan.value];
    if (!asked || !seen) return;
    await task.run(async () => {
      const fresh = plan.loading ? await call("preview_answer", { target, answer: asked }) : seen;
      if (outline(fresh) !== outline(seen)) return;
      const request = {
        target,
        answer: asked,
        previewed: fresh.digest,
        confirmed: agreedTo === fresh.digest,
      };
      const decided = await call("answer", { request });
      onclose();
      announce(decided, onundone);
      if (decided.decision !== undefined) ondone?.(decided);
    });
    if (task.error?.code === "plan_changed") plan.reload();
  }
</script>

<Dialog
  title={options.value ? `Answer ${options.value.name}` : "Answer"}
  size="large"
  {onclose}
  onsubmit={submit}
>
  <Loaded query={options}>
    {#snippet children(options)}
      <div class="columns">
        <AnswerForm
          {options}
          {penalty}
          {lock}
          readers={plan.value?.readers ?? []}
          onchange={(to) => (answer = to)}
        />
        <section class="stack plan" aria-label="What will happen">
          <h3 class="eyebrow">What will happen</h3>
          <Failed error={task.error} />
          {#if plan.error}
            <Callout>{plan.error.message}.</Callout>
          {:else if plan.value}
            <Warnings warnings={plan.value.warnings} />
            {#if steps.length}<Steps {steps} />{:else}<p class="muted">Nothing is chosen yet.</p>{/if}
          {/if}
        </section>
      </div>
    {/snippet}
  </Loaded>
  {#snippet footer()}
    <Commit plan={plan.value} bind:agreedTo ready={!task.busy} key="Ctrl+Enter" {onclose} />
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr));
    align-items: start;
    gap: var(--space-5);
  }
  .plan {
    gap: var(--space-2);
  }
</style>
