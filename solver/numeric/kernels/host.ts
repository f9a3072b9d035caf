/** Whether the caller wants a long computation to end. */
export declare function mustStop(): bool;

/** Reports this many multiplications. It throws where the run is overdue; see `numeric/watch.ts`. */
export declare function spend(work: f64): void;

/** Tells the caller that the memory has grown. */
export declare function grew(): void;

/** Throws. */
export declare function outOfMemory(): void;
