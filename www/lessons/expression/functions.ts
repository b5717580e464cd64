/** Reads functions. jsep's own plugin takes no defaults and no body in braces, and misreads `() => a ? b : c`. */

import { unavailable } from "./error.ts";
import { accept, expect, peekName, readExpression, readName, type Scanner } from "./scanner.ts";
import type { ArrayPattern, Arrow, Binding, ObjectPattern, Pattern, Statement } from "./syntax.ts";

function readBinding(scanner: Scanner, target: Pattern): Binding {
  return accept(scanner, "=") ? { target, fallback: readExpression(scanner) } : { target };
}

/** An array pattern or a list of parameters, after its opening bracket. */
function readList(scanner: Scanner, close: string): ArrayPattern {
  const list: ArrayPattern = { type: "ArrayPattern", elements: [] };
  while (!accept(scanner, close)) {
    if (accept(scanner, ",")) {
      list.elements.push(null);
      continue;
    }
    if (accept(scanner, "...")) list.rest = readPattern(scanner);
    else list.elements.push(readBinding(scanner, readPattern(scanner)));
    if (accept(scanner, close)) break;
    expect(scanner, ",");
  }
  return list;
}

function readObjectPattern(scanner: Scanner): ObjectPattern {
  const pattern: ObjectPattern = { type: "ObjectPattern", properties: [] };
  while (!accept(scanner, "}")) {
    if (accept(scanner, "...")) pattern.rest = readPattern(scanner);
    else {
      const key = readName(scanner);
      const target: Pattern = accept(scanner, ":") ? readPattern(scanner) : { type: "Identifier", name: key };
      pattern.properties.push({ key, ...readBinding(scanner, target) });
    }
    if (accept(scanner, "}")) break;
    expect(scanner, ",");
  }
  return pattern;
}

function readPattern(scanner: Scanner): Pattern {
  if (accept(scanner, "[")) return readList(scanner, "]");
  if (accept(scanner, "{")) return readObjectPattern(scanner);
  return { type: "Identifier", name: readName(scanner) };
}

/** One statement, or those of a block. */
function readStatements(scanner: Scanner): Statement[] {
  const statements: Statement[] = [];
  if (accept(scanner, "{")) {
    while (!accept(scanner, "}")) statements.push(...readStatements(scanner));
  } else if (accept(scanner, "if")) {
    expect(scanner, "(");
    const test = readExpression(scanner);
    expect(scanner, ")");
    const consequent = readStatements(scanner);
    const alternate = accept(scanner, "else") ? readStatements(scanner) : [];
    statements.push({ type: "IfStatement", test, consequent, alternate });
  } else if (["const", "let", "var"].some((word) => accept(scanner, word))) {
    do {
      const target = readPattern(scanner);
      expect(scanner, "=");
      statements.push({ type: "VariableDeclarator", target, init: readExpression(scanner) });
    } while (accept(scanner, ","));
  } else {
    const word = peekName(scanner);
    if (word && ["for", "while", "do", "switch", "try", "throw"].includes(word)) throw unavailable(word);
    expect(scanner, "return");
    statements.push({ type: "ReturnStatement", argument: readExpression(scanner) });
  }
  accept(scanner, ";");
  return statements;
}

/** What stands before `=>`. Anything else is left unread. */
function readArrowParameters(scanner: Scanner): ArrayPattern | undefined {
  const start = scanner.index;
  try {
    const params: ArrayPattern = accept(scanner, "(")
      ? readList(scanner, ")")
      : { type: "ArrayPattern", elements: [{ target: { type: "Identifier", name: readName(scanner) } }] };
    if (accept(scanner, "=>")) return params;
  } catch {
    // It is some other expression, which is read from the start.
  }
  scanner.index = start;
  return undefined;
}

/** A function, if one comes next. */
export function readFunction(scanner: Scanner): Arrow | undefined {
  const type = "ArrowFunctionExpression";
  if (accept(scanner, "function")) {
    expect(scanner, "(");
    return { type, params: readList(scanner, ")"), body: readStatements(scanner) };
  }
  const params = readArrowParameters(scanner);
  if (!params) return undefined;
  scanner.gobbleSpaces();
  if (scanner.char === "{") return { type, params, body: readStatements(scanner) };
  return { type, params, body: [{ type: "ReturnStatement", argument: readExpression(scanner) }] };
}
