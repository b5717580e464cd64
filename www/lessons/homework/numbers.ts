/** Reads the numbers that a student types, and compares them with those of a run. */

export interface Tolerance {
  size: number;
  /** Whether `size` is a share of the right value, and not a distance. */
  isRelative: boolean;
}

/** A run ends near zero and seldom on it, and no share of such a value reaches the 0 that a student types. */
const NEGLIGIBLE = 1e-6;

const DECIMAL = String.raw`(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?`;
/** A number, a square root, or their product. */
const FACTOR = new RegExp(String.raw`^([-+]?)(${DECIMAL})?(?:\*?√(?:\((${DECIMAL})\)|(${DECIMAL})))?$`);

/** One spelling for each sign, and no spaces inside a number. */
function tidied(typed: string): string {
  return typed
    .replace(/(\d)(?=[¼-¾⅐-⅞])/g, "$1 ")
    .replace(/10([⁻⁰¹²³⁴-⁹]+)/g, "10^$1")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[−–—]/g, "-")
    .replaceAll("⁄", "/")
    .replace(/ *[*×·x] *10\^\(?([-+]?\d+)\)?/g, "e$1")
    .replace(/(^|[^\d.])10\^\(?([-+]?\d+)\)?/g, (_, before, exponent) => `${before}1e${exponent}`)
    .replace(/(sqrt|raiz|√) */g, "√")
    .replace(/ *([/*]) */g, "$1")
    .replace(/([-+]) +/g, "$1")
    .replace(/[\p{L}][\p{L}\p{N}_*]* *[=≈] */gu, "")
    .trim();
}

function readFactor(text: string): number {
  const [, sign, plain, bracketed, bare] = text.match(FACTOR) ?? [];
  const root = bracketed ?? bare;
  if (plain === undefined && root === undefined) return Number.NaN;
  const decimal = (digits = "1"): number => Number(digits.replace(",", "."));
  return (sign === "-" ? -1 : 1) * decimal(plain) * Math.sqrt(decimal(root));
}

function readNumber(text: string): number {
  const [, sign, whole, part] = text.match(/^([-+]?)(\d+) +(\d+\/\d+)$/) ?? [];
  if (whole && part) return (sign === "-" ? -1 : 1) * (Number(whole) + readNumber(part));
  const [above = "", below = "1", ...others] = text.split("/");
  return others.length > 0 ? Number.NaN : readFactor(above) / readFactor(below);
}

/**
 * `count` numbers, or `undefined` if the text does not say which. A comma may be a decimal mark or stand between two
 * numbers, so the plainest separator that gives `count` of them is taken.
 */
export function readNumbers(typed: string, count: number): number[] | undefined {
  const text = tidied(typed).replace(/^[([] *(.*?) *[)\]]$/, "$1");
  const separators = count === 1 ? [/$^/] : [/;/, /, +| +,/, / +/, /,/];
  const entries = separators.map((separator) => text.split(separator)).find((parts) => parts.length > 1) ?? [text];
  const numbers = entries.map((entry) => readNumber(entry.trim()));
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}

/** `0.01` or `2%`. */
export function readTolerance(typed: string): Tolerance | undefined {
  const isRelative = typed.trim().endsWith("%");
  const [size] = readNumbers(typed.replace(/%\s*$/, ""), 1) ?? [];
  return size !== undefined && size > 0 ? { size: isRelative ? size / 100 : size, isRelative } : undefined;
}

/** Each coordinate is held to the tolerance by itself. */
export function isClose(given: number[], right: number[], { size, isRelative }: Tolerance): boolean {
  const matches = (value: number, i: number): boolean => {
    const typed = given[i] ?? Number.NaN;
    if (isRelative && typed === 0 && Math.abs(value) < NEGLIGIBLE) return true;
    // An answer on the very edge is right, whichever way the run's last digits fall.
    return Math.abs(typed - value) <= 1.0001 * size * (isRelative ? Math.abs(value) : 1);
  };
  return given.length === right.length && right.every(matches);
}

/** The value of a question's expression as a list, or `undefined` if it is neither a number nor a point. */
export function asNumbers(value: unknown): number[] | undefined {
  const entries: unknown[] = Array.isArray(value) ? [...value] : [value];
  return entries.length > 0 && entries.every(Number.isFinite) ? (entries as number[]) : undefined;
}

/** `1.5` or `(1.5, 2)`. */
export function numbersText(numbers: number[], digits = 6): string {
  const entries = numbers.map((value) => String(Number(value.toPrecision(digits))).replace("-", "−"));
  return entries.length === 1 ? entries.join() : `(${entries.join(", ")})`;
}

/** A right answer as it would be written: without the solver's noise, and still within the tolerance. */
export function answerText(right: number[], tolerance: Tolerance): string {
  const cleaned = right.map((value) => (Math.abs(value) < NEGLIGIBLE && isClose([0], [value], tolerance) ? 0 : value));
  const fits = (digits: number): boolean =>
    isClose(
      cleaned.map((value) => Number(value.toPrecision(digits))),
      right,
      tolerance,
    );
  return numbersText(cleaned, [5, 8, 12].find(fits) ?? 17);
}
