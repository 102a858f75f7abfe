import type { Preferences } from "../bindings";
import { call, setZoom } from "./backend";
import { attempt } from "./toasts.svelte";

export const ZOOMS = [0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];

class Remembered {
  saved = $state.raw<Preferences>();
  /** It suits one screen, so it stays with the web view and out of backups. */
  zoom = $state(Number(localStorage.getItem("zoom")) || 1);

  async load() {
    this.saved = await call("preferences");
    if (this.zoom !== 1) await setZoom(this.zoom);
    return this.saved;
  }

  async change(changes: Partial<Preferences>) {
    const before = this.saved;
    if (!before) return;
    const preferences = { ...before, ...changes };
    this.saved = preferences;
    if ((await attempt(() => call("set_preferences", { preferences }))) === undefined) this.saved = before;
  }

  zoomTo(zoom: number) {
    this.zoom = zoom;
    localStorage.setItem("zoom", String(zoom));
    void attempt(() => setZoom(zoom));
  }

  zoomBy(steps: number) {
    this.zoomTo(ZOOMS[ZOOMS.indexOf(this.zoom) + steps] ?? this.zoom);
  }
}

export const preferences = new Remembered();
