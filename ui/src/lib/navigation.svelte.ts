/** Where the moderator is. */

import type { Target, WaveId } from "../bindings";
import { preferences } from "./preferences.svelte";

export interface ThreadPlace {
  community: number;
  thread: string;
  post: string | null;
}

class Place {
  screen = $state("queue");
  /** `null` is all communities. */
  community = $state<number | null>(null);
  /** The account that the queue shows. It stays while another screen is open. */
  account = $state.raw<Target | null>(null);
  /** A thread lies over the screen, which keeps its state underneath. */
  thread = $state.raw<ThreadPlace | null>(null);
  /** The tab of the community's settings. */
  section = $state("overview");
  /** The wave that Waves was asked to open on, until it has. */
  wave = $state<WaveId | null>(null);
  /** The server's address, while the dialog that signs in is open. */
  signIn = $state<string | null>(null);
  /** The file's path, while the dialog that imports it is open. */
  file = $state<string | null>(null);
}

export const place = new Place();

export function go(screen: string, community = place.community) {
  if (community !== place.community) {
    place.community = community;
    place.account = null;
    void preferences.change({ queue_community: community });
  }
  place.screen = screen;
  place.thread = null;
}

export function openCase(community: number, account: string) {
  go("queue", place.community === null ? null : community);
  place.account = { community, account };
}

export function openSettings(community: number | null, section: string) {
  go("community", community);
  place.section = section;
}

export function openWave(id: WaveId) {
  go("waves");
  place.wave = id;
}

export function openThread(community: number, thread: string, post: string | null = null) {
  place.thread = { community, thread, post };
}
