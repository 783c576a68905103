import type { Backend, Step } from '../compute/backend.ts';
import { CpuBackend } from '../compute/cpu/cpu-backend.ts';
import type { Binding, Bindings, Kernel, ParamTypes } from '../compute/kernel.ts';
import { javaScript, wgsl } from './dialects.ts';
import { emit } from './emit.ts';
import { comment } from './identifiers.ts';
import type { Store } from './memory.ts';
import { Records } from './memory.ts';
import type { Node } from './node.ts';
import { Parameter, whole } from './node.ts';
import { valuesOnly } from './rewrite.ts';
import { NamedSymbols, NumberedSymbols } from './symbols.ts';
import type { Value } from './value.ts';

type Twin = Kernel<Bindings, ParamTypes, undefined>['twin'];
type Compiled = (arrays: object, params: object, count: number, keys: readonly string[]) => void;

/** One function for each text, so that the runtime optimises it once. */
const twins = new Map<string, Compiled>();

/**
 * The text is made of primitives and numbered names alone. Nothing that a case says is in it: the
 * names of arrays and uniforms reach it as data.
 */
function twinOf(stores: readonly Store[], symbols: NamedSymbols): Twin {
  const arrays = [...symbols.arrays.values()].map(({ name }) => name);
  const keys = [...arrays, ...symbols.uniforms.values()];
  const text = [
    ...keys.map((_, i) =>
      i < arrays.length
        ? `const a${i} = arrays[keys[${i}]];`
        : `const p${i - arrays.length} = params[keys[${i}]];`,
    ),
    'for (let thread = 0; thread < count; thread++) {',
    ...emit(stores, javaScript, new NumberedSymbols(symbols)).lines,
    '}',
  ].join('\n');
  const twin =
    // eslint-disable-next-line no-new-func
    twins.get(text) ?? (new Function('arrays', 'params', 'count', 'keys', text) as Compiled);
  twins.set(text, twin);
  return (bound, params, count) => twin(bound, params, count, keys);
}

function shaderOf(name: string, stores: readonly Store[], symbols: NamedSymbols): string {
  const { lines, equations } = emit(stores, wgsl, symbols);
  const title = `Kernel "${name}", generated from formulas.`;
  const heading = comment([title, ...(equations.length > 0 ? ['', ...equations] : [])].join('\n'));
  const body = lines.join('\n').trimEnd();
  return [...heading, `fn run(${symbols.thread}: u32) {`, body, '}'].join('\n');
}

/**
 * Makes one kernel of some stores, in WGSL and in f64 JavaScript, for `count` threads.
 * `item` is what a thread works on, such as `cell`.
 */
export function bindStores(
  backend: Backend,
  name: string,
  count: number,
  given: readonly Store[],
  item = 'thread',
): Step {
  const plain = valuesOnly();
  const stores = given.map((store) => ({ ...store, values: store.values.map(plain) }));
  const written = new Set(stores.map(({ memory }) => memory.array()));
  const symbols = new NamedSymbols(item, written);
  const shader = shaderOf(name, stores, symbols);
  const [arrays, uniforms] = [[...symbols.arrays], [...symbols.uniforms]];
  const bindings = Object.fromEntries(
    arrays.map(([array, { name, element }]): [string, Binding] => [
      name,
      { element, access: written.has(array) ? 'update' : 'read' },
    ]),
  );

  let twin: Twin | undefined;
  const kernel: Kernel<Bindings, ParamTypes, undefined> = {
    name,
    words: [...symbols.memories].reduce((sum, { length }) => sum + length, 0),
    params: Object.fromEntries(uniforms.map(([node, key]) => [key, node.integer ? 'u32' : 'f32'])),
    bindings: () => bindings,
    shader: () => shader,
    twin(...launch) {
      twin ??= twinOf(stores, symbols);
      twin(...launch);
    },
  };
  const present = ({ subject, value }: Node): number =>
    subject instanceof Parameter ? subject.get() : value;
  const step = backend.bind(kernel, {
    count,
    variant: undefined,
    arrays: Object.fromEntries(arrays.map(([array, { name }]) => [name, array])),
    params: Object.fromEntries(uniforms.map(([node, key]) => [key, present(node)])),
  });
  for (const [{ subject }, key] of uniforms) {
    if (subject instanceof Parameter) subject.listeners.push((value) => step.set({ [key]: value }));
  }
  return step;
}

/** A formula of parameters alone, as a function that gives its present components in f64. */
export function onHost(value: Value): () => Float64Array {
  const [backend, result] = [new CpuBackend(), new Float64Array(value.length)];
  const step = bindStores(
    backend,
    'onHost',
    1,
    new Records(result, value.length).store(whole(0), value),
  );
  return () => {
    backend.run([step]);
    return result.slice();
  };
}
