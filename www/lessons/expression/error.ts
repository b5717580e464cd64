import { type Translate, translator } from "../../i18n/language.ts";

/** Why an expression has no value. `message` is in English, and `say` gives it in the reader's language. */
export class ExpressionError extends Error {
  readonly say: (t: Translate) => string;

  constructor(say: (t: Translate) => string) {
    super(say(translator("en")));
    this.say = say;
  }
}

export function unavailable(what: string): ExpressionError {
  return new ExpressionError((t) => t("“{}” cannot be used in a lesson.", what));
}
