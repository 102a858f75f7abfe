import { asFailure, type Failure } from "./backend";

/** An action started from a form, whose progress and failure show in that form. */
export class Task {
  busy = $state(false);
  error = $state.raw<Failure>();

  /** Does nothing while an earlier run is under way, so a double click acts once. */
  async run(action: () => Promise<unknown>) {
    if (this.busy) return;
    this.busy = true;
    this.error = undefined;
    try {
      await action();
    } catch (error) {
      this.error = asFailure(error);
    } finally {
      this.busy = false;
    }
  }
}
