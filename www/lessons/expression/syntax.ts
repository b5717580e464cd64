/** The syntax tree of an expression. The names are ESTree's, as jsep gives them. */

export interface Identifier {
  type: "Identifier";
  name: string;
}

export interface Spread {
  type: "SpreadElement";
  argument: Node;
}

export interface Property {
  type: "Property";
  computed: boolean;
  key: Node;
  value: Node;
}

export interface Member {
  type: "MemberExpression";
  object: Node;
  property: Node;
  computed: boolean;
  optional?: boolean;
}

export interface Call {
  type: "CallExpression";
  callee: Node;
  arguments: (Node | Spread)[];
  optional?: boolean;
}

export interface Binary {
  type: "BinaryExpression";
  operator: string;
  left: Node;
  right: Node;
}

export interface Arrow {
  type: "ArrowFunctionExpression";
  params: ArrayPattern;
  body: Statement[];
}

export type Node =
  | Identifier
  | Member
  | Call
  | Binary
  | Arrow
  | { type: "Literal"; value: unknown; raw: string }
  | { type: "ParenthesizedExpression"; expression: Node }
  | { type: "UnaryExpression"; operator: string; argument: Node }
  | { type: "ConditionalExpression"; test: Node; consequent: Node; alternate: Node }
  | { type: "ArrayExpression"; elements: (Node | Spread | null)[] }
  | { type: "ObjectExpression"; properties: (Property | Spread)[] }
  | { type: "TemplateLiteral"; quasis: { value: { raw: string } }[]; expressions: Node[] }
  | { type: "NewExpression"; name: string; arguments: (Node | Spread)[] };

/** A place that takes a value, with the default for one that is `undefined`. */
export interface Binding {
  target: Pattern;
  fallback?: Node;
}

export interface ArrayPattern {
  type: "ArrayPattern";
  elements: (Binding | null)[];
  rest?: Pattern;
}

export interface ObjectPattern {
  type: "ObjectPattern";
  properties: (Binding & { key: string })[];
  rest?: Pattern;
}

export type Pattern = Identifier | ArrayPattern | ObjectPattern;

/** What the body of a function may hold. None of these changes a value that already exists. */
export type Statement =
  | { type: "ReturnStatement"; argument: Node }
  | { type: "VariableDeclarator"; target: Pattern; init: Node }
  | { type: "IfStatement"; test: Node; consequent: Statement[]; alternate: Statement[] };
