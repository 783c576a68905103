import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';

export interface Choice<T> {
  readonly value: T;
  readonly label: string;
}

interface ChoiceProps<T> {
  readonly label: string;
  readonly value: T;
  readonly choices: readonly Choice<T>[];
  readonly disabled?: boolean;
  onChange(value: T): void;
}

export function choicesOf<T extends string>(labels: Record<T, string>): Choice<T>[] {
  return (Object.keys(labels) as T[]).map((value) => ({ value, label: labels[value] }));
}

export function Select<T>({ label, value, choices, disabled, onChange }: ChoiceProps<T>): VNode {
  return (
    <select
      aria-label={label}
      disabled={disabled}
      value={choices.findIndex((choice) => choice.value === value)}
      onChange={(event) => onChange(choices[Number(event.currentTarget.value)].value)}
    >
      {choices.map((choice, index) => (
        <option value={index}>{choice.label}</option>
      ))}
    </select>
  );
}

export function SelectRow<T>(props: ChoiceProps<T>): VNode {
  return (
    <label class="row">
      <span>{props.label}</span>
      <Select {...props} />
    </label>
  );
}

/** Buttons of which one is pressed, drawn as `tabs` or as `segments`. */
export function Switcher<T>(props: ChoiceProps<T> & { look: 'tabs' | 'segments' }): VNode {
  return (
    <div class={props.look} role="group" aria-label={props.label}>
      {props.choices.map(({ value, label }) => (
        <button aria-pressed={value === props.value} onClick={() => props.onChange(value)}>
          {label}
        </button>
      ))}
    </div>
  );
}

export function Checkbox(props: {
  checked: boolean;
  disabled?: boolean;
  children: ComponentChildren;
  onChange(checked: boolean): void;
}): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.checked}
        disabled={props.disabled}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.children}
    </label>
  );
}

export function Slider(props: {
  label: string;
  value: number;
  range: readonly [least: number, most: number, step: number];
  valueText?: string;
  disabled?: boolean;
  onChange(value: number): void;
}): VNode {
  const [min, max, step] = props.range;
  return (
    <input
      type="range"
      aria-label={props.label}
      aria-valuetext={props.valueText}
      {...{ min, max, step }}
      value={props.value}
      disabled={props.disabled}
      onInput={(event) => props.onChange(event.currentTarget.valueAsNumber)}
    />
  );
}

/** Gives undefined when it is emptied. */
export function NumberInput(props: {
  label: string;
  value: number | undefined;
  placeholder?: string;
  onChange(value: number | undefined): void;
}): VNode {
  return (
    <input
      type="number"
      step="any"
      aria-label={props.label}
      placeholder={props.placeholder}
      // Not `value`: a redraw during a run would overwrite what is being typed.
      ref={(input) => {
        if (input && input !== document.activeElement) input.value = String(props.value ?? '');
      }}
      onChange={({ currentTarget: { valueAsNumber } }) =>
        props.onChange(Number.isFinite(valueAsNumber) ? valueAsNumber : undefined)
      }
    />
  );
}

export function IconButton(props: {
  icon: LucideIcon;
  label: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick(): unknown;
}): VNode {
  return (
    <button
      class="icon"
      aria-label={props.label}
      title={props.label}
      aria-pressed={props.pressed}
      disabled={props.disabled}
      onClick={props.onClick}
    >
      <props.icon size={16} />
    </button>
  );
}

export function Section(props: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="section">
      <h3>{props.title}</h3>
      {props.children}
    </section>
  );
}

export function Facts({ rows }: { rows: readonly (readonly [string, string])[] }): VNode {
  return (
    <dl class="facts">
      {rows.map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Spinner(): VNode {
  return <span class="spinner" aria-hidden="true" />;
}
