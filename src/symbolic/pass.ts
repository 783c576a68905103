import type { Backend, Step } from '../compute/backend.ts';
import { bindStores } from './compile.ts';
import type { Store } from './memory.ts';
import { Memory, nodesOf } from './memory.ts';
import type { Input, Node } from './node.ts';
import { lastStamp, nextStamp, Parameter } from './node.ts';

export function inputsOf(stores: readonly Store[]): Input[] {
  const inputs = new Set<Input>();
  const seen = new Set(stores.flatMap(nodesOf));
  for (const { subject, operands, operation } of seen) {
    if (subject instanceof Memory || subject instanceof Parameter) inputs.add(subject);
    const used: readonly Node[] = operation === 'withSlope' ? operands.slice(0, 1) : operands;
    for (const operand of used) seen.add(operand);
  }
  return [...inputs];
}

/**
 * Stores that are run again and again. Whatever they read is first brought up to date, so nobody
 * has to order passes by hand. The kernel is made when it is first needed.
 */
export class Pass {
  private bound?: { readonly step: Step; readonly inputs: readonly Input[] };
  private ran = -1;
  private checked = -1;
  private busy = false;

  constructor(
    private readonly backend: Backend,
    private readonly name: string,
    private readonly count: number,
    private readonly stores: readonly Store[],
    /** What a thread works on, such as `cell`. */
    private readonly item?: string,
  ) {}

  run(): void {
    this.backend.run([this.step()]);
  }

  /** Runs only if something that it reads has changed since it last did. */
  refresh(): void {
    if (this.checked === lastStamp()) return;
    if (this.refreshInputs().some(({ changed }) => changed > this.ran) || this.ran < 0) this.run();
    this.checked = lastStamp();
  }

  /** As `run`, but the caller queues the step, before any other pass runs. */
  step(): Step {
    this.refreshInputs();
    this.ran = nextStamp();
    for (const { memory } of this.stores) memory.changed = this.ran;
    return this.bind().step;
  }

  private bind(): NonNullable<Pass['bound']> {
    const { backend, name, count, stores, item } = this;
    this.bound ??= {
      step: bindStores(backend, name, count, stores, item),
      inputs: inputsOf(stores),
    };
    return this.bound;
  }

  private refreshInputs(): readonly Input[] {
    if (this.busy) throw new Error(`The field ${this.name} depends on itself.`);
    const { inputs } = this.bind();
    this.busy = true;
    try {
      for (const input of inputs) if (input instanceof Memory) input.producer?.refresh();
    } finally {
      this.busy = false;
    }
    return inputs;
  }
}
