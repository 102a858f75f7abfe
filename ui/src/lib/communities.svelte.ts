import type { CommunityView, Overview } from "../bindings";
import type { Trouble } from "./backend";

class Communities {
  /** The frame keeps it current, and draws no screen before it has come. */
  overview = $state.raw<Overview>();
  troubles = $state.raw<Trouble[]>([]);

  get all(): CommunityView[] {
    return this.overview?.communities ?? [];
  }

  find(id: number | null): CommunityView | undefined {
    return this.all.find((community) => community.id === id);
  }
}

export const communities = new Communities();

export const communityName = (id: number | null) =>
  id === null ? "All communities" : (communities.find(id)?.name ?? "");

export const communityColour = (id: number) => `var(--community-${(id + 7) % 8})`;
