const FLUSH_MS = 50;
const LAST_LINES_MS = 2_000;
const MAX_WAITING_BYTES = 16 * 1024 * 1024;

/**
 * A stream, written in bunches. A full disk, or a reader that is gone or stuck, costs lines and nothing
 * else. pino's own destination would try such a write for ever as the process exits.
 */
export function bunchedOutput(stream: NodeJS.WriteStream): { write(line: string): void } {
  let lines = '';
  const flush = () => {
    if (lines !== '' && stream.writableLength < MAX_WAITING_BYTES) stream.write(lines);
    lines = '';
  };
  stream.on('error', () => undefined);
  process.on('exit', flush);
  return {
    write(line) {
      if (lines === '') setTimeout(flush, FLUSH_MS);
      lines += line;
    },
  };
}

/** Lines that nobody reads would keep the process alive. */
export const exitSoon = (): void => void setTimeout(() => process.exit(), LAST_LINES_MS).unref();
