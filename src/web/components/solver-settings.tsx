import type { VNode } from 'preact';
import type { RunOptions } from '../solver/worker.ts';
import type { Project } from '../state/project.ts';
import { Checkbox, choicesOf, Section, SelectRow } from './controls.tsx';

const tolerances = [3, 4, 5, 6, 7, 8, 10].map((digits) => ({
  value: Number(`1e-${digits}`),
  label: `1e-${digits}`,
}));

export function SolverSettings({ project }: { project: Project }): VNode {
  const session = project.session.value;
  const options = project.runOptions.value;
  const change = (changed: RunOptions): void => {
    project.runOptions.value = { ...options, ...changed };
  };
  return (
    <fieldset disabled={session.isSolving.value}>
      <Section title="Device">
        <SelectRow
          label="Backend"
          value={options.backend}
          choices={choicesOf({ auto: 'Automatic', gpu: 'GPU', cpu: 'CPU' })}
          onChange={(backend) => change({ backend })}
        />
        <SelectRow
          label="Precision"
          value={options.precision ?? 'single'}
          choices={choicesOf({ single: 'Single', mixed: 'Mixed' })}
          disabled={options.backend === 'cpu'}
          onChange={(precision) => change({ precision })}
        />
        {session.backend.value && <p class="muted">{session.backend.value.reason}</p>}
      </Section>
      <Section title="Method">
        <SelectRow
          label="Algorithm"
          value={project.algorithm.value}
          choices={choicesOf({ coupled: 'Coupled', segregated: 'Segregated' })}
          onChange={(algorithm) => (project.algorithm.value = algorithm)}
        />
        <SelectRow
          label="Preconditioner"
          value={options.preconditioner ?? 'multigrid'}
          choices={choicesOf({ multigrid: 'Multigrid', jacobi: 'Jacobi' })}
          onChange={(preconditioner) => change({ preconditioner })}
        />
        <SelectRow
          label="Tolerance"
          value={options.tolerance}
          choices={tolerances}
          onChange={(tolerance) => change({ tolerance })}
        />
      </Section>
      <Section title="Output">
        <Checkbox checked={options.vtk ?? false} onChange={(vtk) => change({ vtk })}>
          Put a VTK series in the case’s zip
        </Checkbox>
      </Section>
    </fieldset>
  );
}
