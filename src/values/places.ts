import { CA, US } from 'country-region-data';
import { getSimpleAlpha2Code, isValid, registerLocale, toAlpha2, type LocaleData } from 'i18n-iso-countries/index.js';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the package's main entry would load every language
registerLocale(require('i18n-iso-countries/langs/en.json') as LocaleData);

/** `Québec` and `QUEBEC` are one name. */
const plain = (name: string) => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** By country, the code for each spelling of a state. */
const STATES = new Map(
  [US, CA].map(([, country, states]) => [
    country as string,
    new Map<string, string>(
      states.flatMap(([name, code]) => [name, code].map((spelling) => [plain(spelling), code] as const)),
    ),
  ]),
);

/** The ISO 3166 alpha-2 code for an alpha-2 code, an alpha-3 code or an English name. */
export function countryCode(text: string): string | undefined {
  const code = text.toUpperCase();
  return /^[A-Z]{2,3}$/.test(code) && isValid(code) ? toAlpha2(code) : getSimpleAlpha2Code(text, 'en');
}

/** Both APIs check the state in the United States and Canada only. */
export const hasStateCodes = (country: string): boolean => STATES.has(country);

/** The two-letter code for a state's code or name. */
export const stateCode = (country: string, text: string): string | undefined => STATES.get(country)?.get(plain(text));
