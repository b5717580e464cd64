/** A Markdown file that is dropped anywhere on the app is a lesson, and goes to the editor. */

/** It hears the drop before the element does, which would take the file for a problem. */
export function onDroppedLesson(open: (file: File) => void): void {
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  const drop = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    // The browser would otherwise leave the app to show the file.
    event.preventDefault();
    if (location.hash !== "#write" && !/\.(md|markdown)$/i.test(file.name)) return;
    event.stopPropagation();
    open(file);
  };
  addEventListener("drop", drop, { capture: true });
}
