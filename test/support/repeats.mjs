/** Set by `.ci/run`: no test is skipped for lack of a tool, and the long repeats run in full. */
export const IS_THOROUGH = Boolean(process.env.RECEIVEPAY_TEST_ALL);

/** How often a slow property is tried. */
export const repeats = (inFull) => (IS_THOROUGH ? inFull : Math.ceil(inFull / 3));

/** Variations on one slow test, of which `npm test` runs the first. */
export const variations = (all) => (IS_THOROUGH ? all : all.slice(0, 1));

/** A test that repeats one step at length, starts many processes or runs a compiler. `npm test` lists it as pending. */
export const itAtLength = (...test) => (IS_THOROUGH ? it : it.skip)(...test);
