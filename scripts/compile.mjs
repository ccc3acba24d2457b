import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';

function run(script) {
  const { status } = spawnSync(process.execPath, [script], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

run(createRequire(import.meta.url).resolve('typescript/bin/tsc'));
chmodSync('dist/src/cli/main.js', 0o755);

// They take a few seconds to write, so a build that compiled nothing leaves them.
const MODERN_TYPES = 'dist/src/library/modern-routes.d.ts';
const isFresh =
  readFileSync(MODERN_TYPES, 'utf8').includes('POST /charges') &&
  statSync(MODERN_TYPES).mtimeMs > statSync('dist/.tsbuildinfo').mtimeMs;
if (!isFresh) run('scripts/write-modern-types.mjs');
