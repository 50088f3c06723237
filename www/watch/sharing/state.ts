import { signal } from "@preact/signals";

/** Ends the video that is being recorded, if one is. */
export const stopRecording = signal<(() => void) | undefined>(undefined);
