/** Interprets a lesson's expressions: JavaScript without side effects, over the facts, with a bound on its work. */

import { lengthOf, paid, spend, tooMuchWork, withBudget } from "./budget.ts";
import { ExpressionError, unavailable } from "./error.ts";
import { construct, GLOBALS } from "./globals.ts";
import { type Callable, entriesOf, propertyOf } from "./methods.ts";
import { binary, unary } from "./operators.ts";
import { parseExpression, unescaped } from "./parse.ts";
import type { Arrow, Binary, Binding, Call, Member, Node, Pattern, Property, Spread, Statement } from "./syntax.ts";

interface Scope {
  names: Map<string, unknown>;
  outer?: Scope;
}

/** A function keeps its scope alive, which takes as much memory as so many numbers. */
const COST_OF_FUNCTION = 20;

/** Stands for the rest of an optional chain, once `?.` has met nothing. */
const SKIPPED = Symbol("skipped");

function lookUp(name: string, innermost: Scope): unknown {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
    spend(1);
    if (scope.names.has(name)) return scope.names.get(name);
  }
  throw new ExpressionError((t) => t("The expression uses “{}”, which is not defined.", name));
}

function ownEntries(value: unknown): [string, unknown][] {
  spend(lengthOf(value));
  const entries = Object.entries(value ?? {});
  spend(entries.length);
  return entries;
}

function bind(pattern: Pattern, value: unknown, scope: Scope): void {
  spend(1);
  const fill = ({ target, fallback }: Binding, given: unknown): void =>
    bind(target, given === undefined && fallback ? valueOfNode(fallback, scope) : given, scope);
  if (pattern.type === "Identifier") scope.names.set(pattern.name, value);
  else if (pattern.type === "ArrayPattern") {
    const entries = Array.isArray(value) ? value : entriesOf(value);
    for (const [i, element] of pattern.elements.entries()) if (element) fill(element, entries[i]);
    if (pattern.rest) bind(pattern.rest, entriesOf(entries).slice(pattern.elements.length), scope);
  } else {
    for (const property of pattern.properties) fill(property, propertyOf(value, property.key));
    const isLeft = ([name]: [string, unknown]): boolean => pattern.properties.every(({ key }) => key !== name);
    if (pattern.rest) bind(pattern.rest, Object.fromEntries(ownEntries(value).filter(isLeft)), scope);
  }
}

/** `undefined` if no `return` was reached. */
function run(statements: Statement[], scope: Scope): { returned: unknown } | undefined {
  for (const statement of statements) {
    if (statement.type === "ReturnStatement") return { returned: valueOfNode(statement.argument, scope) };
    if (statement.type === "VariableDeclarator") bind(statement.target, valueOfNode(statement.init, scope), scope);
    else {
      const branch = valueOfNode(statement.test, scope) ? statement.consequent : statement.alternate;
      const outcome = run(branch, { names: new Map(), outer: scope });
      if (outcome) return outcome;
    }
  }
  return undefined;
}

function closure({ params, body }: Arrow, outer: Scope): Callable {
  spend(COST_OF_FUNCTION);
  return (...values) => {
    spend(values.length + 1);
    const scope = { names: new Map(), outer };
    bind(params, values, scope);
    return run(body, scope)?.returned;
  };
}

function list(nodes: (Node | Spread | null)[], scope: Scope): unknown[] {
  const values: unknown[] = [];
  for (const node of nodes) {
    if (node?.type === "SpreadElement")
      for (const entry of entriesOf(valueOfNode(node.argument, scope))) values.push(entry);
    else values.push(node ? valueOfNode(node, scope) : undefined);
  }
  spend(values.length);
  return values;
}

function keyOf(key: Node, isComputed: boolean, scope: Scope): unknown {
  return !isComputed && key.type === "Identifier" ? key.name : valueOfNode(key, scope);
}

function record(properties: (Property | Spread)[], scope: Scope): object {
  const entries = properties.flatMap((property): [string, unknown][] => {
    if (property.type === "SpreadElement") return ownEntries(valueOfNode(property.argument, scope));
    if (property.type !== "Property") throw unavailable("{…}");
    return [[String(paid(keyOf(property.key, property.computed, scope))), valueOfNode(property.value, scope)]];
  });
  return Object.fromEntries(entries);
}

function nameOf(callee: Node): string {
  if (callee.type === "MemberExpression") return nameOf(callee.property);
  return callee.type === "Identifier" ? callee.name : "(…)";
}

/** A link of a chain such as `steps[9]?.x.at(-1)`. */
function link(node: Member | Call, scope: Scope): unknown {
  const before = node.type === "MemberExpression" ? node.object : node.callee;
  const isChained = before.type === "MemberExpression" || before.type === "CallExpression";
  const value = isChained ? link(before, scope) : valueOfNode(before, scope);
  spend(1);
  if (value === SKIPPED || (node.optional && (value === null || value === undefined))) return SKIPPED;
  if (node.type === "MemberExpression") return propertyOf(value, keyOf(node.property, node.computed, scope));
  if (typeof value !== "function") throw new ExpressionError((t) => t("“{}” is not a function.", nameOf(before)));
  return value(...list(node.arguments, scope));
}

function operation({ operator, left, right }: Binary, scope: Scope): unknown {
  const first = valueOfNode(left, scope);
  if (operator === "&&") return first && valueOfNode(right, scope);
  if (operator === "||") return first || valueOfNode(right, scope);
  if (operator === "??") return first ?? valueOfNode(right, scope);
  return binary(operator, first, valueOfNode(right, scope));
}

function valueOfNode(node: Node, scope: Scope): unknown {
  spend(1);
  switch (node.type) {
    case "Literal":
      return typeof node.value === "string" ? unescaped(paid(node.raw).slice(1, -1)) : node.value;
    case "Identifier":
      return lookUp(node.name, scope);
    case "ParenthesizedExpression":
      return valueOfNode(node.expression, scope);
    case "MemberExpression":
    case "CallExpression": {
      const value = link(node, scope);
      return value === SKIPPED ? undefined : value;
    }
    case "UnaryExpression":
      return unary(node.operator, valueOfNode(node.argument, scope));
    case "BinaryExpression":
      return operation(node, scope);
    case "ConditionalExpression":
      return valueOfNode(valueOfNode(node.test, scope) ? node.consequent : node.alternate, scope);
    case "ArrayExpression":
      return list(node.elements, scope);
    case "ObjectExpression":
      return record(node.properties, scope);
    case "ArrowFunctionExpression":
      return closure(node, scope);
    case "NewExpression":
      return construct(node.name, list(node.arguments, scope));
    case "TemplateLiteral": {
      const values = paid(list(node.expressions, scope)).map(String);
      return node.quasis.map(({ value }, i) => unescaped(paid(value.raw)) + (values[i] ?? "")).join("");
    }
    default:
      throw unavailable((node as { type: string }).type === "SpreadElement" ? "..." : "`");
  }
}

/** The value of `source`, in which each own property of `facts` is a name. Whatever goes wrong is an `ExpressionError`. */
export function evaluate(source: string, facts: object): unknown {
  try {
    return withBudget(() => {
      const names = new Map(Object.entries({ ...GLOBALS, ...facts }));
      spend(source.length + names.size);
      return valueOfNode(parseExpression(source), { names });
    });
  } catch (thrown) {
    if (thrown instanceof ExpressionError) throw thrown;
    const { message } = thrown as Error;
    if (/call stack|recursion/i.test(message)) throw tooMuchWork();
    throw new ExpressionError((t) => t("The expression has no value: {}", message));
  }
}
