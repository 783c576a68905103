import { effect, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { listenForGestures } from '../view/gestures.ts';
import { describeLegend, fontFamily, legendHeight, paintLegend } from '../view/legend.ts';
import type { Picture } from '../view/picture.ts';
import { softwareContext } from '../view/software-canvas.ts';
import { CutControls } from './cut-controls.tsx';
import { FailureNotice } from './notices.tsx';
import { Axes, LineHandles, PatchNames, Readout } from './overlays.tsx';

export function Viewport({ picture }: { picture: Picture }): VNode {
  const attempt = useSignal(0);
  const failure = picture.failure.value;
  const view = picture.project.view.value;
  const restart = (): void => {
    picture.failure.value = undefined;
    attempt.value++;
  };
  return (
    <>
      {view.cut && !picture.loaded.domain.flat && <CutControls picture={picture} />}
      <div class="viewport">
        <Canvas key={attempt.value} picture={picture} />
        <Axes picture={picture} />
        {view.patches && <PatchNames picture={picture} />}
        {view.showLine && <LineHandles picture={picture} />}
        <Readout picture={picture} />
        {failure && (
          <div class="cover">
            <FailureNotice failure={failure}>
              <button onClick={restart}>Restart the view</button>
            </FailureNotice>
          </div>
        )}
      </div>
      <Legend picture={picture} />
    </>
  );
}

function Canvas({ picture }: { picture: Picture }): VNode {
  const ref = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const canvas = ref.current;
    if (!canvas) return;
    const observer = new ResizeObserver(() => {
      picture.resize([canvas.clientWidth, canvas.clientHeight]);
    });
    observer.observe(canvas);
    const stops = [picture.attach(canvas), listenForGestures(canvas, picture)];
    return () => {
      observer.disconnect();
      stops.forEach((stop) => stop());
    };
  }, [picture]);
  return (
    <canvas
      ref={ref}
      data-testid="view"
      tabIndex={0}
      aria-busy={picture.isBusy}
      aria-label="The flow. Arrow keys move it, plus and minus zoom, and Home resets the view."
    />
  );
}

function Legend({ picture }: { picture: Picture }): VNode {
  const ref = useRef<HTMLCanvasElement>(null);
  const hasFont = useSignal(false);
  useEffect(() => {
    void document.fonts.load(`12px ${fontFamily}`).then(() => (hasFont.value = true));
    return effect(() => {
      const context = ref.current && softwareContext(ref.current);
      if (!hasFont.value || !context) return;
      context.canvas.width = picture.size.value[0] * devicePixelRatio;
      context.canvas.height = legendHeight * devicePixelRatio;
      context.scale(devicePixelRatio, devicePixelRatio);
      paintLegend(context, picture);
    });
  }, [picture]);
  const { label, extremes } = describeLegend(picture);
  return (
    <canvas
      ref={ref}
      class="legend"
      style={{ height: `${legendHeight}px` }}
      role="img"
      aria-label={`Legend: ${label} from ${extremes}`}
    />
  );
}
