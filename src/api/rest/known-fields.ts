import { z } from 'zod';
import type { IgnoredField } from '../../accounts/journal.js';
import { ensure } from '../../values/collections.js';
import { fieldsReadBy, ignoredIn, type KnownFields } from '../http/ignored-fields.js';
import type { Route } from './route.js';
import { BROWSER_FIELDS } from './routes/tokens.js';

type Part = 'query' | 'body';

const knownFields = new Map<Route, Record<Part, KnownFields>>();

export function ignoredBy(route: Route, sent: Record<Part, unknown>, secretKey: string): IgnoredField[] {
  const known = ensure(knownFields, route, () => ({
    query: fieldsReadBy(route.query),
    body: fieldsReadBy(route.body, z.object({ ...route.alsoReads, ...(route.isForBrowsers && BROWSER_FIELDS) })),
  }));
  return [...ignoredIn(known.query, sent.query, secretKey), ...ignoredIn(known.body, sent.body, secretKey)];
}
