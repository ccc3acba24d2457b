// JSON that is too large for the heap. Its bytes lie outside the heap, and are only skimmed for where its long lists
// can be cut. `JSON.parse` reads every piece, so it alone decides what is valid.
import { LazyList } from '../../values/collections.js';
import { UserError } from '../../values/errors.js';
import { MAX_HELD_BYTES, VALUE_BYTES } from '../../values/heap.js';
import { messageOf } from '../../values/text.js';
import { notJson, positionOfFault, tooDeep } from './body.js';

const BATCH_WEIGHT = 512 * 1024;
const [QUOTE, BACKSLASH, COMMA, NEWLINE, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,\n[]{}');

/** A run of the bytes, with text that stands for what is left out around it. */
interface Piece {
  before: string;
  start: number;
  end: number;
  after: string;
}

interface Options {
  /** The lists that have this name are read lazily. */
  listName: string;
  maxDepth: number;
  subject: string;
}

/** The position of the closing quote, or the end of the bytes. */
function endOfString(bytes: Buffer, start: number): number {
  let at = start + 1;
  while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
  return Math.min(at, bytes.length);
}

function placeOf(bytes: Buffer, position: number): string {
  let [line, column] = [1, 1];
  for (const byte of bytes.subarray(0, position)) {
    const continuesCharacter = (byte & 0xc0) === 0x80;
    if (byte === NEWLINE) [line, column] = [line + 1, 1];
    else if (!continuesCharacter) column++;
  }
  return `line ${line}, column ${column}`;
}

function parsePieces(bytes: Buffer, pieces: Piece[], subject: string, reviver?: Parameters<JSON['parse']>[1]): unknown {
  const texts = pieces.map(({ before, start, end, after }) => before + bytes.toString('utf8', start, end) + after);
  const json = texts.join('');
  try {
    return JSON.parse(json, reviver);
  } catch (error) {
    let position = positionOfFault(json, messageOf(error), 2 * BATCH_WEIGHT);
    if (position === undefined) throw notJson(subject);
    let index = 0;
    for (; index < texts.length - 1 && position >= (texts[index] ?? '').length; index++)
      position -= (texts[index] ?? '').length;
    const { before = '', start = 0 } = pieces[index] ?? {};
    const offset = Buffer.byteLength((texts[index] ?? '').slice(before.length, position));
    throw notJson(subject, placeOf(bytes, start + offset));
  }
}

function lazyList(bytes: Buffer, batches: Piece[], subject: string): LazyList<unknown> {
  return new LazyList(function* () {
    for (const batch of batches) {
      const items = parsePieces(bytes, [batch], subject) as unknown[];
      if (items.length === 0 && batches.length > 1) throw notJson(subject, placeOf(bytes, batch.start));
      yield items;
    }
  });
}

/** Cuts the bytes into an outline, in which each of the named lists stands as `[its number]`, and those lists' batches. */
function skim(bytes: Buffer, { listName, maxDepth, subject }: Options): { outline: Piece[]; lists: Piece[][] } {
  const outline: Piece[] = [];
  const lists: Piece[][] = [];
  let [depth, start, values, outlineWeight, lastString] = [0, 0, 0, 0, ''];
  /** The depth of the items of the list that is being cut, or 0 outside one. */
  let listDepth = 0;

  const weightTo = (end: number) => end - start + values * VALUE_BYTES;
  function cut(end: number, after: string, next = end): void {
    const weight = listDepth > 0 ? weightTo(end) : (outlineWeight += weightTo(end));
    if (weight > MAX_HELD_BYTES) {
      const part = listDepth > 0 ? `a record near ${placeOf(bytes, start)}` : `a part outside its "${listName}"`;
      throw new UserError(`${subject} has ${part} that is too large for this server's memory.`, 413);
    }
    (listDepth > 0 ? lists.at(-1) : outline)?.push({ before: listDepth > 0 ? '[' : '', start, end, after });
    [start, values] = [next, 0];
  }

  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      const end = endOfString(bytes, at);
      if (listDepth === 0) lastString = end - at > 6 * listName.length + 1 ? '' : bytes.toString('utf8', at + 1, end);
      at = end;
    } else if (byte === COMMA) {
      [values, lastString] = [values + 1, ''];
      if (listDepth > 0 && depth === listDepth && weightTo(at) > BATCH_WEIGHT) cut(at, ']', at + 1);
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++depth > maxDepth) throw tooDeep(subject, maxDepth);
      values += 2;
      if (byte === OPEN_LIST && unescaped(lastString) === listName) {
        cut(at + 1, `${lists.length}]`);
        lists.push([]);
        listDepth = depth;
      }
      lastString = '';
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      if (listDepth > 0 && depth === listDepth) {
        cut(at + 1, '');
        listDepth = 0;
      }
      [depth, lastString] = [depth - 1, ''];
    }
  }
  cut(bytes.length, '');
  return { outline, lists };
}

const unescaped = (name: string): string =>
  name.replace(/\\u([0-9a-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** The value of UTF-8 JSON, with `LazyList`s for the named lists. A fault inside one shows when it is read. */
export function parseLargeJson(json: Buffer, options: Options): unknown {
  const bytes = json.toString('utf8', 0, 3) === '\uFEFF' ? json.subarray(3) : json;
  const { listName, subject } = options;
  const { outline, lists: pieces } = skim(bytes, options);
  const lists = pieces.map((batches) => lazyList(bytes, batches, subject));
  try {
    return parsePieces(bytes, outline, subject, (name, value: unknown) =>
      name === listName && Array.isArray(value) ? lists[value[0] as number] : value,
    );
  } catch (error) {
    // A fault inside a list, such as a lost quote, spoils the outline too, and is the one to name.
    for (const batch of pieces.flat()) parsePieces(bytes, [batch], subject);
    throw error;
  }
}
