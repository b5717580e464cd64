/** Reads an expression with jsep, held to JavaScript's grammar where jsep would guess. */

import comment from "@jsep-plugin/comment";
import numbers from "@jsep-plugin/numbers";
import object from "@jsep-plugin/object";
import regex from "@jsep-plugin/regex";
import spread from "@jsep-plugin/spread";
import template from "@jsep-plugin/template";
import jsep from "jsep";
import { ExpressionError, unavailable } from "./error.ts";
import { readFunction } from "./functions.ts";
import { accept, expect, readExpression, readName, type Scanner, unexpected } from "./scanner.ts";
import type { Node } from "./syntax.ts";

/** In characters. It also bounds the depth of the tree, and the time that reading takes. */
const MAX_LENGTH = 2000;

/** Parentheses stay in the tree, since they end an optional chain and make `(-2) ** 2` legal. */
function readGroupOrNew(scanner: Scanner): jsep.Expression | undefined {
  if (accept(scanner, "(")) {
    const expression = readExpression(scanner);
    expect(scanner, ")");
    return scanner.gobbleTokenProperty({ type: "ParenthesizedExpression", expression });
  }
  if (!accept(scanner, "new")) return undefined;
  const name = readName(scanner);
  expect(scanner, "(");
  const values = scanner.gobbleArguments(")".charCodeAt(0));
  return scanner.gobbleTokenProperty({ type: "NewExpression", name, arguments: values });
}

/** jsep alone would read `Math.abs(2 x)` as two arguments. */
function expectEndOfExpression(scanner: Scanner): void {
  if (scanner.char === "=") throw new ExpressionError((t) => t("Write === to compare. A lesson cannot assign with =."));
  if (!",;:)]}".includes(scanner.char)) throw unexpected(scanner.expr, scanner.index);
}

jsep.plugins.register(comment, numbers, object, regex, spread, template);
jsep.addUnaryOp("typeof");
jsep.addBinaryOp("in", jsep.binary_ops["<"] ?? 0);
jsep.hooks.add("gobble-expression", function (env) {
  env.node = readFunction(this) as jsep.Expression | undefined;
});
jsep.hooks.add("gobble-token", function (env) {
  env.node = readGroupOrNew(this);
});
jsep.hooks.add("after-expression", function () {
  expectEndOfExpression(this);
});

/** Refuses what jsep reads and JavaScript does not. */
function validate(part: unknown): void {
  if (typeof part !== "object" || part === null) return;
  const { type, operator, left, argument } = part as jsep.Expression;
  const typeOf = (child: unknown): string | undefined => (child as jsep.Expression | undefined)?.type;
  if (type === "ThisExpression") throw unavailable("this");
  if (type === "Compound") throw new ExpressionError((t) => t("Write one expression here. Join conditions with &&."));
  if (operator === "**" && typeOf(left) === "UnaryExpression")
    throw new ExpressionError((t) => t("A sign before ** needs parentheses: -(a ** b) or (-a) ** b."));
  if (typeOf(argument) === "SpreadElement") throw unavailable("...");
  for (const child of Object.values(part)) validate(child);
}

/** Throws an `ExpressionError` for text that is not an expression. */
export function parseExpression(source: string): Node {
  if (source.length > MAX_LENGTH)
    throw new ExpressionError((t) => t("An expression may have at most {} characters.", MAX_LENGTH));
  if (!source.trim()) throw new ExpressionError((t) => t("The expression is missing."));
  const doubled = source.replace(/"[^"]*"|'[^']*'/g, "").match(/\+\+|--/);
  if (doubled) throw unavailable(doubled[0]);
  try {
    const tree = jsep(source);
    validate(tree);
    return tree as Node;
  } catch (thrown) {
    if (thrown instanceof ExpressionError) throw thrown;
    throw unexpected(source, (thrown as { index?: number }).index ?? 0);
  }
}

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", v: "\v", 0: "\0" };

/** The text that the inside of a string literal stands for. jsep does not know `\u` and `\x`. */
export function unescaped(raw: string): string {
  return raw.replace(/\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|(.))/gs, (_, long, short, byte, one) =>
    one ? (ESCAPES[one] ?? one) : String.fromCodePoint(Number.parseInt(long ?? short ?? byte, 16)),
  );
}
