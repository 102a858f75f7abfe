import { call } from "$ui/lib/backend";

/** Whether pictures and their blurs are drawn without colour, which takes some of the shock out of them. */
class Grey {
  on = $state(false);
  #loading: Promise<unknown> | undefined;

  /** Asks once. A failure leaves the next caller to ask again. */
  load() {
    return (this.#loading ??= call("pictures_in_grey").then(
      (on) => (this.on = on),
      () => (this.#loading = undefined),
    ));
  }

  async set(on: boolean) {
    await call("set_pictures_in_grey", { on });
    this.on = on;
  }
}

export const grey = new Grey();
