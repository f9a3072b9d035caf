/** Nodes that have no code here. The host reads their operands at an address, and writes its answer over them. */

/** From the two ends of each operand, the ends of the value. They are NaN where it may be undefined. */
export declare function encloseForeign(tape: i32, step: i32, ranges: usize): void;

/** From the two ends of each operand, those of the slope by it. They are NaN where the node may jump or be undefined. */
export declare function encloseForeignSlopes(tape: i32, step: i32, ranges: usize): void;

export declare function evaluateForeign(tape: i32, step: i32, values: usize): f64;
