// The limits of the language. docs/language.md states them.

export const MAX_SOURCE_LENGTH = 2 ** 24;
/** Of expressions within expressions, blocks within blocks, and declarations that use declarations. */
export const MAX_NESTING = 200;
export const MAX_SYNTAX_ERRORS = 10;
/** Rounds of one `repeat`, unless the run sets another bound. */
export const MAX_ITERATIONS = 10_000;
/** Of one proof. It is refused at once where the choices along one case multiply to more. */
export const MAX_PROOF_CASES = 2 ** 20;
export const MAX_PATTERN_DARTS = 2 ** 16;
