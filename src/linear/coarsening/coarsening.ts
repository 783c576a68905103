import type { Graph } from '../pattern.ts';

/** A graph, and how the rows and links of a finer one map onto it. */
export interface Aggregation {
  readonly graph: Graph;
  readonly rowMap: Int32Array;
  /** -1 for a link inside an aggregate. */
  readonly linkMap: Int32Array;
}

/** The role that makes each level of a hierarchy from the one above. */
export type Coarsening = (fine: Graph) => Aggregation;
