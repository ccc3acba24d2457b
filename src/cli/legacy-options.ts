// How `import`, `cutover` and `verify` are told of the legacy server.
import { InvalidArgumentError, type Command } from 'commander';
import { CLIENT_TIMEZONES, isClientTimezone, type ClientTimezone } from '../values/client-timezone.js';
import { option } from './options.js';

export interface LegacyFlags {
  from: string;
  apiId: string;
  secretKey: string;
  timeZone: string;
  clientTimezone?: ClientTimezone;
}

function toClientTimezone(text: string): ClientTimezone {
  const code = text.trim().toUpperCase();
  if (isClientTimezone(code)) return code;
  throw new InvalidArgumentError(`Expected one of ${CLIENT_TIMEZONES.join(', ')}. UM5 is UTC-5, and UP55 is UTC+5:30.`);
}

export const withLegacyServer = (command: Command): Command =>
  command
    .addOption(option('--from <url>', 'the URL that your legacy client posts to').makeOptionMandatory())
    .addOption(option('--api-id <id>', 'your api_id there').makeOptionMandatory())
    .addOption(option('--secret-key <key>', 'your secret_key there').makeOptionMandatory())
    .addOption(option('--time-zone <zone>', "that server's IANA time zone").default('UTC'))
    .addOption(
      option('--client-timezone <code>', "your account's timezone there, such as UM5 (default: worked out)").argParser(
        toClientTimezone,
      ),
    );

export const legacyServerIn = ({ from, apiId, secretKey, timeZone, clientTimezone }: LegacyFlags) => ({
  from,
  api_id: apiId,
  secret_key: secretKey,
  time_zone: timeZone,
  client_timezone: clientTimezone,
});
