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

const regions = lazy(() => require('country-region-data') as typeof Regions);

/** `Québec` and `QUEBEC` are one name. */
const plain = (name: string) => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** By country, the code for each spelling of a state. */
const states = lazy(() => {
  const { US, CA } = regions();
  const bySpelling = (list: Regions.Region[]) =>
    new Map<string, string>(
      list.flatMap(([name, code]) => [name, code].map((spelling) => [plain(spelling), code] as const)),
    );
  return new Map([US, CA].map(([, country, list]) => [country as string, bySpelling(list)]));
});

/** ISO's own names and former ones, which old shops' lists have and the packages lack. */
const RARE_NAMES = {
  Burma: 'MM',
  'Bolivia, Plurinational State of': 'BO',
  'Cabo Verde': 'CV',
  'Congo, The Democratic Republic of the': 'CD',
  'East Timor': 'TL',
  'Libyan Arab Jamahiriya': 'LY',
  Macau: 'MO',
  Macedonia: 'MK',
  'Palestine, State of': 'PS',
  Swaziland: 'SZ',
  'Viet Nam': 'VN',
};

/** No one list has every name in use, such as both `Laos` and `Iran, Islamic Republic of`. */
const codesByOtherName = lazy(() => {
  const everyday = new Intl.DisplayNames('en', { type: 'region' });
  const names = regions().allCountries.flatMap(([name, code]) =>
    [name, everyday.of(code) ?? name].map((each) => [each, code] as const),
  );
  return new Map([...names, ...Object.entries(RARE_NAMES)].map(([name, code]) => [plain(name), code]));
});

/** The ISO 3166 alpha-2 code for an alpha-2 code, an alpha-3 code or an English name. */
export function countryCode(text: string): string | undefined {
  const { isValid, toAlpha2, getSimpleAlpha2Code } = countries();
  const code = text.toUpperCase();
  if (/^[A-Z]{2,3}$/.test(code) && isValid(code)) return toAlpha2(code);
  return getSimpleAlpha2Code(text, 'en') ?? codesByOtherName().get(plain(text));
}

/** The same, but without the abbreviations that ISO does not have, such as UK. */
export const listedCountryCode = (text: string): string | undefined =>
  text.replaceAll('.', '').length <= 3 && !countries().isValid(text.toUpperCase()) ? undefined : countryCode(text);

/** Both APIs check the state in the United States and Canada only. */
export const hasStateCodes = (country: string): boolean => states().has(country);

/** The two-letter code for a state's code or name. */
export const stateCode = (country: string, text: string): string | undefined => states().get(country)?.get(plain(text));
