/** What most readers never open: the dialogs. This is a bundle of its own, fetched on first use. */

export { dataDialog } from "./data.ts";
