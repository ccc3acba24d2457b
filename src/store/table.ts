import { z } from 'zod';
import { LAST_DAY, dayOf, type Day } from '../values/day.js';
import { MAX_TEXT_LENGTH, isLongerThan } from '../values/text.js';

export type SqlValue = string | number | null;

export interface Row {
  id: number;
}

/** The most that an ID or a count can be, in either database. */
export const MAX_INTEGER = 2_147_483_647;

/** The kinds of column that tables share. They give a row its type, and check it when it comes from a snapshot. */
export const column = {
  id: z.int().min(1).max(MAX_INTEGER),
  count: z.int().min(0).max(MAX_INTEGER),
  cents: z.int().min(0),
  // A schedule's next date may lie one interval past the last day that can be billed.
  day: z
    .int()
    .min(dayOf(1000, 1, 1))
    .max(10 * LAST_DAY) as unknown as z.ZodType<Day>,
  instant: z.int().min(-1e14).max(1e15),
  text: z
    .string()
    .refine((text) => !isLongerThan(text, MAX_TEXT_LENGTH), `Too long: expected at most ${MAX_TEXT_LENGTH} characters`),
  longText: z.string(),
  flag: z.boolean(),
};

interface Options<R> {
  /** The ID of an account's first row. The default is 1. */
  firstId?: number;
  /** Rows are counted by this column as they change, so that a list's total needs no scan. */
  tallyBy?: keyof R & string;
  /** Its writer cuts long values short, so its rows never make the account's batches smaller. */
  isAbridged?: boolean;
}

type Storage = 'plain' | 'flag' | 'json';

function storageOf(schema: z.ZodType): Storage {
  const { type } = (schema instanceof z.ZodNullable ? (schema.unwrap() as z.ZodType) : schema).def;
  if (type === 'boolean') return 'flag';
  return ['object', 'array', 'record', 'union'].includes(type) ? 'json' : 'plain';
}

type Zip = (values: readonly SqlValue[]) => Record<string, unknown>;

/** Names a row's values. Every request reads several rows, and a literal is made many times faster than a loop fills one. */
function zipperFor(columns: string[]): Zip {
  const members = columns.map((name, index) => `${name}: values[${index}]`);
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the code holds only our own column names
    return new Function('values', `return { ${members.join(', ')} };`) as Zip;
  } catch {
    // The process forbids generated code.
    return (values) => Object.fromEntries(columns.map((name, index) => [name, values[index]]));
  }
}

/** Describes a table that a migration has made, and converts its rows to and from SQL values. */
export class Table<R extends Row = Row> {
  readonly columns: string[];
  /** Those that can hold any amount. */
  readonly wideColumns: string[];
  readonly #converted: [string, Storage][];
  readonly #jsonColumns: Set<string>;
  readonly #zip: Zip;

  constructor(
    readonly name: string,
    readonly schema: z.ZodType<R>,
    shape: Record<string, z.ZodType>,
    readonly firstId: number,
    readonly tallyBy: string | undefined,
    isAbridged: boolean,
  ) {
    this.columns = Object.keys(shape);
    const storages = Object.entries(shape).map(([name, type]): [string, Storage] => [name, storageOf(type)]);
    this.#converted = storages.filter(([, storage]) => storage !== 'plain');
    this.#jsonColumns = new Set(storages.filter(([, storage]) => storage === 'json').map(([name]) => name));
    const isWide = (name: string) => this.#jsonColumns.has(name) || shape[name] === column.longText;
    this.wideColumns = isAbridged ? [] : this.columns.filter(isWide);
    this.#zip = zipperFor(this.columns);
  }

  encode(row: R, columns: readonly string[] = this.columns): SqlValue[] {
    return columns.map((name) => {
      const value = row[name as keyof R];
      if (value !== null && this.#jsonColumns.has(name)) return JSON.stringify(value);
      return typeof value === 'boolean' ? Number(value) : (value as SqlValue);
    });
  }

  /** Takes the values of all columns, in order. */
  decode(values: readonly SqlValue[]): R {
    const row = this.#zip(values);
    for (const [name, storage] of this.#converted) {
      const value = row[name];
      if (value !== null) row[name] = storage === 'flag' ? value === 1 : JSON.parse(value as string);
    }
    return row as unknown as R;
  }
}

type RowFor<Shape extends z.ZodRawShape> = Row & { -readonly [Name in keyof Shape]: z.output<Shape[Name]> };

export function defineTable<Shape extends Record<string, z.ZodType>>(
  name: string,
  columns: Shape,
  { firstId = 1, tallyBy, isAbridged = false }: Options<Shape> = {},
): Table<RowFor<Shape>> {
  const shape = { id: column.id, ...columns };
  return new Table(
    name,
    z.strictObject(shape) as unknown as z.ZodType<RowFor<Shape>>,
    shape,
    firstId,
    tallyBy,
    isAbridged,
  );
}

export type RowOf<T> = T extends Table<infer R> ? R : never;
