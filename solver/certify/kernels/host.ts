/**
 * What the kernels leave to JavaScript: the graph, the library's functions, rare operators, and the edges of domains.
 * The host reads its data at an address, and writes its answer over them. Each further signature would be compiled at
 * every start, so nearly all have the same.
 */
import { Vector } from "../../numeric/kernels/memory.ts";

/** What an operator's record computes in double precision. */
export declare function evaluate(code: i32, a: f64, b: f64): f64;

// Of nodes and operators: see `expressions/workspace.ts`.

/** Calls `define` for the node. */
export declare function describe(node: i32, entry: usize): i32;
export declare function evaluateNode(node: i32, at: Vector): i32;
export declare function encloseNode(node: i32, at: Vector): i32;
export declare function encloseOperator(code: i32, at: Vector): i32;
export declare function domainOf(code: i32, at: Vector): i32;
/** Gives the number of coefficients. */
export declare function expandByJets(code: i32, at: Vector): i32;
/** The node of an integral's quadrature rule. */
export declare function ruleOf(node: i32, at: Vector): i32;
/** The weights of T₀, T₁, … in a derivative of a Chebyshev polynomial, and gives their number. */
export declare function weighChebyshevs(node: i32, at: Vector): i32;

// Of a query on a box: see `search/questions.ts`.

export declare function narrow(node: i32, at: Vector): i32;
export declare function admit(node: i32, at: Vector): i32;
export declare function isNonzero(node: i32, at: Vector): i32;
export declare function excludes(node: i32, at: Vector): i32;
export declare function lacksCondition(node: i32, at: Vector): i32;
export declare function quotientNearZero(node: i32, at: Vector): i32;
export declare function errorOfRule(node: i32, at: Vector): i32;
/** Gives the address of what `tape/edges.ts` reads. */
export declare function splinePieces(node: i32, at: Vector): i32;
export declare function switchAt(node: i32, at: Vector): i32;
/** Gives the address of the query in which a switch takes one of its branches. */
export declare function assume(node: i32, at: Vector): i32;
export declare function highestFace(node: i32, at: Vector): i32;
/** Counts the work, and renews the aim. */
export declare function report(node: i32, at: Vector): i32;
/** Evaluates the query at the lower corner of the box. With `isEnclosed`, the first interval holds the value there. */
export declare function visit(isEnclosed: i32, at: Vector): i32;
