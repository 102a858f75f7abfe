import { call } from "$ui/lib/backend";
import { communities } from "$ui/lib/communities.svelte";
import { go } from "$ui/lib/navigation.svelte";

/** Runs what adds communities or signs in to them. Then opens their queue, or the introduction to a real new one. */
export async function arrive(add: () => Promise<number[]>) {
  // Taken first, because the overview follows the desk and may have them before the answer comes.
  const known = communities.all.map(({ id }) => id);
  const added = await add();
  communities.overview = await call("overview");
  const fresh = added.find((id) => !known.includes(id) && !communities.find(id)?.practice);
  if (fresh === undefined) go("queue", added.length === 1 ? (added[0] ?? null) : null);
  else go("introduction", fresh);
}
