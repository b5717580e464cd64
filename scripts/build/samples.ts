/** Input for the trials, beside the presets. What none of it reaches still works, from a piece that is fetched late. */

/** The core can show these by itself. */
export const COMMON = [
  "minimize (x-2)^2 + (y-1)^2 subject to x^2 <= y, x + y <= 2",
  "min 0.5*x1^2 + 3 x2^2 - x1*x2/4\ns.t.\n  x1 + 2x2 >= 1.5\n  x1^2 + x2^2 <= 4\n  -x1 <= 0",
  "minimize x + y subject to x^2 + y^2 <= 2, y = x, x <= 5",
  "minimize (x - 1)^2 + (y - 1)^2 subject to x + y <= 5",
];

/** And refuse these. */
export const TYPOS = ["minimize x^2 +", "minimize (x", "minimize foo(x)", "minimize x +* y", "minimize x subject to x"];

/** Each method is tried on the first two that it takes. */
export const PROBLEMS = [
  "minimize (x - 3)^2 + 2(y - 2)^2 + x y subject to x + y <= 2, x >= 0, y >= 0",
  "minimize max(x^2 + y^4, (2 - x)^2 + (2 - y)^2, 2 exp(y - x))",
  "minimize max(x + y, x - 2y + 1, 3 - x)",
  "minimize (1 - x)^2 + 10(y - x^2)^2",
  "minimize abs(x - 1) + abs(y + x) + abs(2y - 3)",
  "minimize (x - 1)^2 + (y - 2)^2/2 + |x| + |y|",
  "minimize x^2 + y^2 subject to x + 2y = 3",
  "maximize x y subject to x + 2y <= 4, 0 <= x <= 3, y ≥ 0",
  "minimize exp(x) + sqrt(1 + y^2) - ln(x + 3) subject to x^2 + y^2 <= 1",
  "minimize sin(x) cos(y) + x^2/10 subject to 1/(1 + x^2) >= y, y >= -2",
  "let a = 1 in [0, 3]\nminimize (x - a)^2 + y^2 subject to x + y >= 2",
  "minimize x^4 - 3x^2 + x subject to x >= -1",
  "minimize x^2 + 2y^2 + 3z^2 subject to x + y + z >= 1, z^1.5 <= 2",
  "minimize x + y subject to x >= 1, x <= 0",
  "minimize x - y subject to x <= 1",
  "field (2x + y - 1, y - x) subject to x >= 0, y >= 0",
  "field (x + y, y - x)",
];

export const TABLE = "a;b;y\n1;2,5;3\n2;1;5\n4;0,5;2\n3;3;8\n";
