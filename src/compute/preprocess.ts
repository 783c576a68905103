import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';

/** Joins the texts of .wgsl files and resolves their `#if FLAG` and `#elif FLAG` lines. */
export function preprocess(
  sources: readonly string[],
  flags: Readonly<Record<string, boolean>> = {},
): string {
  // The preprocessor is a template tag: cut the text at each flag, as a template literal would be.
  const pieces = sources.join('\n').split(/(?<=#(?:el)?if )(\w+)/);
  const strings = pieces.filter((_, index) => index % 2 === 0);
  const values = pieces
    .filter((_, index) => index % 2 === 1)
    .map((name) => {
      if (!(name in flags)) throw new Error(`The shader flag ${name} has no value.`);
      return flags[name];
    });
  return wgsl(strings, ...values);
}

/** Declares whole numbers that host code and a shader must agree on. */
export function constantsSource(constants: Readonly<Record<string, number>>): string {
  return Object.entries(constants)
    .map(([name, value]) => `const ${name} = ${value}u;\n`)
    .join('');
}
