<!-- @component The score's advice in a few quiet words. It is no badge, because a badge states a fact. -->
<script lang="ts">
  const { looks }: { looks: "spam" | "fine" } = $props();
</script>

<span class="muted" data-looks={looks} data-tone={looks === "spam" ? "danger" : "good"}>
  {looks === "spam" ? "looks like spam" : "looks fine"}
</span>

<style>
  span {
    white-space: nowrap;
  }
  span::before {
    display: inline-block;
    width: 6px;
    height: 6px;
    margin-inline-end: var(--space-1);
    border-radius: 50%;
    background: var(--tone);
    content: "";
    vertical-align: 1px;
  }
</style>
