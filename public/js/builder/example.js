/** An example that needs no record. */
export const standalone = (summary, fields = {}) => ({
  summary,
  needs: [],
  fields: typeof fields === 'function' ? fields : () => fields,
});

/** Returns a maker of examples that act on one record, whose ID goes in `idField`. */
export const actingOn =
  (sample, idField) =>
  (summary, fields, alsoNeeds = []) => ({
    summary,
    needs: [sample, ...alsoNeeds],
    fields: (samples) => ({ [idField]: samples[sample] ?? '', ...standalone(summary, fields).fields(samples) }),
  });
