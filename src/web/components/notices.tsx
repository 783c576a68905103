import { CircleX, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import type { Location } from '../../foam/errors.ts';
import type { Failure } from '../failure.ts';
import { gpuSupport } from '../state/gpu-support.ts';
import type { Project } from '../state/project.ts';

export function Notice(props: {
  tone: 'error' | 'warning';
  title: string;
  children: ComponentChildren;
}): VNode {
  return (
    <div class={`notice ${props.tone}`} role={props.tone === 'error' ? 'alert' : 'note'}>
      {props.tone === 'error' ? <CircleX size={18} /> : <TriangleAlert size={18} />}
      <div>
        <strong>{props.title}</strong>
        {props.children}
      </div>
    </div>
  );
}

export function FailureNotice(props: {
  failure: Failure;
  project?: Project;
  children?: ComponentChildren;
}): VNode {
  const { title, message, refusals } = props.failure;
  return (
    <Notice tone="error" title={title}>
      {message && <p>{message}</p>}
      {refusals.map((refusal) => (
        <p data-testid="refusal">
          <Place place={refusal} project={props.project} />{' '}
          {refusal.entry && <code>{refusal.entry}: </code>}
          {refusal.text}
        </p>
      ))}
      {props.children}
    </Notice>
  );
}

/** A file and line, which opens the editor there. */
export function Place({ place, project }: { place: Location; project?: Project }): VNode {
  const { file, line } = place;
  const text = line === undefined ? file : `${file}:${line}`;
  if (!project) return <code>{text}</code>;
  return (
    <button class="link" onClick={() => (project.editing.value = { file, line })}>
      {text}
    </button>
  );
}

export function NoWebGpu(): VNode | null {
  const support = gpuSupport.value;
  if (!support || support.available) return null;
  return (
    <Notice tone="warning" title="WebGPU is not available">
      <p>
        {support.cause} {support.remedy}
      </p>
      <p>
        Until then, cases solve on the CPU, with plots and downloads but no picture of the flow.
      </p>
    </Notice>
  );
}
