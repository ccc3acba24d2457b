import { pino, type Logger } from 'pino';

interface Entry {
  time: string;
  level: string;
  msg: string;
}

export function createLog(level: string, format: 'text' | 'json'): Logger {
  const output = pino.destination({ dest: 1, sync: false });
  // A log that cannot be written, on a full disk or into a closed pipe, must not take the server down.
  output.on('error', () => undefined);
  const writeText = (line: string) => {
    const entry = JSON.parse(line) as Entry;
    output.write(`${entry.time} ${entry.level === 'info' ? '' : `${entry.level.toUpperCase()} `}${entry.msg}\n`);
  };
  return pino(
    {
      level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    format === 'json' ? output : { write: writeText },
  );
}
