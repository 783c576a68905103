import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseDictionary } from '../../src/foam/read-dictionary.ts';
import { flat, read, refusalOf } from './support.ts';

const SAMPLE = `FoamFile
{
    version     2.0;
    format      ascii;
}
// Température en °C
dimensions      [0 1 -1 0 0 0 0];
speed           uniform (1 0 0);
vertices
(
    (0 0 0)
    (1 0 0)
);
boundaryField
{
    entrée
    {
        type    fixedValue;
        value   $speed;
    }
    "wall.*"
    {
        type    noSlip;
    }
}
title           "a case";
`;

describe('files as people save them', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each([
    ['CRLF', SAMPLE.replaceAll('\n', '\r\n')],
    ['CR', SAMPLE.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${SAMPLE}`],
    ['UTF-16', utf16(`\ufeff${SAMPLE}`)],
    ['UTF-16, big-endian', utf16(`\ufeff${SAMPLE}`).swap16()],
    ['UTF-16 without a mark', utf16(SAMPLE)],
    ['Latin-1', Buffer.from(SAMPLE, 'latin1')],
    ['tabs', SAMPLE.replace(/ {4}/g, '\t')],
    ['no-break spaces', SAMPLE.replaceAll(' 0', '\u00a00')],
    ['no indentation', SAMPLE.replace(/^ +/gm, '')],
    ['no final newline', SAMPLE.trim()],
    ['gzip', gzipSync(SAMPLE)],
  ])('%s', async (_, saved) => {
    const dictionary = await read(saved);
    expect(flat(dictionary)).toBe(flat(parseDictionary(SAMPLE)));
    expect(dictionary.get('title').line).toBe(26);
  });

  test('a damaged gzip file is refused', async () => {
    const zipped = gzipSync(SAMPLE);
    const flipped = Buffer.from(zipped);
    flipped[zipped.length - 6] ^= 1;
    for (const bytes of [zipped.subarray(0, 10), zipped.subarray(0, 100), flipped]) {
      expect((await refusalOf(() => read(bytes))).text).toMatch(/cut short/);
    }
  });
});

describe('one character left out', () => {
  const without = (character) =>
    [...SAMPLE.matchAll(new RegExp(`\\${character}`, 'g'))].map(({ index }) => ({
      line: SAMPLE.slice(0, index).split('\n').length,
      text: SAMPLE.slice(0, index) + SAMPLE.slice(index + 1),
    }));

  test.each([';', ']', '"'].flatMap(without))(
    'is refused in its line, $line',
    async ({ line, text }) => {
      expect((await refusalOf(() => parseDictionary(text))).line).toBe(line);
    },
  );

  // A bracket on a line of its own leaves that line empty, and the line before it is named.
  test.each(['{', '}', '(', ')'].flatMap(without))(
    'is refused at line $line',
    async ({ line, text }) => {
      expect([line - 1, line]).toContain((await refusalOf(() => parseDictionary(text))).line);
    },
  );

  test.each(['a 1\n    b 2;', 'a 1 b 2;', 'c 1; a $c\nb 2;'])(
    'a semicolon that the layout does not show is missed by either entry: %j',
    async (text) => {
      const dictionary = parseDictionary(text);
      for (const keyword of ['a', 'b']) {
        const refusal = await refusalOf(() => dictionary.number(keyword, 0));
        expect(refusal).toMatchObject({ line: 1, text: expect.stringContaining('";"') });
      }
    },
  );

  test.each([
    ['a Gauss\n    linear corrected;', 'a Gauss linear corrected'],
    ['a\nuniform 0;', 'a uniform 0'],
    ['a (1)\nb ();', 'a (1); b ()'],
    ['a select { c 1; }\nb 2;', 'a select { c 1; }; b 2'],
  ])('%j is no mistake', (text, expected) => expect(flat(parseDictionary(text))).toBe(expected));

  test.each(['a 1;\n/* open', 'a 1;\nb #{ open', 'a 1;\n\0\0'])('%j', async (text) => {
    expect((await refusalOf(() => parseDictionary(text))).line).toBe(2);
  });
});

describe('limits', () => {
  const chain = (first, next, length = 200) =>
    first + Array.from({ length }, (_, index) => next(index + 1, index)).join('\n');

  test.each([
    ['nested brackets', `a ${'('.repeat(1e5)}`],
    ['nested directives', `a ${'#neg '.repeat(1e5)} 1;`],
    ['nesting by macros', chain('a0 1;', (next, last) => `a${next} ($a${last});`)],
    ['doubling lists', chain('a0 1;', (next, last) => `a${next} ($a${last} $a${last});`)],
    [
      'doubling dictionaries',
      chain('a0 {}', (next, last) => `a${next} { x {$a${last};} y {$a${last};} }`),
    ],
    [
      'doubling text',
      `${chain('a0 "1";', (next, last) => `a${next} "$a${last}+$a${last}";`, 60)} x #eval{$a60};`,
    ],
    ['a word of brackets', `a ${'a('.repeat(1e5)}`],
    ['counted repeats', `"${'a{1000}'.repeat(100)}" 1;`],
    ['many costly patterns', chain('', (next) => `"a{1000}${next}" 1;`)],
    ['a repeated list', 'a 1000000000{1};'],
    ['a declared length', 'a List<vector> 9000000000((0 0 0));'],
    ['a nested expression', `a #eval{ ${'('.repeat(1e5)} };`],
    ['a long sum', `a #eval{ ${'1+'.repeat(1e5)}1 };`],
  ])('%s', async (_, text) => {
    expect((await refusalOf(() => parseDictionary(text))).text).toContain('limit');
  });

  test('includes that double at each level', async () => {
    const levels = Array.from({ length: 25 }, (_, level) => [
      `system/${level}`,
      `#sinclude "${level + 1}"\n`.repeat(2),
    ]);
    const refusal = await refusalOf(() => read('#include "0"', Object.fromEntries(levels)));
    expect(refusal.text).toContain('limit');
  });

  test('a length that the file cannot hold', async () => {
    const refusal = await refusalOf(() => parseDictionary('a List<tensor> 400000000();'));
    expect(refusal.text).toContain('declares 400000000 items, but has 0');
  });

  test('a gzip file that unzips past the limit, whatever its trailer says', async () => {
    const bomb = Buffer.concat(new Array(300).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));
    expect((await refusalOf(() => read(bomb))).text).toContain('damaged');
    bomb.writeUInt32LE(300 * 2 ** 20, bomb.length - 4);
    expect((await refusalOf(() => read(bomb))).text).toContain('limit of 128 MiB');
  });

  test('a pattern that would backtrack for ever', () => {
    expect(parseDictionary('"(a+)+b" 1;').has('a'.repeat(200))).toBe(false);
  });
});
