import type { Icon } from "$ui/lib/extensions";
import type { TraceKind } from "$ui/bindings";
import Image from "@lucide/svelte/icons/image";
import Link from "@lucide/svelte/icons/link";
import Type from "@lucide/svelte/icons/type";

export const TRACES: Record<TraceKind, { icon: Icon; name: string }> = {
  text: { icon: Type, name: "Nearly the same text" },
  link: { icon: Link, name: "The same rare site" },
  image: { icon: Image, name: "Nearly the same image" },
};
