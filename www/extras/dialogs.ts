export { dataDialog as data } from "./data.ts";
export { exportDialog as export } from "./export.ts";
export { moreDialog as more } from "./more.ts";
export { shareDialog as share } from "./share.ts";
