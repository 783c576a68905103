import { describe, expect, test } from 'vitest';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { parseDictionary, readDictionary } from '../../src/foam/read-dictionary.ts';
import { flat, read, refusalOf } from './support.ts';

const valueOf = (text) => parseDictionary(text).get('x').text();

describe('syntax', () => {
  test.each([
    ['x /* a */ 1 // b\n;', '1'],
    ['x 1/*a*/;;', '1'],
    ['x "a // b; \\"c\\"";', '"a // b; \\"c\\""'],
    ['x Gauss linearUpwind grad(U);', 'Gauss linearUpwind grad(U)'],
    ['x div((nuEff*dev2(T(grad(U)))));', 'div((nuEff*dev2(T(grad(U)))))'],
    ['x uniform(1 0 0);', 'uniform (1 0 0)'],
    ['x (inlet{type patch;}2ndWall);', '(inlet { type patch; } 2ndWall)'],
    ['x 2{(1 2 3)};', '2 ((1 2 3) (1 2 3))'],
    ['x #{ int a = $b; } #};', '#{ int a = $b; } #}'],
    ['x;', ''],
    ['x 1; x 2;', '2'],
    ['x { a 1; b { c 2; } } x { b { d 3; } }', '{ a 1; b { c 2; d 3; } }'],
    ['x { a { b 1; } } x/a/b 2;', '{ a { b 2; } }'],
  ])('%s', (text, expected) => expect(valueOf(text)).toBe(expected));

  test('the header is kept apart', () => {
    const dictionary = parseDictionary('FoamFile { class dictionary; } a 1;');
    expect(dictionary.keywords()).toEqual(['a']);
    expect(dictionary.header.word('class')).toBe('dictionary');
  });

  test('a literal keyword beats a pattern, and a later pattern an earlier one', () => {
    const dictionary = parseDictionary('p 1; ".*" 2; "(?i)(p|u)[[:digit:]]?" 3;');
    expect(['p', 'U2', 'U22'].map((name) => dictionary.number(name))).toEqual([1, 3, 2]);
  });
});

describe('macros and directives', () => {
  test.each([
    ['a 1; x $a; a 2;', '1'],
    ['a 1; b 2; x (${a} -$b -${a} #neg $b);', '(1 -2 -1 -2)'],
    ['a { b { c 5; } } x $a.b.c $a/b/c $:a.b.c $/a/b/c $!a/b/c ${a/b/c};', '5 5 5 5 5 5'],
    ['v 1; x { v 2; y { v 3; r $v $.v $..v $...v $../v $../../v; } }', /r 3 3 2 1 2 1;/],
    ['x { a 1; b $:x.a; }', '{ a 1; b 1; }'],
    ['alpha.water { v 4; } x $alpha.water.v;', '4'],
    ['name b; b 7; x ${$name} ${${name}};', '7 7'],
    ['p { a 1; b 2; } x { $p; b 3; }', '{ a 1; b 3; }'],
    ['"(U|k)" { a 1; } x { $U }', '{ a 1; }'],
    ['p { a 1; } x $p;', '{ a 1; }'],
    ['name x; $name { a 1; }', '{ a 1; }'],
    ['ends { in { a 1; } out { a 2; } } x ($ends);', '(in { a 1; } out { a 2; })'],
    ['a 2; x List<scalar> 2(1 $a);', 'List<scalar> 2 (1 2)'],
    ['x ${UNSET:-5};', '5'],
    ['#inputMode protect\nx 1; x 2;', '1'],
    ['#inputMode overwrite\nx { a 1; } x { b 2; }', '{ b 2; }'],
    ['x 1; #default x 2;', '1'],
    ['x { a 1; b 2; c1 3; d 4; #remove a\n #remove (b "c.*") }', '{ d 4; }'],
    ['x { a { b 1; c 2; } } #remove "x/a/b"', '{ a { c 2; } }'],
    ['on yes; #if $on x 1; #else x $undefined; #endif', '1'],
    ['#if 0 #if 1 x 1; #endif #elif #eval{ 2 > 1 } x 2; #else x 3; #endif', '2'],
    ['a b; #ifeq $a "c" x 1; #else x 2; #endif', '2'],
    ['x (1 #if no 2 #else 3 #endif);', '(1 3)'],
    ['a 3; x #eval{ $a/2 } #eval "sqr(${a})" #eval #{ 1 - $a #} ${{ 2*$a }};', '1.5 9 -2 6'],
    ['a -3; x #eval{ 1-$a // $no\n };', '4'],
    ['v (3 4 0); x #eval{ mag($v) } #eval{ 2*$[(vector) v] } #eval{ $v.y() };', '5 (6 8 0) 4'],
    ['nu [0 2 -1 0 0] 2; d 500 [mm]; x #eval{ $nu*$d };', '1'],
    ['n 7; x #calc "$n/2" #calc "$n/2.0" #calc "scalar($n)/2" #calc "-7/2";', '3 3.5 3.5 -3'],
    ['x #calc "Foam::cos(constant::mathematical::pi) + pow3(2) + std::fabs(-1)";', '8'],
    ['application icoFoam; _icoFoam { x 1; } ${_${FOAM_EXECUTABLE}};', '1'],
  ])('%s', (text, expected) => {
    if (expected instanceof RegExp) expect(valueOf(text)).toMatch(expected);
    else expect(valueOf(text)).toBe(expected);
  });

  test.each([
    ['speed 1;\nx $sped;', /not defined.*Did you mean "speed"/],
    ['\nx $WM_PROJECT_USER_DIR;', /Environment variables/],
    ['\nx #codeStream { code #{ os << 1; #}; };', /C\+\+.*#eval.*exprFixedValue/],
    ['\nx #calc "system(1)";', /only arithmetic.*#eval/],
    ['\nx #eval{ 1/0 };', /Infinity/],
    ['x 1;\ny #eval{ 2*x };', /write \$x/],
    ['\n#inculde "a"', /Did you mean "include"/],
    ['\n# a note', /comment starts with/],
    ['\n#if 1\nx 1;', /no #endif/],
    ['\n#else', /no #if/],
    ['x 1;\n#error x 2;', /duplicates/],
    ['\n"(a" 1;', /regular expression/],
  ])('refuses %j', async (text, message) => {
    const refusal = await refusalOf(() => parseDictionary(text));
    expect(refusal).toMatchObject({ line: 2, text: expect.stringMatching(message) });
  });

  test('an undefined macro in a sub-dictionary is refused once an entry is missed there', async () => {
    const dictionary = parseDictionary('a 1;\nPhi { $p; }');
    expect(dictionary.number('a')).toBe(1);
    const refusal = await refusalOf(() => dictionary.dictionary('Phi').number('relTol', 0));
    expect(refusal).toMatchObject({ line: 2, text: expect.stringContaining('$p') });
  });
});

describe('includes', () => {
  test('are relative to the including file, and keep their own lines', async () => {
    const dictionary = await read('FoamFile { object dict; }\n#include "parts/a"\nc $b;', {
      'system/parts/a': 'FoamFile { object a; }\n#include "../../constant/b"',
      'constant/b': '\n\nb 2;',
    });
    expect(flat(dictionary)).toBe('b 2; c 2');
    expect(dictionary.get('b')).toMatchObject({ file: 'constant/b', line: 3 });
    expect(dictionary.header.word('object')).toBe('dict');
  });

  test.each([
    '#include "<constant>/b"',
    '#include "<case>/constant/b"',
    '#include "$FOAM_CASE/constant/b"',
    '#sinclude "..\\constant\\b"',
    '#includeIfPresent "none"\nb ${$FOAM_CASE/constant/b!b};',
  ])('%s', async (text) => expect(flat(await read(text, { 'constant/b': 'b 2;' }))).toBe('b 2'));

  test('may stand in a list', async () => {
    expect(flat(await read('v (1 #include "more" 4);', { 'system/more': '2 3' }))).toBe(
      'v (1 2 3 4)',
    );
  });

  test.each([
    ['#include "none"', /"system\/none" is missing/],
    ['#include "../../common"', /outside the case folder/],
    ['#includeIfPresent "/data/common"', /outside the case folder/],
    ['#include "dict"', /loop: system\/dict -> system\/dict/],
    ['#includeEtc "thermoData/x"', /not built in/],
  ])('refuses %s', async (text, message) => {
    expect((await refusalOf(() => read(text))).text).toMatch(message);
  });

  test('#includeFunc makes a function object from its arguments', async () => {
    const functions = await read(
      `#includeFunc patchAverage(name=outlet, p, U)
       #includeFunc graphUniform
       (
           funcName = middle, start = (0 0 0), end = (1 0 0), nPoints = 5, U
       )
       #includeFunc "yPlus"
       #includeFunc own(n=2)`,
      { 'system/own': 'n 1; #includeEtc "caseDicts/postProcessing/probes/probes.cfg"' },
    );
    expect(functions.keywords()).toEqual([
      'patchAverage(name=outlet,p,U)',
      'middle',
      'yPlus',
      'own(n=2)',
    ]);
    const [average, graph, other, own] = functions.entries.map((entry) => entry.dictionary());
    expect(flat(average)).toMatch(/fields \(p U\); name outlet;.*operation areaAverage/);
    expect(graph.get('sets').text()).toContain('start (0 0 0); end (1 0 0); nPoints 5;');
    expect(other.word('type')).toBe('yPlus');
    expect([own.word('type'), own.number('n')]).toEqual(['probes', 2]);
  });

  test('a missing file names the one beside it', async () => {
    const files = new MemoryFiles({ 'system/controlDict.txt': '' });
    const refusal = await refusalOf(() => readDictionary(files, 'system/controlDict'));
    expect(refusal.text).toContain('controlDict.txt');
  });
});

describe('getters', () => {
  const viscosity = [0, 2, -1, 0, 0, 0, 0];

  test.each([
    '0.01',
    '[0 2 -1 0 0 0 0] 0.01',
    'nu [0 2 -1 0 0] 0.01',
    'nu 0.01',
    '[m^2/s] 0.01',
    '[m^2 s^-1] 1e-2',
    '[Pa s/(kg/m^3)] .01',
    '100 [cm^2/s]',
    '0.01 [kinematicViscosity]',
  ])('a dimensioned value: %s', (text) => {
    expect(parseDictionary(`nu ${text};`).dimensioned('nu', viscosity)).toBeCloseTo(0.01, 15);
  });

  test.each(['(1 1)', '2(1 1)', '2{1}', 'List<scalar> 2(1 1)', 'List<label> 2{1}'])(
    'a list: %s',
    (text) => expect(parseDictionary(`x ${text};`).numbers('x')).toEqual([1, 1]),
  );

  test('fallbacks apply only to absent entries', () => {
    const dictionary = parseDictionary('a off; b 0;');
    expect([dictionary.boolean('a', true), dictionary.number('b', 1)]).toEqual([false, 0]);
    expect([dictionary.boolean('c', false), dictionary.number('d', 0)]).toEqual([false, 0]);
  });

  test.each([
    ['1,5', (entry) => entry.number(), /decimals with a point/],
    ['nan', (entry) => entry.number(), /finite/],
    ['1.5', (entry) => entry.integer(), /whole number/],
    ['1 2', (entry) => entry.number(), /Unexpected 2/],
    ['(1 2)', (entry) => entry.vector(), /3 numbers.*found 2/],
    ['3(1 2)', (entry) => entry.numbers(), /declares 3 items, but has 2/],
    ['ture', (entry) => entry.boolean(), /Did you mean "true"/],
    [
      'upwnd',
      (entry) => entry.choice(['linear', 'upwind']),
      /"upwind"\? Supported: linear, upwind/,
    ],
    ['[0 2 -2 0 0] 1', (entry) => entry.dimensioned(viscosity), /Wrong dimensions.*m\^2 s\^-1/],
    ['[0 2 -1] 1', (entry) => entry.dimensioned(viscosity), /has 3/],
    ['[furlong] 1', (entry) => entry.dimensioned(), /Unknown unit/],
  ])('refuses %s with file, line and entry', async (value, get, message) => {
    const entry = parseDictionary(`a\n{\n  x ${value};\n}`, 'f').dictionary('a').get('x');
    const text = expect.stringMatching(message);
    expect(await refusalOf(() => get(entry))).toEqual({ file: 'f', line: 3, entry: 'a/x', text });
  });

  test('a missing entry points at its misspelling', async () => {
    const refusal = await refusalOf(() => parseDictionary('a 1;\nendtime 2;').get('endTime'));
    expect(refusal).toMatchObject({ line: 2, text: expect.stringContaining('Did you mean') });
  });
});
