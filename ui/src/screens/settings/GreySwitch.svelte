<script lang="ts">
  import { grey } from "$ui/components/grey.svelte";
  import Switch from "$ui/components/Switch.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";

  void grey.load();
</script>

<Switch
  label="Show pictures in grey"
  hint="In every community, avatars too. It takes some of the shock out of a disturbing one."
  checked={grey.on}
  onchange={(on) => attempt(() => grey.set(on))}
/>
