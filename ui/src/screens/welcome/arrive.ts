import { call } from "$ui/lib/backend";
import { communities } from "$ui/lib/communities.svelte";
import { go } from "$ui/lib/navigation.svelte";

/** Opens the queue of communities that were just added. */
export async function arrive(added: number[]) {
  communities.overview = await call("overview");
  go("queue", added.length === 1 ? (added[0] ?? null) : null);
}
