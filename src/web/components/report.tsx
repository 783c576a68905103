import type { VNode } from 'preact';
import type { Note, Report as CaseReport, Summary } from '../../index.ts';
import { formatBytes, formatCount, formatNumber, formatSeconds } from '../format.ts';
import type { Project } from '../state/project.ts';
import { Facts, Section } from './controls.tsx';
import { Notice, Place } from './notices.tsx';

type Rows = [string, string][];

export function Report({ project }: { project: Project }): VNode {
  const session = project.session.value;
  const report = session.loaded.value?.report;
  const summary = session.summary.value;
  const { withheld = [], example } = project.origin;
  const notes = [...session.runNotes.value, ...(report?.notes ?? [])];
  return (
    <>
      {withheld.length > 0 && (
        <Notice tone="warning" title="Some links were left out">
          <p>The case is read without {withheld.join(', ')}. Replace each link with a copy.</p>
        </Notice>
      )}
      {summary && (
        <Section title="Last run">
          <Facts rows={runRows(summary)} />
        </Section>
      )}
      {summary && summary.monitors.length > 0 && (
        <Section title={summary.criterion === 'settled' ? 'Monitors: mean and band' : 'Monitors'}>
          <Facts rows={monitorRows(summary)} />
        </Section>
      )}
      {summary && Object.keys(summary.equationResiduals).length > 0 && (
        <Section title="Equation residuals">
          <Facts rows={residualRows(summary)} />
        </Section>
      )}
      {report && (
        <>
          <Section title="Case">
            <Facts rows={caseRows(report)} />
          </Section>
          <Section title="Mesh quality, at its worst">
            <Facts rows={qualityRows(report)} />
          </Section>
        </>
      )}
      {notes.length > 0 && (
        <Section title="Notes">
          {notes.map((note) => (
            <NoteItem note={note} project={project} />
          ))}
        </Section>
      )}
      {example && project.edits.value.size === 0 && (
        <Section title="Published">
          <Facts rows={example.reference.map(({ title, value }) => [title, formatNumber(value)])} />
          <p class="note">{example.citation}</p>
        </Section>
      )}
    </>
  );
}

function runRows({ seconds, ...summary }: Summary): Rows {
  const steps: Rows = [['Time steps', formatCount(summary.timeSteps)]];
  if (summary.unconvergedSteps > 0) {
    steps.push(['Unconverged steps', formatCount(summary.unconvergedSteps)]);
  }
  const criterion: Rows = summary.criterion ? [['Criterion', summary.criterion]] : [];
  return [
    ['Algorithm', summary.algorithm],
    ...criterion,
    ...(summary.timeSteps > 0 ? steps : []),
    ['Outer iterations', formatCount(summary.iterations)],
    ['Linear iterations', formatCount(summary.linearIterations)],
    ['Set-up and solve', formatSeconds(seconds.setup + seconds.solve)],
  ];
}

function monitorRows({ monitors }: Summary): Rows {
  return monitors.map(({ name, value, band }) => [
    name,
    formatNumber(value) + (band === undefined ? '' : ` ± ${formatNumber(band, 2)}`),
  ]);
}

function residualRows({ equationResiduals }: Summary): Rows {
  return Object.entries(equationResiduals).map(([name, value]) => [name, formatNumber(value, 2)]);
}

function caseRows(report: CaseReport): Rows {
  const span = `${formatNumber(report.startTime)} to ${formatNumber(report.endTime)} s`;
  return [
    ['Written for', report.application],
    ['Time', report.transient ? span : 'steady'],
    ['Cells', formatCount(report.cells)],
    ['GPU memory, about', formatBytes(report.deviceBytes)],
  ];
}

function qualityRows({ quality }: CaseReport): Rows {
  return [
    ['Non-orthogonality', `${quality.nonOrthogonality.toFixed(1)}°`],
    ['Skewness', quality.skewness.toFixed(2)],
    ['Aspect ratio', formatNumber(quality.aspectRatio, 3)],
  ];
}

function NoteItem({ note, project }: { note: Note; project: Project }): VNode {
  const { kind, file, line, entry, text } = note;
  return (
    <p class="note">
      <span class={`badge ${kind}`}>{kind}</span>{' '}
      {file && <Place place={{ file, line }} project={project} />} {entry && <code>{entry}: </code>}
      {text}
    </p>
  );
}
