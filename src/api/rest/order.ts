// What `order_by` asks for.
import { z } from 'zod';
import { splitList } from '../../billing/merchant.js';
import { isPlainObject } from '../../values/json.js';
import { invalid } from './errors.js';

export interface SortTerm {
  /** A dotted path, such as `method.name`. */
  field: string;
  order: 'asc' | 'desc';
}

export type SortKey = (string | number | bigint | boolean | undefined)[];

/** The dotted paths of a resource's plain values. */
function fieldsIn(shape: z.core.$ZodType, path = ''): string[] {
  if (shape instanceof z.ZodOptional) return fieldsIn(shape.unwrap(), path);
  if (shape instanceof z.ZodUnion) return shape.options.flatMap((option) => fieldsIn(option, path));
  if (shape instanceof z.ZodArray || shape instanceof z.ZodRecord) return [];
  if (!(shape instanceof z.ZodObject)) return [path];
  return Object.entries<z.ZodType>(shape.shape).flatMap(([name, part]) =>
    fieldsIn(part, path ? `${path}.${name}` : name),
  );
}

/** As in a search, the method's fields may be named without `method.`. */
export function readOrder(orderBy: string, shape: z.ZodType): SortTerm[] {
  const terms = splitList(orderBy);
  if (terms.length === 0) return [];
  const fields = new Set(fieldsIn(shape));
  return terms.map((term) => {
    const name = term.replace(/^[+-]/, '');
    const field = [name, `method.${name}`].find((path) => fields.has(path));
    if (!field) throw invalid('order_by', 'invalid', `Order must be among ${[...fields].join(', ')}`);
    return { field, order: term.startsWith('-') ? 'desc' : 'asc' };
  });
}

const memberOf = (value: unknown, name: string) => (isPlainObject(value) ? value[name] : undefined);

export const sortKeyOf = (resource: object, terms: SortTerm[]) =>
  terms.map(({ field }) => field.split('.').reduce(memberOf, resource)) as SortKey;

/** An unset value is the lowest, as it is in SQL. */
export function compareKeys(left: SortKey, right: SortKey, terms: SortTerm[]): number {
  for (const [index, { order }] of terms.entries()) {
    const [a, b] = [left[index], right[index]];
    if (a === b) continue;
    const isLower = a === undefined || (b !== undefined && a < b);
    return isLower === (order === 'asc') ? -1 : 1;
  }
  return 0;
}
