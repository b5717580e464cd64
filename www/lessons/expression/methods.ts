/**
 * The properties of values. An expression reaches a value's own data and the methods listed here, and never a prototype
 * or a constructor, so it has no way out to the page. No method changes the value that it is called on.
 */

import { lengthOf, paid, spend, spendOnWhole } from "./budget.ts";
import { ExpressionError, unavailable } from "./error.ts";
import { spendOnSearch } from "./regex.ts";

export type Callable = (...values: unknown[]) => unknown;
type Method<T> = (receiver: T, values: unknown[], name: string) => unknown;

/** JavaScript's own method of that name. */
function native(receiver: unknown, values: unknown[], name: string): unknown {
  return Reflect.apply(Reflect.get(Object(receiver), name), receiver, values);
}

function table<T>(...rows: [names: string, method: Method<T>][]): Map<string, Method<T>> {
  return new Map(rows.flatMap(([names, method]) => names.split(" ").map((name) => [name, method] as const)));
}

/** For a method that reads at most the whole receiver and its arguments, once. */
const linear: Method<unknown> = (receiver, values, name) => native(paid(receiver), paid(values), name);

/** For a method whose result is no longer than its receiver, and whose work is to copy that result. */
const part: Method<unknown> = (receiver, values, name) => {
  const result = native(receiver, paid(values), name);
  spend(name === "at" ? 1 : lengthOf(result));
  return result;
};

/** For a method that visits each entry. A callback pays for itself. */
const visit: Method<unknown[]> = (array, values, name) => {
  spend(array.length);
  return native(array, values, name);
};

function sorted(array: unknown[], [compare]: unknown[]): unknown[] {
  spend(array.length);
  if (compare !== undefined) return [...array].sort((a, b) => paid((compare as Callable)(a, b)) as number);
  return [...array].sort((a, b) => {
    const [first, second] = [String(paid(a)), String(paid(b))];
    return first < second ? -1 : Number(first > second);
  });
}

const OF_ARRAY = table<unknown[]>(
  ["map filter every some find findIndex findLast findLastIndex reduce reduceRight", visit],
  ["at slice", part],
  ["flat toString", linear],
  ["sort toSorted", sorted],
  ["reverse toReversed", (array) => visit([...array], [], "reverse")],
  ["fill with", (array, values, name) => visit([...array], paid(values), name)],
  ["keys values entries", (array, _, name) => [...(visit(array, [], name) as Iterable<unknown>)]],
  [
    "concat",
    (array, values, name) => {
      for (const value of values) spend(lengthOf(value));
      return visit(array, values, name);
    },
  ],
  [
    "flatMap",
    (array, [callback], name) => {
      const counted: Callable = (...values) => {
        const result = (callback as Callable)(...values);
        spend(lengthOf(result));
        return result;
      };
      return visit(array, [counted], name);
    },
  ],
  [
    "includes indexOf lastIndexOf",
    (array, [sought, ...from], name) => {
      if (typeof sought === "string") spend(array.length * sought.length);
      return visit(array, [sought, ...paid(from)], name);
    },
  ],
  [
    "join",
    (array, values, name) => {
      spend(array.length * String(paid(values[0]) ?? "").length);
      return linear(array, values, name);
    },
  ],
);

/** A literal's flags `g` and `y` would make it remember where it last matched, so each search takes a copy. */
function searchFor(sought: unknown, text: string): RegExp | string {
  if (sought instanceof RegExp) {
    spendOnSearch(sought, text);
    return new RegExp(sought);
  }
  const plain = String(paid(sought));
  spend(text.length * plain.length);
  return plain;
}

function replace(text: string, [sought, replacement]: unknown[], name: string): unknown {
  const search = searchFor(sought, text);
  if (typeof replacement === "function")
    return native(text, [search, (...found: unknown[]) => paid(replacement(...found))], name);
  const inserted = String(paid(replacement));
  const matches = name === "replaceAll" || (search instanceof RegExp && search.global) ? text.length + 1 : 1;
  // Each $ may stand for the whole text.
  spend(matches * (inserted.length + (inserted.split("$").length - 1) * text.length));
  return linear(text, [search, inserted], name);
}

const OF_STRING = table<string>(
  ["at charAt charCodeAt codePointAt slice substring substr", part],
  ["startsWith endsWith toLowerCase toUpperCase trim trimStart trimEnd concat localeCompare toString", linear],
  ["replace replaceAll", replace],
  [
    "includes indexOf lastIndexOf split",
    (text, values, name) => {
      searchFor(values[0] ?? "", text);
      return linear(text, values, name);
    },
  ],
  [
    "match search",
    (text, [sought], name) => {
      const pattern = sought instanceof RegExp ? sought : new RegExp(String(paid(sought)));
      return linear(text, [searchFor(pattern, text)], name);
    },
  ],
  [
    "repeat padStart padEnd",
    (text, values, name) => {
      spend(Number(paid(values[0])) * (name === "repeat" ? text.length : 1));
      return linear(text, values, name);
    },
  ],
);

const OF_NUMBER = table<unknown>([
  "toFixed toPrecision toExponential toString",
  (number, values, name) => paid(linear(number, values, name)),
]);

const OF_REGEX = table<RegExp>([
  "test exec",
  (pattern, [given], name) => {
    const text = String(paid(given));
    return native(searchFor(pattern, text), [text], name);
  },
]);

const OF_SET = table<Set<unknown>>(["has", part]);

const OF_FUNCTION = table<Callable>(
  ["call", (callable, [, ...values]) => callable(...values)],
  ["apply", (callable, [, values]) => callable(...entriesOf(values ?? []))],
);

const OF_OBJECT = table<object>(["hasOwnProperty", part], ["toString", linear]);

function methodsOf(value: unknown): Map<string, Method<never>> {
  if (Array.isArray(value)) return OF_ARRAY;
  if (value instanceof RegExp) return OF_REGEX;
  if (value instanceof Set) return OF_SET;
  if (typeof value === "string") return OF_STRING;
  if (typeof value === "number") return OF_NUMBER;
  return typeof value === "function" ? OF_FUNCTION : OF_OBJECT;
}

/** What `...value` gives. */
export function entriesOf(value: unknown): unknown[] {
  if (typeof value !== "string" && !Array.isArray(value) && !(value instanceof Set))
    throw new ExpressionError((t) => t("A list is needed where the expression has “{}”.", typeof value));
  spend(lengthOf(value));
  return [...value];
}

/** `value[key]`. */
export function propertyOf(value: unknown, key: unknown): unknown {
  spendOnWhole(key);
  const name = String(key);
  if (value === null || value === undefined)
    throw new ExpressionError((t) => t("“{}” is asked of something that this run does not have.", name));
  const holder: object = Object(value);
  // Of a function's own properties, only those that the library gave it are data: `Number.EPSILON`, but no `prototype`.
  const isOwn = typeof value === "function" ? Object.keys(holder).includes(name) : Object.hasOwn(holder, name);
  if (isOwn || (value instanceof Set && name === "size")) return Reflect.get(holder, name);
  const method = methodsOf(value).get(name);
  if (method) return (...values: unknown[]) => method(value as never, values, name);
  if (name in holder) throw unavailable(name);
  return undefined;
}
