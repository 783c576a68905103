import type { Backend, DeviceArray, Launch, Step } from '../compute/backend.ts';
import type { Bindings, Kernel, ParamTypes } from '../compute/kernel.ts';

/** A launch that some algorithm has bound. `launch.params` follows the step's later changes. */
export interface Recorded {
  readonly kernel: Kernel<Bindings, ParamTypes, unknown>;
  launch: Launch<Bindings, ParamTypes, unknown>;
  readonly step: Step;
}

/** A view of a backend that tells `beforeRun` of each step as it is about to be queued. */
export function recording(backend: Backend, beforeRun: (recorded: Recorded) => void): Backend {
  const known = new Map<Step, Recorded>();
  const bind = (kernel: Recorded['kernel'], launch: Recorded['launch']): Step => {
    const recorded = { kernel, launch, step: backend.bind(kernel, launch) };
    const handle: Step = {
      set(params) {
        const merged = { ...recorded.launch.params, ...params } as Recorded['launch']['params'];
        recorded.launch = { ...recorded.launch, params: merged };
        recorded.step.set(params);
      },
    };
    known.set(handle, recorded);
    return handle;
  };
  const run = (steps: readonly Step[], unless?: DeviceArray): void => {
    for (const recorded of steps.flatMap((step) => known.get(step) ?? [])) {
      beforeRun(recorded);
      backend.run([recorded.step], unless);
    }
  };
  const scope = (): Backend => recording(backend.scope(), beforeRun);
  return Object.assign(Object.create(backend) as Backend, { bind, run, scope });
}
