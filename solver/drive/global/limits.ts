/** The search's linear programs are dense. */
export const MOST_VARIABLES = 2000;
/** Variables times constraints. */
export const MOST_ENTRIES = 2e7;
