import { pino } from 'pino';
import type { Log } from '../runtime/runtime.js';

const FLUSH_MS = 50;

type Level = keyof Log;

const textLine = (level: Level, message: string) =>
  `${new Date().toISOString()} ${level === 'info' ? '' : `${level.toUpperCase()} `}${message}\n`;

export function createLog(level: string, format: 'text' | 'json'): Log {
  // Lines are written in bunches, and pino writes what is left when the process exits.
  const output = pino.destination({ dest: 1, sync: false, minLength: 8192, periodicFlush: FLUSH_MS });
  // A log that cannot be written, on a full disk or into a closed pipe, must not take the server down.
  output.on('error', () => undefined);
  const formatters = { level: (label: string) => ({ level: label }) };
  const logger = pino({ level, base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters }, output);

  function writer(name: Level): Log[Level] {
    if (!logger.isLevelEnabled(name)) return undefined;
    return format === 'json' ? (message) => logger[name](message) : (message) => output.write(textLine(name, message));
  }
  return { info: writer('info'), warn: writer('warn'), error: writer('error') };
}
