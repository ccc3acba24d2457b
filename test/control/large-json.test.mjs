import { expect } from 'chai';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { parseSnapshot } from '../../dist/src/control/accounts.js';
import { LazyList } from '../../dist/src/values/collections.js';

const seed = Number(process.env.RECEIVEPAY_TEST_SEED ?? 1);

/** The value as JSON, with every lazy list read. */
const readWhole = (text) =>
  JSON.stringify(parseSnapshot(Buffer.from(text)), (_, value) => (value instanceof LazyList ? [...value] : value));

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom(1, null, 'rows', '"rows":[', '\\', '],{', 'é💳'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('rows', 'a', '"rows'), tie('value')),
  ),
}));

describe("A snapshot's JSON, read in pieces", () => {
  it('is what JSON.parse makes of it, and is refused where that refuses', () => {
    const damage = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...'",[]{}\\: '));
    const outcome = (read) => {
      try {
        return read();
      } catch (error) {
        return /JSON/.test(error.message) ? 'refused' : error;
      }
    };
    fc.assert(
      fc.property(value, fc.nat(2), damage, (rows, indent, [place, removed, added]) => {
        const sound = JSON.stringify({ rows, b: { rows: [rows] } }, null, indent).replace('"rows"', '"r\\u006fws"');
        const at = place % sound.length;
        for (const text of [sound, (sound.slice(0, at) + added + sound.slice(at + removed)).toWellFormed()])
          expect(outcome(() => readWhole(text))).to.equal(outcome(() => JSON.stringify(JSON.parse(text))));
      }),
      { seed, numRuns: 2000 },
    );
  });

  it('names the place of a fault, also past the first batch', () => {
    const wide = JSON.stringify('x'.repeat(600_000));
    const faults = {
      [`{"rows":[${wide},\n{"é":NaN}]}`]: 'line 2, column 6',
      [`{"rows":[${wide},\n]}`]: 'not valid JSON: see line 1',
      [`{"rows":[${wide},1],\n"a" 1}`]: 'line 2, column 5',
      '{"rows":[\n{"a":"1},\n{"a":"2"}\n]}': 'line 2',
      [`{"rows":${'['.repeat(48)}`]: 'nested deeper than the limit of 48',
    };

    for (const [text, message] of Object.entries(faults)) expect(() => readWhole(text)).to.throw(message);
  });

  for (const encoding of ['utf16le', 'utf16be', 'utf32le']) {
    it(`keeps a character whole that lies across two steps of ${encoding}`, () => {
      const name = 'a💳'.repeat(60_000);

      expect(parseSnapshot(iconv.encode(JSON.stringify({ name }), encoding, { addBOM: true })).name === name).to.equal(
        true,
      );
    });
  }
});
