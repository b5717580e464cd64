/** Runs a classic script. Unlike a module or a fetch, that works in a sandboxed frame and in a page opened from disk. */
export function runScript(src: string): Promise<void> {
  const script = Object.assign(document.createElement("script"), { src });
  return new Promise((resolve, reject) => {
    script.addEventListener("load", () => resolve());
    script.addEventListener("error", () => reject(new Error(script.src)));
    document.head.append(script);
  });
}
