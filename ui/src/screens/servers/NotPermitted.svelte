<script lang="ts">
  import Callout from "$ui/components/Callout.svelte";
</script>

<Callout>
  Your role may not read or change the server's blocks, which takes the Manage Federation permission. Tick
  servers and export them for an admin to import.
</Callout>
