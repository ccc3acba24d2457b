import { readClockTime, realTime } from '../../accounts/clock.js';
import { isLoopback } from '../../delivery/address-guard.js';
import { isClientTimezone } from '../../values/client-timezone.js';
import type { Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { dayAt, isTimeZone, type Instant } from '../../values/instant.js';
import { isHttpUrl, quote } from '../../values/text.js';
import { foreignOffsetIn, settleShift } from '../clients/date-shift.js';
import { nodeIn, nodesIn } from '../clients/legacy-reply.js';
import { LegacyClient } from '../clients/legacy.js';
import { ModernClient } from '../clients/modern.js';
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
  if (!isTimeZone(zone))
    throw new UserError(`--time-zone: expected an IANA name such as America/Chicago, received ${quote(zone)}.`);
  if (client_timezone !== undefined && !isClientTimezone(client_timezone))
    throw new UserError(`--client-timezone: expected a code such as UM5, received ${quote(client_timezone)}.`);
  const stopped =
    given === undefined ? given : readClockTime('--now', typeof given === 'string' ? given : given.toJSON(), zone);
  const now = () => stopped ?? realTime();

  const [client, modern] = [new LegacyClient({ from, api_id, secret_key }), new ModernClient(to, to_key)];
  try {
    const sample = [];
    for (const active of [1, 0]) {
      const reply = await client.get('GetRecurrings', { active, limit: 100 });
      sample.push(...nodesIn(nodeIn(reply, 'recurrings'), 'recurring'));
    }
    const offset = sample.map((each) => foreignOffsetIn(each, zone)).find(Boolean);
    if (offset)
      throw new UserError(
        `The legacy server's dates have the offset ${offset}, unlike ${zone}. Name its zone with --time-zone.`,
      );
    const legacy = new LegacySide(client, settleShift(sample, zone, client_timezone));
    await modern.check();
    return await work({ legacy, modern, mark: markFor(api_id), zone, now, today: () => dayAt(now(), zone) });
  } finally {
    client.close();
    modern.close();
  }
}
