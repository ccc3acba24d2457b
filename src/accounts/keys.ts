import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { maskCardNumbers } from '../values/text.js';

export const DEMO_KEYS = { api_id: 'demo', secret_key: 'demo-secret' };

export const digestOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

/** Takes the same time wherever the two differ. */
export const matchesDigest = (secret: string, digest: string): boolean =>
  timingSafeEqual(Buffer.from(digestOf(secret)), Buffer.from(digest));

/** Never one with so many digits in a row that the journal would mask it as a card number. */
export function newApiId(): string {
  const id = randomBytes(10).toString('hex').toUpperCase();
  return maskCardNumbers(id) === id ? id : newApiId();
}

export const newSecretKey = (): string => randomBytes(20).toString('hex').toUpperCase();
export const newPublicKey = (): string => `m_${randomBytes(16).toString('base64url')}`;
export const newSalt = (): string => randomBytes(16).toString('hex');
