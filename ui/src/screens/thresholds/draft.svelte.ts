import type { Policy } from "$ui/bindings";

type Edits = { [Section in keyof Policy]?: Partial<Policy[Section]> };

/** Holds only the settings that were moved, so a change saved elsewhere meanwhile is not written over. */
export class Draft {
  #edits = $state.raw<Edits>({});

  set<Section extends keyof Policy>(section: Section, values: Partial<Policy[Section]>) {
    this.#edits = { ...this.#edits, [section]: { ...this.#edits[section], ...values } };
  }

  clear() {
    this.#edits = {};
  }

  over(saved: Policy): Policy {
    const { gate, approval, appeals, reports } = this.#edits;
    return {
      ...saved,
      gate: { ...saved.gate, ...gate },
      approval: { ...saved.approval, ...approval },
      appeals: { ...saved.appeals, ...appeals },
      reports: { ...saved.reports, ...reports },
    };
  }
}

const drafts: Record<number, Draft> = {};

/** A draft outlives the screen, so that one can go and read a post and come back. */
export const draftFor = (community: number) => (drafts[community] ??= new Draft());
