import { useSignal } from '@preact/signals';
import { Pause, Play } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { formatNumber } from '../format.ts';
import { showAlert } from '../state/app.ts';
import type { Session } from '../state/session.ts';
import { IconButton, Slider } from './controls.tsx';

const frameMilliseconds = 80;

/** Steps through the case's time folders, and to the present state where that is not one of them. */
export function TimeSlider({ session }: { session: Session }): VNode {
  const isPlaying = useSignal(false);
  const stops = stopsOf(session);
  const index = Math.max(stops.indexOf(session.chosenTime.value), 0);
  const time = formatNumber(session.shown.value?.time ?? 0, 6);
  const text = session.loaded.value?.report.transient ? `t = ${time} s` : `Iteration ${time}`;

  useEffect(() => {
    if (!isPlaying.value) return;
    play(session, () => isPlaying.value).catch(showAlert);
    return () => void (isPlaying.value = false);
  }, [isPlaying.value, session]);

  return (
    <div class="time">
      <IconButton
        icon={isPlaying.value ? Pause : Play}
        label={isPlaying.value ? 'Stop playing' : 'Play the stored times'}
        disabled={stops.length < 3}
        onClick={() => (isPlaying.value = !isPlaying.value)}
      />
      <Slider
        label="Time"
        value={index}
        valueText={text}
        range={[0, stops.length - 1, 1]}
        disabled={stops.length < 2}
        onChange={(stop) => session.showTime(stops[stop]).catch(showAlert)}
      />
      <span data-testid="time">{text}</span>
    </div>
  );
}

/** The present state, which is undefined here, takes the place of its own folder. */
function stopsOf({ times, loaded, step, summary }: Session): (string | undefined)[] {
  const present = Number(summary.value?.time ?? step.value?.time ?? loaded.value?.report.startTime);
  const isPresent = (time: string): boolean => Math.abs(Number(time) - present) <= 1e-9 * present;
  const others = times.value.filter((time) => !isPresent(time));
  return [
    ...others.filter((time) => Number(time) < present),
    undefined,
    ...others.filter((time) => Number(time) > present),
  ];
}

async function play(session: Session, goesOn: () => boolean): Promise<void> {
  while (goesOn()) {
    const stops = stopsOf(session);
    const next = stops[(stops.indexOf(session.chosenTime.value) + 1) % stops.length];
    const rest = new Promise((resolve) => setTimeout(resolve, frameMilliseconds));
    await session.showTime(next);
    await Promise.all([session.scene.call.idle(), rest]);
  }
}
