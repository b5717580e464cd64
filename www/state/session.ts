/** The parts of one element's state, wired together. */

import { type Language, type Translate, translator } from "../i18n/language.ts";
import { LabHandle } from "../wasm/lab-handle.ts";
import { OriginalScene } from "./original-scene.ts";
import { Player } from "./player.ts";
import { type EventName, SceneStore } from "./scene-store.ts";
import { type DialogName, UiState } from "./ui-state.ts";

/** What the state needs of the element. */
export interface SessionListener {
  /** The pictures and the controls are out of date. */
  sceneChanged(): void;
  /** Only the controls are. */
  uiChanged(): void;
  emit(type: EventName, detail: object): void;
  prefersReducedMotion(): boolean;
}

export class Session {
  readonly wasm = new LabHandle();
  readonly scene: SceneStore;
  readonly original: OriginalScene;
  readonly ui: UiState;
  readonly player: Player;
  /** A new function for each language, so that a template which is guarded by it is made again. */
  t: Translate = translator("en");

  constructor({ sceneChanged, uiChanged, emit, prefersReducedMotion }: SessionListener) {
    this.scene = new SceneStore(this.wasm, {
      changed: sceneChanged,
      controlsChanged: uiChanged,
      replaced: () => this.player.pause(),
      emit,
      t: (...words) => this.t(...words),
    });
    this.original = new OriginalScene(this.scene);
    this.ui = new UiState(uiChanged);
    this.player = new Player(this.scene, { toggled: uiChanged, prefersReducedMotion });
  }

  get language(): Language {
    return this.wasm.language;
  }

  /** Its dictionary must have been loaded. */
  setLanguage(language: Language): void {
    this.wasm.language = language;
    this.t = translator(language);
    this.scene.translate();
    // The data dialog reads its table again, and so has its notes in the new language.
    this.ui.update({ table: { ...this.ui.table } });
  }

  openDialog(dialog: DialogName): void {
    if (this.scene.refusal?.source === "dialog") this.scene.refusal = undefined;
    this.ui.update({ dialog, doubtfulDownload: undefined });
  }
}
