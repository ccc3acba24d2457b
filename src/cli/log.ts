import { pino } from 'pino';
import type { Log } from '../runtime/runtime.js';
import { bunchedOutput } from './output.js';

type Level = keyof Log;

const textLine = (level: Level, message: string) =>
  `${new Date().toISOString()} ${level === 'info' ? '' : `${level.toUpperCase()} `}${message}\n`;

export function createLog(level: string, format: 'text' | 'json', stream: NodeJS.WriteStream): Log {
  const output = bunchedOutput(stream);
  const formatters = { level: (label: string) => ({ level: label }) };
  const logger = pino({ level, base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters }, output);

  function writer(name: Level): Log[Level] {
    if (!logger.isLevelEnabled(name)) return undefined;
    return format === 'json' ? (message) => logger[name](message) : (message) => output.write(textLine(name, message));
  }
  return { info: writer('info'), warn: writer('warn'), error: writer('error') };
}
