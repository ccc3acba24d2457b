import { InvalidArgumentError, Option } from 'commander';

/** An option that its `RECEIVEPAY_*` variable can also set. */
export function option(flags: string, description: string): Option {
  const created = new Option(flags, description);
  return created.env(`RECEIVEPAY_${created.name().toUpperCase().replaceAll('-', '_')}`);
}

export const DEFAULT_DATABASE = 'receivepay.sqlite';

export const databaseOption = (): Option =>
  option('--database <where>', 'a SQLite file, :memory:, or mysql://user:password@host/name').default(DEFAULT_DATABASE);

export const jsonOption = (): Option => new Option('--json', 'print JSON');

export const wholeNumber =
  (min: number, max: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };

/** Flags under the names that the control API gives them. */
export const inSnakeCase = (flags: object): object =>
  Object.fromEntries(
    Object.entries(flags).map(([name, value]) => [
      name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
      value,
    ]),
  );
