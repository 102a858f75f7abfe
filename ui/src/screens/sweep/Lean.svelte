<!-- @component Why these cases are on one screen, and what to do with them. -->
<script lang="ts">
  import type { Label } from "$ui/bindings";

  const { lean }: { lean: Label | null } = $props();
  const WORDS = {
    spam: ["danger", "These resemble spam.", "Untick any that is not spam"],
    ok: ["good", "These resemble good posts.", "Untick any that you would not approve"],
    mixed: [
      "accent",
      "Anteroom has not learnt enough yet, so these are the cases that teach most.",
      "Untick the odd ones out",
    ],
  } as const;
  const [tone, title, hint] = $derived(WORDS[lean ?? "mixed"]);
</script>

<div class="lean row wrap" data-tone={tone} data-lean={lean ?? "mixed"} aria-live="polite">
  <h2>{title}</h2>
  <p>{hint}, by number.</p>
</div>

<style>
  .lean {
    flex: none;
    gap: 0 6px;
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--tone-soft);
  }
  h2 {
    color: var(--tone);
    font-size: var(--text-m);
  }
</style>
