import type { Books } from '../accounts/books.js';
import { countryCode, hasStateCodes, listedCountryCode, stateCode } from '../values/places.js';
import { quote } from '../values/text.js';
import { dialectOf } from './dialect.js';
import { LegacyError } from './errors.js';

/** The territories and military addresses of the United States, which OpenGateway's list lacks. */
const UNLISTED = ['AS', 'FM', 'GU', 'MH', 'MP', 'PR', 'PW', 'UM', 'VI', 'AA', 'AE', 'AP'];

/** A state as OpenGateway stores it. The US and Canada need one, from one list for both; elsewhere it is free text. */
export function listedState(country: string | undefined, state: string): string {
  if (!country || !hasStateCodes(country)) return state;
  const code = stateCode('US', state) ?? stateCode('CA', state);
  if (code && !UNLISTED.includes(code)) return code;
  const problem = state ? `${quote(state)} is not a state or province` : 'is required';
  throw new LegacyError(1012, `state ${problem} when country is ${country}.`);
}

export interface Place {
  country?: string;
  state?: string;
}

/** Also takes a territory, and no state at all. */
const anyState = (country: string, state: string) =>
  state && (stateCode(country, state) ?? listedState(country, state));

/** A customer's country and state as they are stored. A state is checked only beside a country. */
export function storedPlace(books: Books, { country: spelling, state }: Place): Place {
  if (!spelling) return { country: spelling, state };
  const isStrict = dialectOf(books).refusesWhatOriginalRefuses;
  const country = (isStrict ? listedCountryCode : countryCode)(spelling);
  if (!country) throw new LegacyError(1007, `country ${quote(spelling)} is not an ISO 3166 code.`);
  return { country, state: state === undefined ? state : (isStrict ? listedState : anyState)(country, state) };
}
