/** Whether the caller wants a long computation to end. */
export declare function mustStop(): bool;

/** Reports this many multiplications. It throws where the run is overdue; see `numeric/watch.ts`. */
export declare function spend(work: f64): void;

/** A function of the caller's, by the number that `callback` gave it. */
export type Callback = i32;

/** Its answer lies on the stack. It may call the kernels itself. */
export declare function callBack(callback: Callback, a: usize, b: usize, c: usize, d: usize, e: usize): usize;

/** In milliseconds. */
export declare function now(): f64;

/** Tells the caller that the memory has grown. */
export declare function grew(): void;

/** Throws. */
export declare function outOfMemory(): void;
