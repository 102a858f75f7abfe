/** Which of the frame's own dialogs is open. */
export const overlays = $state<{ shown: "keys" | "palette" | null }>({ shown: null });
