// Both vendors pass over a field that they do not know, so a misspelt one fails in silence. The journal names it.
import type { z } from 'zod';
import type { IgnoredField } from '../../accounts/journal.js';
import { isPlainObject } from '../../values/json.js';
import { likelySpelling } from '../../values/spelling.js';
import { jsonSchemaOf } from './field.js';
import { ESCAPED_JOIN } from './form.js';
import { maskName } from './mask.js';

const MAX_LISTED = 20;

/** Each field with its own fields. One that holds a value, or any fields at all, has none. */
export type KnownFields = Map<string, KnownFields>;

interface JsonSchema {
  properties?: Record<string, JsonSchema>;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
}

function addFields(known: KnownFields, { properties = {}, anyOf = [], oneOf = [] }: JsonSchema): KnownFields {
  for (const choice of [...anyOf, ...oneOf]) addFields(known, choice);
  for (const [name, inner] of Object.entries(properties))
    known.set(name, addFields(known.get(name) ?? (new Map() as KnownFields), inner));
  return known;
}

/** What the schemas read, taken from the description that they give for OpenAPI. */
export const fieldsReadBy = (...schemas: (z.ZodType | undefined)[]): KnownFields =>
  addFields(new Map(), { anyOf: schemas.map((schema) => (schema ? jsonSchemaOf(schema) : {})) });

const pathsIn = (known: KnownFields, prefix = ''): string[] =>
  [...known].flatMap(([name, inner]) => [prefix + name, ...pathsIn(inner, `${prefix}${name}.`)]);

/** The right name in the wrong place, such as `interval` outside `recur`, or else a near miss in the right one. */
function likelyField(sentName: string, prefix: string, siblings: KnownFields, all: KnownFields): string | null {
  const name = sentName.replace(ESCAPED_JOIN, '');
  if (siblings.has(name)) return prefix + name;
  const elsewhere = pathsIn(all).filter((path) => path.split('.').at(-1) === name);
  const sibling = likelySpelling(name, [...siblings.keys()]);
  return elsewhere[0] ?? (sibling === undefined ? null : prefix + sibling);
}

export function ignoredIn(all: KnownFields, request: unknown, secretKey: string): IgnoredField[] {
  const ignored: IgnoredField[] = [];
  function walk(known: KnownFields, sent: unknown, prefix: string): void {
    if (!isPlainObject(sent)) return;
    for (const name in sent) {
      const [inner, value] = [known.get(name), sent[name]];
      if (inner?.size) walk(inner, value, `${prefix}${name}.`);
      if (inner || value == null || ignored.length >= MAX_LISTED) continue;
      const likely = likelyField(name, prefix, known, all);
      // Nothing is lost with an empty one, and its name may be the tail of a password that had a bare `&` in it.
      if (value !== '' || likely) ignored.push({ field: prefix + maskName(name, secretKey), likely });
    }
  }
  walk(all, request, '');
  return ignored;
}
