import type { Tree } from '../../api/legacy/wire/tree.js';
import type { Day } from '../../values/day.js';
import type { Instant } from '../../values/instant.js';
import { parseMoney, type Cents } from '../../values/money.js';
import { MAX_TEXT_LENGTH, isLongerThan, quote } from '../../values/text.js';
import { readDay, readInstant, readLastChargeDay, type DateShift } from '../clients/date-shift.js';
import { UNREADABLE, nodeIn, textIn } from '../clients/legacy-reply.js';
import type { DoubtKind, Findings } from './findings.js';

const MAX_NUMBER = 2_000_000_000;

/** A field without which the record cannot be stored. */
export class UnreadableRecord extends Error {}

const isMissing = (text: string) => /^(0?|0000-00-00.*|-0001-11-30.*)$/.test(text);

/** Reads one record's fields, in either dialect, and reports what is odd about them. */
export class RecordReader {
  constructor(
    readonly kind: string,
    readonly fields: Tree,
    private readonly shift: DateShift,
    private readonly findings: Findings,
  ) {}

  get #id(): string {
    return textIn(this.fields, 'id') || '(none)';
  }

  odd(problem: string): void {
    this.findings.odd({ record: this.kind, id: this.#id, problem });
  }

  /** For a subscription. */
  doubt(kind: DoubtKind): void {
    this.findings.doubtSubscription(kind, this.#id);
  }

  /** A record inside this one, such as its customer. */
  inner(kind: string): RecordReader | undefined {
    const fields = nodeIn(this.fields, kind);
    return fields && new RecordReader(kind, fields, this.shift, this.findings);
  }

  text(name: string): string {
    const text = textIn(this.fields, name);
    if (text.includes(UNREADABLE)) this.odd(`${name} has a character that cannot be read, shown as ${UNREADABLE}.`);
    if (!isLongerThan(text, MAX_TEXT_LENGTH)) return text;
    this.odd(`${name} was cut to ${MAX_TEXT_LENGTH} characters.`);
    return [...text].slice(0, MAX_TEXT_LENGTH).join('');
  }

  /** What is none of the choices counts as the last. */
  oneOf(name: string, choices: [string, ...string[]]): string | undefined {
    const text = textIn(this.fields, name);
    if (choices.includes(text.toLowerCase())) return text.toLowerCase();
    this.odd(`${name} ${quote(text)} is unknown, and counts as ${choices.at(-1)}.`);
    return choices.at(-1);
  }

  number(name: string, min = 1, max = MAX_NUMBER): number {
    return this.#required(name, (text) =>
      /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined,
    );
  }

  money(name: string): Cents {
    return this.#required(name, parseMoney);
  }

  /** The source writes `0` for a missing ID, count or date. */
  optionalNumber(name: string): number | undefined {
    return this.#optional(name, (text) =>
      /^\d+$/.test(text) && Number(text) <= MAX_NUMBER ? Number(text) : undefined,
    );
  }

  day(name: string): Day | undefined {
    return this.#optional(name, (text) =>
      name === 'last_charge_date' ? readLastChargeDay(this.fields, this.shift) : readDay(text, this.shift),
    );
  }

  instant(name: string): Instant | undefined {
    return this.#optional(name, (text) => readInstant(text, this.shift));
  }

  #required<T>(name: string, parse: (text: string) => T | undefined): T {
    const text = textIn(this.fields, name);
    const value = parse(text);
    if (value === undefined) throw new UnreadableRecord(`Left out, because its ${name} is ${quote(text)}.`);
    return value;
  }

  #optional<T>(name: string, parse: (text: string) => T | undefined): T | undefined {
    const text = textIn(this.fields, name);
    const value = isMissing(text) ? undefined : parse(text);
    if (value === undefined && !isMissing(text))
      this.odd(`${name} ${quote(text)} cannot be read, and counts as missing.`);
    return value;
  }
}
