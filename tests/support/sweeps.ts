import { test } from 'vitest';

export const IS_LONG = Boolean(process.env.LORE_LONG_TESTS);

/** A test that only the long run has: it takes seconds, and a quicker one covers the common case. */
export const longTest = test.runIf(IS_LONG);

/** How many runs a property test gets. */
export const runs = (short, long) => Number(process.env.LORE_RUNS ?? (IS_LONG ? long : short));

/** Every step in a long run, and a spread of them otherwise. */
export const stride = (short) => Number(process.env.LORE_STRIDE ?? (IS_LONG ? 1 : short));
