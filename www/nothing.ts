/** The scene of an element that has none yet. Its method is that of the core, so no piece is loaded for it. */
export const NOTHING = JSON.stringify({ problem: "minimize 0 subject to x <= 1" });
