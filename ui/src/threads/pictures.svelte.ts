import type { Picture, PicturePlace, Target } from "$ui/bindings";
import { grey } from "$ui/components/grey.svelte";
import { call } from "$ui/lib/backend";
import { offer } from "$ui/lib/commands.svelte";
import { query } from "$ui/lib/query.svelte";
import { getContext, setContext } from "svelte";

const KEY = Symbol();

/** Whether the pictures of one case are showing. Each starts blurred, and nothing is fetched before. */
export class Pictures {
  shown = $state(false);
  /** The moderator is being asked whether they are sure. */
  asking = $state(false);
  readonly #askFirst: () => boolean;

  /** Call it while the component that holds the pictures is being set up. */
  constructor(any: () => boolean, askFirst: () => boolean) {
    this.#askFirst = askFirst;
    setContext(KEY, this);
    offer(() => [
      { title: "Show or blur the pictures", group: "Case", keys: ["i"], disabled: !any(), run: this.toggle },
    ]);
  }

  toggle = () => {
    if (!this.shown && this.#askFirst()) this.asking = true;
    else this.shown = !this.shown;
  };
}

/** Absent where pictures cannot be shown, as in a preview or a whole thread. */
export const pictures = () => getContext<Pictures | undefined>(KEY);

/** The picture in that place while pictures are showing. */
export function pictureAt(where: () => { target: Target; place: PicturePlace } | undefined) {
  const around = pictures();
  // A case is drawn afresh at every change of the data, which is no reason to ask again.
  const asked = $derived(around?.shown ? JSON.stringify(where()) : undefined);
  const answer = query(
    async () => {
      if (!asked) return undefined;
      const [picture] = await Promise.all([call("picture", JSON.parse(asked)), grey.load()]);
      return picture;
    },
    { live: false },
  );
  return {
    get value(): Picture | undefined {
      if (!asked) return undefined;
      return answer.error ? { kind: "missing", why: answer.error.message } : answer.value;
    },
    get loading() {
      return Boolean(asked) && answer.loading;
    },
  };
}
