/** The one style sheet that all elements share. */

import styles from "../ui/styles/element.css";

let sheet: CSSStyleSheet | undefined;

/** False in a browser too old for the styles. Such a browser would show an element with no layout and no colours. */
export function adoptStyles(root: ShadowRoot): boolean {
  try {
    if (!sheet) {
      const made = new CSSStyleSheet();
      made.replaceSync(styles);
      sheet = made;
    }
    root.adoptedStyleSheets = [sheet];
  } catch {
    return false;
  }
  return CSS.supports("container-type", "size") && CSS.supports("color", "color-mix(in srgb, red, blue)");
}
