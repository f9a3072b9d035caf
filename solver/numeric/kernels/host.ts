/** Whether the caller wants a long computation to end. */
export declare function mustStop(): bool;

/** Tells the caller that the memory has grown. */
export declare function grew(): void;

/** Throws. */
export declare function outOfMemory(): void;
