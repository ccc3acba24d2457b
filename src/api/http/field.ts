// Both vendors' APIs read loosely typed input, and name each mistake by a code of their own. zod walks the
// request and describes it for OpenAPI; a `Kind` reads one value.
import { z } from 'zod';

export class Refusal {
  /** @param inner Refusals of the value's own fields, when it has some. */
  constructor(
    readonly code: string | number,
    readonly message: string,
    readonly inner?: FieldProblem[],
  ) {}
}

export interface Kind<T> {
  /** JSON Schema keywords. */
  docs: () => Record<string, unknown>;
  read(value: unknown): T | Refusal;
}

export interface FieldProblem {
  /** Such as `recur.interval`. */
  path: string;
  code: string | number;
  message: string;
}

/** Documentation is made on demand, since most runs never ask for it. */
const documented = new WeakMap<object, Kind<unknown>['docs']>();

export function field<T>({ docs }: Pick<Kind<T>, 'docs'>, read: (value: unknown) => T | Refusal) {
  const input = z.unknown();
  documented.set(input, docs);
  return input.transform((value, context) => {
    const result = read(value);
    if (!(result instanceof Refusal)) return result;
    for (const { path, code, message } of result.inner ?? [{ path: '', code: result.code, message: result.message }]) {
      context.issues.push({ code: 'custom', input: value, message, params: { code }, path: path ? [path] : [] });
    }
    return z.NEVER;
  });
}

/** The value as the schema reads it, or a refusal that lists every problem. */
export function readWith<T>(schema: z.ZodType<T>, value: unknown): T | Refusal {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const problems = error.issues.map((issue) => ({
    path: issue.path.join('.'),
    code: (issue.code === 'custom' ? (issue.params?.code as string | number | undefined) : undefined) ?? 'invalid',
    message: issue.message,
  }));
  return new Refusal(problems[0]?.code ?? 'invalid', problems[0]?.message ?? '', problems);
}

export function jsonSchemaOf(schema: z.ZodType): Record<string, unknown> {
  const { $schema, ...keywords } = z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => void Object.assign(jsonSchema, documented.get(zodSchema)?.()),
  });
  return keywords;
}
