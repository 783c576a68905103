import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatBytes } from '../format.ts';
import { extentAlong, planeAxes } from '../scene/space.ts';
import { gpuSupport } from '../state/gpu-support.ts';
import type { Project } from '../state/project.ts';
import type { Session } from '../state/session.ts';
import { Picture } from '../view/picture.ts';
import { choicesOf, Spinner, Switcher } from './controls.tsx';
import { Downloads } from './downloads.tsx';
import { Files } from './files.tsx';
import { FailureNotice, NoWebGpu } from './notices.tsx';
import { Plots } from './plots.tsx';
import { Report } from './report.tsx';
import { RunControls } from './run-controls.tsx';
import { SolverSettings } from './solver-settings.tsx';
import { TimeSlider } from './time-slider.tsx';
import { Toolbar } from './toolbar.tsx';
import { ViewSettings } from './view-settings.tsx';
import { Viewport } from './viewport.tsx';

const sideTabs = { report: 'Report', view: 'View', solver: 'Solver' };

/** Stays mounted behind the other pages, so that a run and its picture carry on. */
export function Workspace({ project, hidden }: { project: Project; hidden: boolean }): VNode {
  const session = project.session.value;
  const loaded = session.loaded.value;
  const picture = useMemo(() => loaded && new Picture(project, session, loaded), [loaded]);
  const sideTab = useSignal<keyof typeof sideTabs>('report');
  const editing = project.editing.value;
  const layout = editing || !picture ? 'no-plots' : isWide(picture) ? 'plots-below' : '';
  return (
    <main class={`workspace ${layout}`} hidden={hidden}>
      <aside class="side" aria-label="Case">
        <RunControls project={project} />
        <Switcher
          look="tabs"
          label="Panels"
          value={sideTab.value}
          choices={choicesOf(sideTabs)}
          onChange={(tab) => (sideTab.value = tab)}
        />
        <div class="side-body">
          {sideTab.value === 'report' && <Report project={project} />}
          {sideTab.value === 'view' && picture && <ViewSettings picture={picture} />}
          {sideTab.value === 'solver' && <SolverSettings project={project} />}
        </div>
        <Downloads project={project} picture={picture} />
      </aside>
      <div class="stage">
        <div class="toolbar">
          <Switcher
            look="segments"
            label="Show"
            value={editing ? 'files' : 'flow'}
            choices={choicesOf({ flow: 'Flow', files: 'Files' })}
            onChange={(pane) => {
              const first = session.failure.value?.refusals.at(0) ?? { file: 'system/controlDict' };
              project.editing.value = pane === 'files' ? (editing ?? first) : undefined;
            }}
          />
          {picture && !editing && <Toolbar picture={picture} />}
        </div>
        {editing && <Files project={project} place={editing} />}
        <div class="flow" hidden={editing !== undefined}>
          {picture && gpuSupport.value?.available && <Viewport key={picture} picture={picture} />}
          <Cover project={project} session={session} />
          {picture && <TimeSlider session={session} />}
        </div>
      </div>
      {picture && <Plots key={picture} picture={picture} />}
    </main>
  );
}

/** A channel is better seen with the plots beneath it than beside it. */
function isWide({ loaded: { domain } }: Picture): boolean {
  const { right, up } = planeAxes(domain.flat?.normal ?? [0, 0, 1]);
  const [across, upwards] = [right, up].map((axis) => extentAlong(domain.bounds, axis));
  return across[1] - across[0] > 2 * (upwards[1] - upwards[0]);
}

/** Whatever stands in for the picture, or in front of it. */
function Cover({ project, session }: { project: Project; session: Session }): VNode {
  const failure = session.failure.value;
  const progress = session.progress.value;
  if (session.phase.value === 'loading') {
    return (
      <div class="cover">
        <div class="loading" role="status" data-testid="loading">
          <Spinner />
          <strong>Loading {progress?.stage ?? 'the case'}</strong>
          <span>
            {progress?.file} {progress?.bytes ? formatBytes(progress.bytes) : ''}
          </span>
        </div>
      </div>
    );
  }
  return (
    <div class="cover">
      {failure ? <FailureNotice failure={failure} project={project} /> : <NoWebGpu />}
    </div>
  );
}
