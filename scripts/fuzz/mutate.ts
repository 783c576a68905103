const NUMBERS = '0 1 -1 2 3 7 0.5 -0 1e-320 1e308 1e999 nan 2147483647 4294967296 1e15'.split(' ');
const FRAGMENTS = [
  ...'(){}[];,"\\$#/*-.:^!\n\r\0\xff',
  ...'/* // #{ #} ${ ${{ $a $:a $..a 3{0} () {} ".*" __proto__ constructor'.split(' '),
  ...'#if #else #endif #eval #calc #neg #remove #include #includeFunc #default'.split(' '),
  ...'uniform nonuniform List<scalar> List<vector> List<label> binary FoamFile'.split(' '),
];

/** Mulberry32. Gives whole numbers from 0 up to, but not including, `bound`. */
function generator(seed: number): (bound: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  };
}

/** `text` holds one byte in each character. */
function mutateOnce(text: string, below: (bound: number) => number): string {
  const pick = <Item>(items: readonly Item[]): Item => items[below(items.length)];
  const at = below(text.length + 1);
  const splice = (length: number, inserted = ''): string =>
    text.slice(0, at) + inserted + text.slice(at + length);
  const replaceOne = (pattern: RegExp, make: (all: string[]) => string): string => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return splice(1);
    const { index, 0: old } = pick(matches);
    const replacement = make(matches.map((match) => match[0]));
    return text.slice(0, index) + replacement + text.slice(index + old.length);
  };
  const number = /-?\b\d[\d.]*/g;
  return pick([
    () => text.slice(0, at),
    () => splice(1 + below(12)),
    () => splice(1, String.fromCharCode(below(256))),
    () => splice(0, pick(FRAGMENTS)),
    () => splice(0, text.slice(at, at + 1 + below(40)).repeat(1 + below(3))),
    () => replaceOne(number, () => pick(NUMBERS)),
    () => replaceOne(number, pick),
    () => replaceOne(/[A-Za-z]\w+/g, pick),
    () => replaceOne(/[^\s();]+/g, () => pick(FRAGMENTS)),
    () => replaceOne(/\([^()]*\)/g, (all) => pick(['', '()', pick(all)])),
    () => replaceOne(/.+\n/g, (all) => pick(['', pick(all)])),
  ])();
}

/** One to three slips, from stray bytes to well-formed but wrong values. */
export function mutate(bytes: Uint8Array, seed: number): Uint8Array {
  const below = generator(seed);
  let text = Buffer.from(bytes).toString('latin1');
  for (let left = below(2) === 0 ? 1 : 2 + below(2); left > 0; left--)
    text = mutateOnce(text, below);
  return new Uint8Array(Buffer.from(text, 'latin1'));
}
