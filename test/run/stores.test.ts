import { linkSync, readdirSync, symlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FolderStore } from '../../src/cli/folder/folder-store.ts';
import { InputError } from '../../src/foam/errors.ts';
import { MemoryStore } from '../../src/run/memory-store.ts';
import { isUntouched, stamped } from '../../src/run/stamp.ts';
import { listFiles, readStored } from '../../src/run/store.ts';
import { folderWith } from './scratch.ts';
import { readTree } from './small-cases.ts';

const file = (path, text) => ({ path, content: [new TextEncoder().encode(text)] });

async function contents(store) {
  const read = async (path) => [path, new TextDecoder().decode(await readStored(store, path))];
  return Object.fromEntries(await Promise.all((await listFiles(store, '')).map(read)));
}

async function locked(store) {
  onTestFinished(await store.lock());
  return store;
}

describe.each([
  ['memory', (files) => new MemoryStore(files)],
  ['a folder', (files) => new FolderStore(folderWith(files))],
])('a case in %s', (_, open) => {
  test('replaces, keeps, appends and removes', async () => {
    const store = await locked(open({ '1/U': 'one', '2/U': 'two', '2/T': 'hot', '3/U': 'three' }));
    store.writeFolder('1', [file('U', 'new'), file('uniform/time', '1')], 'backup/1');
    store.writeFolder('2', [file('U', 'newer')]);
    store.remove('3');
    store.appendFile(file('tables/a', 'x'));
    store.appendFile(file('tables/a', 'y'));
    expect(await contents(store)).toEqual({
      '1/U': 'new',
      '1/uniform/time': '1',
      '2/U': 'newer',
      'backup/1/U': 'one',
      'tables/a': 'xy',
    });
  });

  test('is as it was when writing fails half way', async () => {
    const store = await locked(open({ '1/U': 'one' }));
    function* failing() {
      yield new Uint8Array(10);
      throw new Error('half way');
    }
    const files = () => [file('U', 'new'), { path: 'p', content: failing() }];
    expect(() => store.writeFolder('1', files())).toThrow('half way');
    expect(() => store.writeFolder('2', files())).toThrow('half way');
    expect(() => store.writeFile({ path: '1/U', content: failing() })).toThrow('half way');
    expect(() => store.appendFile({ path: '1/U', content: failing() })).toThrow('half way');
    expect(await contents(store)).toEqual({ '1/U': 'one' });
  });

  test.each(['../x', 'a/../../x', '/x', 'a\\..\\..\\x', '', 'a/.'])('refuses %j', async (path) => {
    const store = await locked(open({}));
    expect(() => store.writeFile(file(path, ''))).toThrow(InputError);
    expect(() => store.appendFile(file(path, ''))).toThrow(InputError);
    expect(() => store.writeFolder('1', [file(`${path}/..`, '')])).toThrow(InputError);
    expect(() => store.remove(path)).toThrow(InputError);
  });

  test.each([
    ['edited', (store) => store.writeFile(file('1/U', 'onE'))],
    ['added to', (store) => store.writeFile(file('1/T', ''))],
    ['taken from', (store) => store.remove('1/p')],
    ['damaged', (store) => store.writeFile(file('1/.millrace-stamp', 'null'))],
  ])('knows when its own folder has been %s', async (_, change) => {
    const store = await locked(open({}));
    store.writeFolder('1', stamped([file('U', 'one'), file('p', 'two')]));
    expect(await isUntouched(store, '1')).toBe(true);
    change(store);
    expect(await isUntouched(store, '1')).toBe(false);
  });
});

describe('links out of a case folder', () => {
  test('are replaced or refused, never written through', async () => {
    const outside = folderWith({ table: 'mine', 'results/U': 'mine too' });
    const folder = folderWith();
    symlinkSync(join(outside, 'results'), join(folder, 'postProcessing'));
    symlinkSync(join(outside, 'results'), join(folder, '1'));
    symlinkSync(join(outside, 'results'), join(folder, '2'));
    symlinkSync(join(outside, 'missing'), join(folder, 'broken'));
    symlinkSync(join(outside, 'missing'), join(folder, 'brokenFile'));
    symlinkSync(join(outside, 'table'), join(folder, 'soft'));
    linkSync(join(outside, 'table'), join(folder, 'hard'));
    const store = await locked(new FolderStore(folder));

    expect(() => store.writeFile(file('postProcessing/a/b', ''))).toThrow(/symbolic link/);
    expect(() => store.appendFile(file('postProcessing/U', ''))).toThrow(/symbolic link/);
    expect(() => store.writeFile(file('broken/a', ''))).toThrow(/symbolic link/);
    expect(() => store.writeFolder('1', [file('U', '')], 'postProcessing/1')).toThrow(InputError);
    store.writeFolder('1', [file('U', 'new')]);
    store.remove('2');
    for (const name of ['soft', 'hard', 'brokenFile']) store.appendFile(file(name, '+'));

    expect(readTree(outside)).toEqual({ table: 'mine', 'results/U': 'mine too' });
    expect(await contents(store)).toMatchObject({ soft: 'mine+', hard: 'mine+', '1/U': 'new' });
  });

  test('cannot stand in for the work folder', async () => {
    const outside = folderWith({ 'partial-0': 'mine' });
    const folder = folderWith();
    symlinkSync(outside, join(folder, '.millrace'));
    await expect(new FolderStore(folder).lock()).rejects.toThrow(/symbolic link/);
    expect(readTree(outside)).toEqual({ 'partial-0': 'mine' });
  });
});

describe('the lock', () => {
  test('has one holder at a time, and leaves nothing behind', async () => {
    const folder = folderWith();
    let holders = 0;
    const counts = await Promise.all(
      Array.from({ length: 4 }, async () => {
        const unlock = await new FolderStore(folder).lock();
        holders++;
        await new Promise((resolve) => setTimeout(resolve, 5));
        const count = holders--;
        unlock();
        return count;
      }),
    );
    expect(counts).toEqual([1, 1, 1, 1]);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('clears what dead runs have left, even when their process number is in use', async () => {
    const folder = folderWith({
      [`.millrace/lock-kernel-${process.pid}-0-${hostname()}`]: '',
      [`.millrace/lock-process-${2 ** 30}-0-${hostname()}`]: '',
      '.millrace/partial-0/U': 'half',
    });
    (await new FolderStore(folder).lock())();
    expect(readdirSync(folder)).toEqual([]);
  });

  test('respects a live run that has no kernel lock', async () => {
    const folder = folderWith({ [`.millrace/lock-process-${process.pid}-0-${hostname()}`]: '' });
    await expect(new FolderStore(folder).lock()).rejects.toThrow(/another run/);
  });
});
