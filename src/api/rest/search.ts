// Text search over transactions as the API shows them.
import { isPlainObject } from '../../values/json.js';
import { fold } from '../../values/text.js';
import { restError } from './errors.js';

/** Every value with its dotted path. */
function* leavesOf(value: unknown, path = ''): Generator<[path: string, text: string]> {
  if (Array.isArray(value)) for (const item of value) yield* leavesOf(item, path);
  else if (isPlainObject(value))
    for (const [name, member] of Object.entries(value)) yield* leavesOf(member, path ? `${path}.${name}` : name);
  else if (['string', 'number', 'boolean'].includes(typeof value)) yield [path, fold(String(value))];
}

function fieldFilter(filter: string): { paths: string[]; prefix: string } {
  const [, name, text] = /^([^:]+):(.*)$/s.exec(filter) ?? [];
  if (name === undefined || text === undefined)
    throw restError('search_failed', 'A qf filter must look like field:text');
  // The method's fields may be named without `method.`, but a bare `type` is the transaction's own.
  return { paths: name === 'type' ? [name] : [name, `method.${name}`], prefix: fold(text) };
}

/** @param anywhere Text that some field must hold. @param filters `field:text`, each the start of a word in that field. */
export function searchFor(anywhere: string | undefined, filters: string[]): (resource: object) => boolean {
  const wanted = filters.map(fieldFilter);
  const part = fold(anywhere ?? '');
  return (resource) => {
    const leaves = [...leavesOf(resource)];
    return (
      leaves.some(([, text]) => text.includes(part)) &&
      wanted.every(({ paths, prefix }) =>
        leaves.some(([path, text]) => paths.includes(path) && ` ${text}`.includes(` ${prefix}`)),
      )
    );
  };
}
