/** Serves the built app on PORT or 8080, or on any free port if that one is taken. */

import { serve } from "./server.ts";

const { url } = await serve(Number(process.env.PORT ?? 8080)).catch(() => serve(0));
console.log(`proxlab is at ${url}`);
