import type { Request } from 'express';
import { SOURCES, type JournalEntry } from '../../accounts/journal.js';

/** The library and the console say that a call is theirs. Any other comes from the client under test. */
export const sourceOf = ({ headers }: Request): JournalEntry['source'] =>
  SOURCES.find((source) => source === headers['x-emulator-source']) ?? 'client';
