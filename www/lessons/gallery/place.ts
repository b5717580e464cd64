/** The reader's place in the gallery. It is kept in the gallery's entry of the browser's history, for Back and a reload. */

export interface Place {
  query: string;
  scrollY: number;
  /** The example that was opened last. */
  example?: string;
}

/** A new entry, as after a click on a link to the gallery, has no place yet. */
export function storedPlace(): Place {
  return (history.state?.version === 1 && history.state.gallery) || { query: "", scrollY: 0 };
}

export function storePlace(place: Place): void {
  if (location.hash === "#gallery") history.replaceState({ version: 1, gallery: place }, "");
}
