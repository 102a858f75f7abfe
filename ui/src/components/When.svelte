<!-- @component A time as "3 h ago", kept current, with the exact time on hover. -->
<script lang="ts">
  import { now } from "$ui/lib/clock";
  import { ago, dateTime } from "$ui/lib/format";

  const { time }: { time: string | null } = $props();
</script>

{#if time}<time datetime={time} title={dateTime(time)}>{ago(time, now())}</time>{/if}

<style>
  time {
    flex: none;
    white-space: nowrap;
  }
</style>
