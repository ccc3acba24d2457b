import { LegacyError } from '../../../subscriptions/errors.js';
import { MIB } from '../../http/body.js';

/** A request, whatever form it came in. An array is a field that XML repeated, or that JSON sent as a list. */
export interface Tree {
  [name: string]: Value | undefined;
}
export type Value = string | Tree | Value[];

export const MAX_BODY_BYTES = MIB;
export const MAX_DEPTH = 16;
const MAX_FIELDS = 1000;

/** With no prototype, `__proto__` and `constructor` are names like any other. */
export const newTree = (): Tree => Object.create(null) as Tree;

export const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const textIn = (value: unknown): string => (typeof value === 'string' ? value : '');

export const cleanName = (name: string): string => name.trim().toLowerCase();

export const cleanText = (text: string): string => text.trim().toWellFormed();

export const unreadable = (reason: string): LegacyError => new LegacyError(1000, reason);

/** Stops a reader as soon as a request passes a limit. */
export class Limits {
  #fields = 0;

  constructor(private readonly maxFields = MAX_FIELDS) {}

  countField(): void {
    if (++this.#fields > this.maxFields)
      throw unreadable(`The request has more than the limit of ${this.maxFields} fields.`);
  }

  checkDepth(depth: number): void {
    if (depth > MAX_DEPTH) throw unreadable(`The request is nested deeper than the limit of ${MAX_DEPTH}.`);
  }
}
