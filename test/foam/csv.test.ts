import { expect, test } from 'vitest';
import { readCsvTable } from '../../src/foam/csv.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { refusalOf } from './support.ts';

const table = (data, options = {}) =>
  readCsvTable(new MemoryFiles({ 'u.csv': data }), 'u.csv', { columns: [0, 1], ...options });

test.each([
  ['plain', '0,1.5\n2,-0.25\n'],
  ['a header', 'time,u\n0,1.5\n2,-0.25'],
  ['a title and empty rows', 'Run 7, 2024\n\ntime,u\n0,1.5\n,\n\n2,-0.25\n,\n'],
  ['semicolons', 'time;u\r\n0;1.5\r\n2;-0.25\r\n'],
  ['decimal commas', 'time;u\n0;1,5\n;\n2;-2,5E-1\n'],
  ['quoted decimal commas', '"time","u"\n"0","1,5"\n"2","-0,25"\n'],
  ['tabs', 'time\tu\n0\t1,5\n2\t-0,25\n'],
  ['spaces', '# time u\n 0   1.5\n 2  -0.25\n'],
  ['padding', ' 0 ,\t1.5 ,\n 2 ,\t\u22120.25 ,\n'],
  ['a column of remarks', 'time,u,note\n0,1.5,"a, b"\n2,-0.25\n'],
  ["Excel's separator line", 'sep=;\n0;1.5\n2;-0.25\n'],
  ['UTF-16', Buffer.from('\ufefftime,u\n0,1.5\n2,-0.25', 'utf16le')],
])('%s', async (_, data) => {
  expect((await table(data)).rows).toEqual([
    [0, 1.5],
    [2, -0.25],
  ]);
});

test('the options of the case apply', async () => {
  const options = { columns: [2, 0], headerLines: 1, separator: '|', mergeSeparators: true };
  expect(await table('9|9|9\n1||2|3\n', options)).toEqual({ rows: [[3, 1]], lines: [2] });
});

test.each([
  ['time,u\n0,1,5\n2,3,5\n', 2, /decimal marks/],
  ['0,1\n2,3,5\n', 2, /decimal marks/],
  ['0;1,500\n2;1,250\n', 1, /1\.500 or 1500/],
  ['0;1.5\n2;0,25\n', 2, /one decimal mark/],
  ['0;1\n2;1.234,5\n', 2, /thousands/],
  ['O,1\n2,3\n', 1, /found "O"/],
  ['0,1\n#DIV/0!,3\n', 2, /found "#DIV/],
  ['#N/A,1\n2,3\n', 1, /found "#N/],
  ['0;1\n####;3\n', 2, /found "####/],
  ['0,1\n2,NaN\n', 2, /found "NaN"/],
  ['time,u\n0,1\n2,\n', 3, /found nothing/],
  ['time,u\n', undefined, /no rows/],
])('refuses %j', async (data, line, message) => {
  const refusal = await refusalOf(() => table(data));
  expect([refusal.line, refusal.text]).toEqual([line, expect.stringMatching(message)]);
});
