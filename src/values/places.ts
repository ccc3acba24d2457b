/* eslint-disable @typescript-eslint/no-require-imports -- this data slows the start, and most test runs never need it */
import type * as Regions from 'country-region-data';
import type * as Countries from 'i18n-iso-countries';
import { lazy } from './lazy.js';

const countries = lazy(() => {
  // The package's main entry would load every language.
  const library = require('i18n-iso-countries/index.js') as typeof Countries;
  library.registerLocale(require('i18n-iso-countries/langs/en.json') as Countries.LocaleData);
  return library;
});

/** `Québec` and `QUEBEC` are one name. */
const plain = (name: string) => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** By country, the code for each spelling of a state. */
const states = lazy(() => {
  const { US, CA } = require('country-region-data') as typeof Regions;
  const bySpelling = (regions: Regions.Region[]) =>
    new Map<string, string>(
      regions.flatMap(([name, code]) => [name, code].map((spelling) => [plain(spelling), code] as const)),
    );
  return new Map([US, CA].map(([, country, regions]) => [country as string, bySpelling(regions)]));
});

/** The ISO 3166 alpha-2 code for an alpha-2 code, an alpha-3 code or an English name. */
export function countryCode(text: string): string | undefined {
  const { isValid, toAlpha2, getSimpleAlpha2Code } = countries();
  const code = text.toUpperCase();
  return /^[A-Z]{2,3}$/.test(code) && isValid(code) ? toAlpha2(code) : getSimpleAlpha2Code(text, 'en');
}

/** Both APIs check the state in the United States and Canada only. */
export const hasStateCodes = (country: string): boolean => states().has(country);

/** The two-letter code for a state's code or name. */
export const stateCode = (country: string, text: string): string | undefined => states().get(country)?.get(plain(text));
