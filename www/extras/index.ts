/** What most readers never open: the dialogs. This is a bundle of its own, fetched on first use. */

import { parts } from "../parts.ts";
import * as dialogs from "./dialogs.ts";

parts.extras = dialogs;
