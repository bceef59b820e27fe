import './Field.css';
import './Slider.css';
import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { formatPercent } from '../../src/protocol/format';

interface SliderProps {
  label: string;
  /** What 0 and 1 stand for. */
  ends: [string, string];
  value: number;
  onChange: (value: number) => void;
}

/** A share, from 0 to 1. */
export function Slider({ label, ends, value, onChange }: SliderProps): VNode {
  const id = useId();
  return (
    <div class="field slider">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="range"
        min={0}
        max={1}
        step={0.05}
        value={value}
        aria-valuetext={formatPercent(value, 0)}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
      <p class="note">
        <span>{ends[0]}</span>
        <span>{ends[1]}</span>
      </p>
    </div>
  );
}
