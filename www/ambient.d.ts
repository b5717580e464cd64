/** What the build supplies. */

declare module "*.css" {
  const text: string;
  export default text;
}

/** The mathematical font, in base 64. */
declare const MATH_FONT: string;
