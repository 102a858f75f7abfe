<!-- @component Nothing is left to sweep: what was done, and what still waits. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import { communities } from "$ui/lib/communities.svelte";
  import { count, number } from "$ui/lib/format";
  import { go, place } from "$ui/lib/navigation.svelte";
  import { keyOf } from "$ui/lib/targets";
  import CheckCheck from "@lucide/svelte/icons/check-check";
  import ListChecks from "@lucide/svelte/icons/list-checks";
  import type { Sitting } from "./sitting.svelte";

  const { sitting }: { sitting: Sitting } = $props();
  const { spam, approved, screens, skipped, not_spam, not_fine } = $derived(sitting.progress);
  const waiting = $derived((communities.find(sitting.community) ?? communities.overview)?.open_cases ?? 0);
  const putOff = $derived(
    waiting > 0 && (skipped.length > 0 || not_spam.some((one) => not_fine.map(keyOf).includes(keyOf(one)))),
  );
  const done = $derived(
    screens
      ? `${count(spam + approved, "account")} in ${count(screens, "screen")}: ${number(spam)} marked as spam and ${number(approved)} approved.`
      : "",
  );
  const rest = $derived(
    !waiting
      ? "The queue is clear."
      : `The queue still has ${count(waiting, "case")}${putOff ? ", with those that you put off" : ""}. Complaints, appeals and people known here are decided there, one at a time.`,
  );

  function toQueue() {
    place.account = null;
    go("queue");
  }

  offer(() => [
    { title: "Go on in the queue", group: "Sweep", keys: ["Enter"], disabled: !waiting, run: toQueue },
  ]);
</script>

<Empty
  icon={waiting ? ListChecks : CheckCheck}
  tone={waiting ? "accent" : "good"}
  title={putOff ? "Only what you put off is left" : screens ? "All swept" : "Nothing to sweep"}
  text="{done} {rest}"
>
  {#if waiting}<Button kind="primary" key="Enter" onclick={toQueue}>Go on in the queue</Button>{/if}
  {#if putOff}<Button onclick={() => sitting.again()}>Sweep those again</Button>{/if}
  {#if screens}<Button onclick={() => go("activity")}>See what was done</Button>{/if}
</Empty>
