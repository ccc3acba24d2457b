import { checkTimeZone, readClockTime, realTime } from '../../accounts/clock.js';
import { isLoopback } from '../../delivery/address-guard.js';
import { isClientTimezone } from '../../values/client-timezone.js';
import type { Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { dayAt, type Instant } from '../../values/instant.js';
import { isHttpUrl, quote } from '../../values/text.js';
import { LegacyClient } from '../clients/legacy.js';
import { ModernClient } from '../clients/modern.js';
import { survey } from '../clients/survey.js';
import { LegacySide } from './legacy-side.js';
import { markFor, type Mark } from './mark.js';
import type { VerifyOptions } from './types.js';

/** Both sides of a cutover, and the time there. */
export interface Servers {
  legacy: LegacySide;
  modern: ModernClient;
  mark: Mark;
  zone: string;
  now(): Instant;
  /** A long run may pass midnight, so this is asked anew for each subscription. */
  today(): Day;
}

function checkUrl(option: string, url: string): void {
  if (!isHttpUrl(url)) throw new UserError(`${option}: expected an http or https URL, received ${quote(url)}.`);
  const { protocol, hostname } = new URL(url);
  if (protocol !== 'https:' && !isLoopback(hostname))
    throw new UserError(`${option}: the keys would go to ${hostname} in plain text. Use https.`);
}

export async function withServers<T>(options: VerifyOptions, work: (servers: Servers) => Promise<T>): Promise<T> {
  const { from, api_id, secret_key, to, to_key, now: given, time_zone: zone = 'UTC', client_timezone } = options;
  checkUrl('--from', from);
  checkUrl('--to', to);
  checkTimeZone('--time-zone', zone);
  if (client_timezone !== undefined && !isClientTimezone(client_timezone))
    throw new UserError(`--client-timezone: expected a code such as UM5, received ${quote(client_timezone)}.`);
  const stopped =
    given === undefined ? given : readClockTime('--now', typeof given === 'string' ? given : given.toJSON(), zone);
  const now = () => stopped ?? realTime();

  const [client, modern] = [new LegacyClient({ from, api_id, secret_key }), new ModernClient(to, to_key)];
  try {
    const { shift, foreignOffset, doubts } = await survey(client, zone, client_timezone);
    if (foreignOffset)
      throw new UserError(
        `The legacy server's dates have the offset ${foreignOffset}, unlike ${zone}. Name its zone with --time-zone.`,
      );
    if (doubts.length > 0) throw new UserError(doubts.join(' '));
    const legacy = new LegacySide(client, shift);
    await modern.check();
    return await work({ legacy, modern, mark: markFor(api_id), zone, now, today: () => dayAt(now(), zone) });
  } finally {
    client.close();
    modern.close();
  }
}
