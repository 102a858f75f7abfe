/** What a folder under `screens/` can add to the window. `registry.ts` finds each by its file name. */

import type { Component } from "svelte";

export type Icon = Component<{ "aria-hidden"?: "true"; "aria-label"?: string }>;
export type Tone = "neutral" | "accent" | "good" | "warn" | "danger";
type Lazy<Props extends object> = () => Promise<{ default: Component<Props> }>;

interface Listed {
  id: string;
  title: string;
  icon: Icon;
  /** Its place in the sidebar. Without one it is reached only by `go`. */
  order?: number;
  /** Pressed after `g` to go there. */
  key?: string;
  /** For a screen about one community: the one to show when none is chosen, in place of the first. */
  opensOn?: () => Promise<number | null>;
  /** A number beside its name in the sidebar, kept current. */
  count?: (community: number | null) => Promise<number>;
}

/**
 * The default export of `screen.ts`. A screen of scope `any` shows the chosen community or all of them; one of
 * scope `one` always has a community; one of scope `app` is about none, and needs none to exist.
 */
export type Screen = Listed &
  (
    | { scope: "any"; load: Lazy<{ community: number | null }> }
    | { scope: "one"; load: Lazy<{ community: number }> }
    | { scope: "app"; load: Lazy<Record<string, never>> }
  );

/** The default export of `section.ts`: a tab in a community's settings. */
export interface SettingsSection {
  id: string;
  title: string;
  order: number;
  load: Lazy<{ community: number }>;
}

/** The default export of `selection.ts`: offered for text selected in a post. It loads a dialog. */
export interface SelectionAction {
  label: string;
  icon: Icon;
  load: Lazy<{ community: number; text: string; onclose: () => void }>;
}
