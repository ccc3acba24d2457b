// Only the outline. The build replaces this file's declarations with every route's own types, which
// scripts/write-modern-types.mjs makes from the schemas that check /v1.
export interface components {
  schemas: { Routes: Record<string, { fields: object; reply: unknown }> };
}
