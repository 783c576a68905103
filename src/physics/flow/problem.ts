import type { MultigridOptions } from '../../linear/multigrid-options.ts';
import type { Model } from '../model.ts';
import type { FlowDefinition } from './definition.ts';

export type * from '../boundary-forms.ts';
export type * from './definition.ts';

/** A flow and its models, checked and ready to solve. */
export interface FlowProblem extends FlowDefinition {
  /** The case's choice of smoother and cycle. It changes the work, and not the answer. */
  readonly multigrid?: MultigridOptions;
  /** Their equations are solved in this order. Nothing else depends on it. */
  readonly models?: readonly Model[];
}
