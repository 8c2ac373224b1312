/** In bytes. JSON may be larger because it parses a hundred times faster, and stored results are JSON. */
export const LARGEST_JSON = 250e6;
export const LARGEST_YAML = 1e6;
/** Levels of lists and keys. */
export const DEEPEST = 32;
export const TOO_DEEP = `is nested more than ${DEEPEST} levels deep`;
