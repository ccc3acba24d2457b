/** Set by `.ci/run`: no test is skipped for lack of a tool, and the long repeats run in full. */
export const IS_THOROUGH = Boolean(process.env.RECEIVEPAY_TEST_ALL);

/** How often a slow property is tried. */
export const repeats = (inFull) => (IS_THOROUGH ? inFull : Math.ceil(inFull / 3));
