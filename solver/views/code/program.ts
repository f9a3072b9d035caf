/** A run's answer as a small program, before it is put into any language. */
import type { NodeId } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators/index.ts";

/** Something that has a name in the problem, or wants one. Each language spells it in its own way. */
export interface Name {
  readonly wanted: string;
  readonly isUsers: boolean;
  /** For a part of a complex parameter. The real part comes first. */
  readonly of?: { readonly whole: Name; readonly part: "re" | "im" };
}

export interface Table {
  readonly name: Name;
  readonly values: readonly number[];
  readonly isScalar: boolean;
  readonly type: "single" | "double" | "whole";
  readonly comment: readonly string[];
}

/** Loops that each language writes once. Their arguments are a table or two, and then numbers. */
export type Helper = "clenshaw" | "cosine_sum" | "sine_sum" | "de_boor";

export type Term =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "local"; readonly name: Name }
  | { readonly kind: "entry"; readonly table: Table; readonly position: number }
  | { readonly kind: "operator"; readonly operator: OperatorName; readonly args: readonly Term[] }
  | { readonly kind: "use"; readonly routine: Routine; readonly args: readonly Term[] }
  | { readonly kind: "integral"; readonly integrand: Routine; readonly ends: Table; readonly args: readonly Term[] }
  | {
      readonly kind: "helper";
      readonly helper: Helper;
      readonly tables: readonly Table[];
      readonly args: readonly Term[];
    };

export interface Assignment {
  readonly name: Name;
  readonly value: Term;
}

export interface Routine {
  readonly name: Name;
  readonly comment: readonly string[];
  readonly parameters: readonly Name[];
  /** A name may be assigned again, as the running sum of Horner's rule is. */
  readonly body: readonly Assignment[];
  /** One, or a real and an imaginary part. */
  readonly results: readonly Term[];
  /** Where the problem uses it: a node for each parameter, and one for each result. */
  readonly uses: readonly { readonly args: readonly NodeId[]; readonly results: readonly NodeId[] }[];
  /** Set where it only serves the others, and is not exported. An integrand's first parameter is integrated over. */
  readonly role?: "support" | "integrand";
}

/** An integral of the problem, as the code has it. Its arguments are the values of `leaves`. */
export interface Quadrature {
  readonly node: NodeId;
  readonly leaves: readonly NodeId[];
  readonly integrand: Routine;
  readonly ends: Table;
}

export interface Program {
  /** The arithmetic of its routines. */
  readonly precision: "single" | "double";
  readonly tables: readonly Table[];
  readonly routines: readonly Routine[];
  readonly quadratures: readonly Quadrature[];
  /** The definitions that could not be written, each with the reason. */
  readonly omissions: readonly string[];
}

export const number = (value: number): Term => ({ kind: "number", value });
export const operate = (operator: OperatorName, ...args: Term[]): Term => ({ kind: "operator", operator, args });

/** Every term of a routine, parts included. */
export function termsOf({ body, results }: Routine): Term[] {
  const terms = [...body.map(({ value }) => value), ...results];
  for (const term of terms) if ("args" in term) terms.push(...term.args);
  return terms;
}
