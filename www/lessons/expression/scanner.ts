/** Small steps over jsep's place in the text, for the syntax that jsep does not read by itself. */

import type jsep from "jsep";
import { ExpressionError } from "./error.ts";
import type { Node } from "./syntax.ts";

export type Scanner = jsep.HookScope;

const NAME = /^[\p{L}_$][\p{L}\p{N}_$]*/u;

export function unexpected(source: string, index: number): ExpressionError {
  const rest = source.slice(index).trim();
  return new ExpressionError((t) =>
    rest ? t("The expression cannot be read from “{}” on.", rest.slice(0, 20)) : t("The expression ends too soon."),
  );
}

export function peekName(scanner: Scanner): string | undefined {
  scanner.gobbleSpaces();
  return scanner.expr.slice(scanner.index).match(NAME)?.[0];
}

/** Passes over a sign or a whole word, if it comes next. */
export function accept(scanner: Scanner, token: string): boolean {
  const name = peekName(scanner);
  const found = name ? name === token : scanner.expr.startsWith(token, scanner.index);
  if (found) scanner.index += token.length;
  return found;
}

export function expect(scanner: Scanner, token: string): void {
  if (!accept(scanner, token)) throw unexpected(scanner.expr, scanner.index);
}

export function readName(scanner: Scanner): string {
  const name = peekName(scanner);
  if (!name) throw unexpected(scanner.expr, scanner.index);
  scanner.index += name.length;
  return name;
}

export function readExpression(scanner: Scanner): Node {
  const node = scanner.gobbleExpression();
  if (!node) throw unexpected(scanner.expr, scanner.index);
  return node as Node;
}
