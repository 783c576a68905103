import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { examples } from '../../src/case/examples.ts';
import { loadCase } from '../../src/index.ts';
import { findCase } from '../../src/web/files/case-root.ts';
import { csvFile } from '../../src/web/files/download.ts';
import { blockMeshPath, resolutionsOf, scaleBlocks } from '../../src/web/files/resolution.ts';
import { unzip } from '../../src/web/files/zip.ts';
import { formatUnit, ticks } from '../../src/web/format.ts';

const tree = (...paths) => ({
  files: new Map(paths.map((path) => [path, new Blob([path])])),
  withheld: [],
});
const bytesOf = (text) => new TextEncoder().encode(text);

describe('finding the case in dropped files', () => {
  test.each([
    ['', 'fallback'],
    ['pipe/', 'pipe'],
    ['my runs/système/pipe/', 'pipe'],
  ])('under "%s"', (root, name) => {
    const wanted = ['system/controlDict', '0/U', 'backup/system/controlDict'];
    const litter = ['.git/HEAD', '0/._U', 'processor0/0/U'];
    const paths = [...wanted, ...litter].map((path) => root + path);
    const found = findCase(tree(...paths, '__MACOSX/system/._controlDict'), 'fallback');
    expect(found.name).toBe(name);
    expect([...found.files.keys()]).toEqual(wanted);
  });

  test('refuses none, and refuses to choose among several', () => {
    expect(() => findCase(tree('notes.txt', 'subsystem/a'), 'x')).toThrow(/holds system/);
    expect(() => findCase(tree('a/system/x', 'b/system/x'), 'x')).toThrow(/among them a, b/);
  });
});

describe('a zip', () => {
  test('from Windows has forward slashes', async () => {
    const { files } = await unzip(new Blob([zipSync({ 'pipe\\0\\U': bytesOf('one') })]));
    expect(await files.get('pipe/0/U').text()).toBe('one');
  });

  test('with a changed digit, or cut short, is refused', async () => {
    const archive = zipSync({ nu: bytesOf('nu 0.001;') }, { level: 0 });
    await expect(unzip(new Blob([archive.slice(0, 60)]))).rejects.toThrow(/damaged/);
    archive[Buffer.from(archive).indexOf('0.001') + 4]++;
    await expect(unzip(new Blob([archive]))).rejects.toThrow(/damaged/);
  });

  test('that declares too much is refused before it is unpacked', async () => {
    const archive = Buffer.from(zipSync({ points: bytesOf('1 2 3') }));
    archive.writeUInt32LE(3e9, archive.indexOf('PK\x01\x02') + 24);
    await expect(unzip(new Blob([archive]))).rejects.toThrow(/unpack to 3 GB/);
  });

  test('has its links set aside, not read as files', async () => {
    const link = [bytesOf('../mesh'), { os: 3, attrs: 0o120777 << 16 }];
    const { files, withheld } = await unzip(new Blob([zipSync({ 'constant/polyMesh': link })]));
    expect([files.size, withheld]).toEqual([0, ['constant/polyMesh']]);
  });
});

test.each(examples)('$name has the cells that its resolution control promises', async (example) => {
  const blocks = example.files[blockMeshPath];
  const [{ factor, cells }] = resolutionsOf(blocks);
  expect(factor).toBeLessThan(1);
  const simulation = await loadCase({
    ...example.files,
    [blockMeshPath]: scaleBlocks(blocks, factor),
  });
  expect(simulation.report.cells).toBe(cells);
  await simulation.dispose();
});

test('a CSV file keeps full precision, and names stay text', async () => {
  const columns = [Float64Array.of(1 / 3, 2), [null, 5]];
  const text = await csvFile(['x', '=a,b'], columns).text();
  expect(text).toBe(`x,"'=a,b"\n${1 / 3},\n2,5\n`);
});

test('units read as engineers write them', () => {
  const dimensions = [[0, 2, -2], [1, -1, -2], [0, 0, -1], [0, 0, 0, 1], []];
  expect(dimensions.map(formatUnit)).toEqual(['m²/s²', 'kg/(m s²)', '1/s', 'K', '']);
});

test('ticks are round, and differ however narrow the range', () => {
  const texts = (...range) => ticks(...range).map(({ text }) => text);
  expect(texts(-0.25, 0.41, 4)).toEqual(['−0.2', '0', '0.2', '0.4']);
  expect(texts(101325, 101325.4, 3)).toEqual(['101325', '101325.2', '101325.4']);
});
