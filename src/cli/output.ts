const FLUSH_MS = 50;
const MAX_WAITING_BYTES = 16 * 1024 * 1024;

/**
 * Standard output, written in bunches. A full disk, or a reader that is gone or stuck, costs lines and nothing
 * else. pino's own destination would try such a write for ever as the process exits.
 */
export function bunchedOutput(): { write(line: string): void } {
  let lines = '';
  const flush = () => {
    if (lines !== '' && process.stdout.writableLength < MAX_WAITING_BYTES) process.stdout.write(lines);
    lines = '';
  };
  process.stdout.on('error', () => undefined);
  process.on('exit', flush);
  return {
    write(line) {
      if (lines === '') setTimeout(flush, FLUSH_MS);
      lines += line;
    },
  };
}
