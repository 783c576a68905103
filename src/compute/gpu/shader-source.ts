import type { Binding, ParamTypes } from '../kernel.ts';
import { elementWords } from '../kernel.ts';

/** The most workgroups that one dimension of a dispatch may have. */
export const groupsPerDimension = 65535;

/** A kernel's binding, and the number of buffers that its array is spread over. */
export interface BoundArray extends Binding {
  readonly name: string;
  readonly parts: number;
}

export interface ShaderPlan {
  readonly body: string;
  readonly cooperative: boolean;
  readonly arrays: readonly BoundArray[];
  readonly params: ParamTypes;
  readonly workgroupSize: number;
  /** The words in each buffer of a spread array but the last. */
  readonly partWords: number;
}

/** Where each parameter lies in the uniform buffer, in words. The launch's count is at 0. */
export function paramLayout(params: ParamTypes): { offsets: Map<string, number>; words: number } {
  const offsets = new Map<string, number>();
  let next = 1;
  for (const [name, type] of Object.entries(params)) {
    const size = type === 'vec4f' ? 4 : 1;
    next = Math.ceil(next / size) * size;
    offsets.set(name, next);
    next += size;
  }
  return { offsets, words: Math.ceil(next / 4) * 4 };
}

/** A complete WGSL module: the kernel's opening comment, declarations, the kernel's own text, and the entry point. */
export function shaderSource(plan: ShaderPlan): string {
  const fields = Object.entries(plan.params).map(([name, type]) => `  ${name}: ${type},`);
  const [heading] = /^(\/\/.*\n)*/.exec(plan.body) ?? [''];
  const lines = [
    ...(heading ? [heading] : []),
    `const WORKGROUP_SIZE = ${plan.workgroupSize}u;`,
    ...['', 'struct Params {', '  launchCount: u32,', ...fields, '}', ''],
    '@group(0) @binding(0) var<uniform> params: Params;',
    '@group(1) @binding(0) var<uniform> skipFlag: vec4f;',
  ];
  let body = plan.body.slice(heading.length).trim();
  let slot = 1;
  for (const array of plan.arrays) {
    const access = array.access === 'read' ? 'read' : 'read_write';
    for (let part = 0; part < array.parts; part++) {
      const name = array.parts === 1 ? array.name : `${array.name}_${part}`;
      lines.push(
        `@group(0) @binding(${slot++}) var<storage, ${access}> ${name}: array<${array.element}>;`,
      );
    }
    if (array.parts > 1) {
      lines.push(accessors(array, plan.partWords / elementWords[array.element]));
      body = callAccessors(body.replace(/\/\/.*/g, ''), array.name);
    }
  }
  return [...lines, '', body, '', entryPoint(plan.cooperative), ''].join('\n');
}

function entryPoint(cooperative: boolean): string {
  const index = cooperative ? 'group' : 'group * WORKGROUP_SIZE + lane';
  return `@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = id.y * ${groupsPerDimension}u + id.x;
  let index = ${index};
  if (skipFlag.x == 0.0 && index < params.launchCount) {
    run(${cooperative ? 'index, lane' : 'index'});
  }
}`;
}

/** Functions that find an element among the buffers of a spread array. */
function accessors({ name, element, parts, access }: BoundArray, partElements: number): string {
  const choose = (statement: (place: string) => string): string => {
    const branches = Array.from({ length: parts }, (_, part) => {
      const condition = part < parts - 1 ? `if (i < ${(part + 1) * partElements}u) ` : '';
      return `${condition}{ ${statement(`${name}_${part}[i - ${part * partElements}u]`)} }`;
    });
    return branches.join(' else ');
  };
  const load = choose((place) => `value = ${place};`);
  const store = choose((place) => `${place} = value;`);
  return [
    `fn load_${name}(i: u32) -> ${element} { var value: ${element}; ${load} return value; }`,
    access === 'read' ? '' : `fn store_${name}(i: u32, value: ${element}) { ${store} }`,
  ].join('\n');
}

/** Turns each `name[i] = value;` into a call of the store function and each other `name[i]` into a load. */
function callAccessors(body: string, name: string): string {
  const uses = [...body.matchAll(new RegExp(`(?<![\\w.])${name}\\[`, 'g'))];
  // From the last use back, so that earlier positions hold and inner uses are rewritten first.
  for (const { index: start } of uses.reverse()) {
    const open = start + name.length;
    const close = closingBracket(body, open);
    const index = body.slice(open + 1, close);
    const rest = body.slice(close + 1);
    const stored = /^\s*=(?!=)([^;]*);/.exec(rest);
    const call = stored
      ? `store_${name}(${index},${stored[1]});${rest.slice(stored[0].length)}`
      : `load_${name}(${index})${rest}`;
    body = body.slice(0, start) + call;
  }
  return body;
}

function closingBracket(text: string, open: number): number {
  let depth = 0;
  for (let at = open; at < text.length; at++) {
    if (text[at] === '[') depth++;
    if (text[at] === ']' && --depth === 0) return at;
  }
  throw new Error('A shader has an unclosed bracket.');
}
