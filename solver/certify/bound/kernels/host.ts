/**
 * Writes the value of a step and its partial derivatives, from the values of its arguments. With `isTouching` they are
 * those of its tangent at the centres of the arguments.
 */
export declare function encloseForeign(tape: i32, slot: i32, isTouching: bool): void;

/** Whether the whole expression of a tape is proved to be convex. */
export declare function isConvex(tape: i32): bool;
