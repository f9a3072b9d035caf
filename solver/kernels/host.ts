/** Whether the caller wants a long computation to end. */
export declare function mustStop(): bool;

/** Throws. */
export declare function outOfMemory(): void;
