// An account as the legacy API's reseller methods see it: a client.
import { z } from 'zod';
import { column } from '../store/table.js';
import type { Account } from './account.js';
import { digestOf } from './keys.js';

export const CONTACT_FIELDS = [
  'first_name',
  'last_name',
  'company',
  'address_1',
  'address_2',
  'city',
  'state',
  'postal_code',
  'country',
  'email',
  'phone',
] as const;

/** What NewClient and UpdateClient were told. It is a setting, so that a reset or a restore undoes an update. */
export const contact = z.partialRecord(z.enum(CONTACT_FIELDS), column.text);

export const emailOf = (account: Account): string => account.contact.email ?? account.email;

/** The account at the top of this one's tree, which may be itself. */
export const rootIdOf = (account: Account): number => account.root_id ?? account.id;

/** Unlike an ID it is never given to another account, and unlike a key it opens nothing. */
export const fingerprintOf = (account: Account): string => digestOf(account.public_key);
