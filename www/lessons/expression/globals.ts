/** The names that every expression knows. Each function is a wrapper that pays for its work. */

import { lengthOf, paid, spend } from "./budget.ts";
import { unavailable } from "./error.ts";
import { type Callable, entriesOf, propertyOf } from "./methods.ts";

const ANY_NUMBER_OF_ARGUMENTS: unknown[] = [Math.max, Math.min, Math.hypot];

/** It drops the arguments that the function ignores, such as the whole array that `x.map(Math.abs)` passes each time. */
function metered(native: (...values: never[]) => unknown): Callable {
  const count = ANY_NUMBER_OF_ARGUMENTS.includes(native) ? undefined : native.length;
  return (...values) => Reflect.apply(native, undefined, paid(values.slice(0, count)));
}

function members(owner: object, names: string[]): Record<string, unknown> {
  const member = (name: string): unknown => {
    const value = Reflect.get(owner, name);
    return typeof value === "function" ? metered(value) : value;
  };
  return Object.fromEntries(names.map((name) => [name, member(name)]));
}

function newArray(...values: unknown[]): unknown[] {
  const [length] = values;
  if (values.length !== 1 || typeof length !== "number") return values;
  spend(length);
  return Array(length);
}

function arrayFrom(source: unknown, mapper?: unknown): unknown[] {
  const length = lengthOf(source) || Number(paid(propertyOf(source, "length"))) || 0;
  spend(length);
  return Array.from(source as unknown[], mapper as Callable);
}

/** `Object.keys` and its kin. */
function listing(list: (value: object) => unknown[]): Callable {
  return (value) => {
    if (typeof value === "function") throw unavailable("function");
    spend(lengthOf(value));
    const listed = list(value as object);
    spend(listed.length);
    return listed;
  };
}

/** Without `random`, so that a check always gives the same verdict. */
const OF_MATH = Object.getOwnPropertyNames(Math).filter((name) => name !== "random");
const OF_NUMBER = Object.getOwnPropertyNames(Number).filter((name) => !["length", "name", "prototype"].includes(name));

export const GLOBALS: Record<string, unknown> = {
  undefined,
  NaN: Number.NaN,
  Infinity: Number.POSITIVE_INFINITY,
  ...members(globalThis, ["String", "parseFloat", "parseInt", "isFinite", "isNaN"]),
  Boolean: (value: unknown) => Boolean(value),
  Math: members(Math, OF_MATH),
  Number: Object.assign(metered(Number), members(Number, OF_NUMBER)),
  Array: Object.assign((...values: unknown[]) => newArray(...values), {
    from: arrayFrom,
    of: (...values: unknown[]) => values,
    isArray: (value: unknown) => Array.isArray(value),
  }),
  Object: {
    keys: listing(Object.keys),
    values: listing(Object.values),
    entries: listing(Object.entries),
    ...members(Object, ["fromEntries", "hasOwn", "is"]),
  },
  JSON: { stringify: (value: unknown) => JSON.stringify(paid(value)) },
};

/** `new name(...values)`. */
export function construct(name: string, values: unknown[]): unknown {
  if (name === "Array") return newArray(...values);
  if (name !== "Set") throw unavailable(`new ${name}`);
  return new Set(entriesOf(values[0] ?? []).map((entry) => (typeof entry === "string" ? paid(entry) : entry)));
}
