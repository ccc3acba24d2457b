import { createCipheriv, createDecipheriv } from 'node:crypto';
import type { Account } from '../accounts/account.js';
import { ensure } from '../values/collections.js';

/** Stored snapshots and users' own records hold these IDs, so a kind never changes its place. */
const KINDS = [
  'merchant',
  'account',
  'transaction',
  'recurring_charge',
  'occurrence',
  'saved_method',
  'token',
  'event',
  'signature',
] as const;
export type IdKind = (typeof KINDS)[number];

const ciphers = new WeakMap<Account, ReturnType<typeof createCipheriv>>();

function blockFor(kind: IdKind, id: number): Buffer {
  const block = Buffer.alloc(16);
  block.writeUInt32BE(KINDS.indexOf(kind), 8);
  block.writeUInt32BE(id, 12);
  return block;
}

/**
 * A modern ID is the row's kind and number, enciphered under the account's salt. It looks as random as the
 * vendor's, yet needs no column and no index, and another account's IDs decipher to nothing.
 */
export function publicId(account: Account, kind: IdKind, id: number): string {
  const cipher = ensure(ciphers, account, () => createCipheriv('aes-128-ecb', Buffer.from(account.salt, 'hex'), null));
  return cipher.update(blockFor(kind, id)).toString('base64url');
}

/** The row's number, if the text is one of this account's IDs of that kind. */
export function rowId(account: Account, kind: IdKind, text: string): number | undefined {
  if (!/^[\w-]{22}$/.test(text)) return undefined;
  const decipher = createDecipheriv('aes-128-ecb', Buffer.from(account.salt, 'hex'), null).setAutoPadding(false);
  const id = decipher.update(Buffer.from(text, 'base64url')).readUInt32BE(12);
  return publicId(account, kind, id) === text ? id : undefined;
}
