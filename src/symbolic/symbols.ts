import type { DeviceArray } from '../compute/backend.ts';
import type { ElementType } from '../compute/kernel.ts';
import { identifier, isReserved, unique } from './identifiers.ts';
import type { Memory } from './memory.ts';
import type { Node } from './node.ts';

/** What the arrays, uniforms and variables of one kernel are called in one language. */
export interface Symbols {
  readonly thread: string;
  array(memory: Memory): string;
  /** For a parameter, and for a constant that is passed as one. */
  uniform(node: Node, name: string): string;
  /** A new variable. One without a name is numbered. */
  local(name?: string): string;
  /** The names of the variables that `write` declares are free again afterwards. */
  scoped(write: () => void): void;
}

/** For WGSL. It collects what the kernel binds, in the order in which its text meets them. */
export class NamedSymbols implements Symbols {
  readonly thread: string;
  readonly memories = new Set<Memory>();
  readonly arrays = new Map<DeviceArray, { name: string; element: ElementType }>();
  readonly uniforms = new Map<Node, string>();
  private readonly globals = new Set<string>();
  private readonly members = new Set<string>();
  private readonly locals = new Set<string>();
  private inScope = new Set<string>();
  private temporaries = 0;

  constructor(
    thread: string,
    private readonly written: ReadonlySet<DeviceArray>,
  ) {
    this.thread = this.local(thread);
  }

  array(memory: Memory): string {
    const { element } = memory;
    const array = memory.array();
    let known = this.arrays.get(array);
    if (!known) {
      // The buffers of a spread array are told apart by an underscore and a number.
      const wanted = memory.arrayName ?? (this.written.has(array) ? 'result' : 'source');
      const word = identifier(wanted.replaceAll('_', ' '));
      const name = unique(
        word,
        (each) => this.globals.has(each) || this.locals.has(each) || isReserved(each),
      );
      this.globals.add(name);
      this.arrays.set(array, (known = { name, element }));
    }
    if (known.element !== element) throw new Error('An array is used as two types.');
    this.memories.add(memory);
    return known.name;
  }

  uniform(node: Node, name: string): string {
    let member = this.uniforms.get(node);
    if (!member) {
      member = unique(identifier(name), (each) => this.members.has(each) || isReserved(each));
      this.members.add(member);
      this.uniforms.set(node, member);
    }
    return `params.${member}`;
  }

  local(name?: string): string {
    const word = name === undefined ? `t${++this.temporaries}` : identifier(name);
    const local = unique(word, (each) => this.inScope.has(each) || this.globals.has(each), '_');
    this.inScope.add(local);
    this.locals.add(local);
    return local;
  }

  scoped(write: () => void): void {
    const outside = new Set(this.inScope);
    write();
    this.inScope = outside;
  }
}

/** For JavaScript, into which no name may pass: the same arrays and uniforms, by their numbers. */
export class NumberedSymbols implements Symbols {
  readonly thread = 'thread';
  private readonly arrays: readonly DeviceArray[];
  private readonly uniforms: readonly Node[];
  private locals = 0;

  constructor({ arrays, uniforms }: NamedSymbols) {
    [this.arrays, this.uniforms] = [[...arrays.keys()], [...uniforms.keys()]];
  }

  array(memory: Memory): string {
    return `a${this.arrays.indexOf(memory.array())}`;
  }

  uniform(node: Node): string {
    return `p${this.uniforms.indexOf(node)}`;
  }

  local(): string {
    return `v${this.locals++}`;
  }

  scoped(write: () => void): void {
    write();
  }
}
