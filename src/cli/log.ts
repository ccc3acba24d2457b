import { pino } from 'pino';
import type { Log } from '../runtime/runtime.js';

const FLUSH_MS = 50;

interface Entry {
  level: string;
  msg: string;
}

export function createLog(level: string, format: 'text' | 'json'): Log {
  // Lines are written in bunches, and pino writes what is left when the process exits.
  const output = pino.destination({ dest: 1, sync: false, minLength: 8192, periodicFlush: FLUSH_MS });
  // A log that cannot be written, on a full disk or into a closed pipe, must not take the server down.
  output.on('error', () => undefined);
  const writeText = (line: string) => {
    const entry = JSON.parse(line) as Entry;
    output.write(
      `${new Date().toISOString()} ${entry.level === 'info' ? '' : `${entry.level.toUpperCase()} `}${entry.msg}\n`,
    );
  };
  const timestamp = format === 'json' && pino.stdTimeFunctions.isoTime;
  const logger = pino(
    { level, base: null, timestamp, formatters: { level: (label) => ({ level: label }) } },
    format === 'json' ? output : { write: writeText },
  );
  const writer = (name: keyof Log) =>
    logger.isLevelEnabled(name) ? (message: string) => logger[name](message) : undefined;
  return { info: writer('info'), warn: writer('warn'), error: writer('error') };
}
