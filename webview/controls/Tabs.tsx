import './Tabs.css';
import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';
import { moveFocus } from './arrowKeys';
import type { Option } from './Select';

interface TabsProps<Name> {
  label: string;
  tabs: readonly Option<Name>[];
  active: Name;
  onChange: (name: Name) => void;
  /** The active tab's content. */
  children: ComponentChildren;
}

export function Tabs<Name extends string>(props: TabsProps<Name>): VNode {
  const { label, tabs, active, onChange, children } = props;
  const id = useId();
  return (
    <>
      <div
        class="tabs"
        role="tablist"
        aria-label={label}
        onKeyDown={(event) => moveFocus(event, 'horizontal', '[role=tab]')?.click()}
      >
        {tabs.map(([name, text]) => (
          <button
            type="button"
            role="tab"
            id={`${id}-${name}`}
            aria-selected={name === active}
            aria-controls={id}
            tabIndex={name === active ? 0 : -1}
            onClick={() => onChange(name)}
          >
            {text}
          </button>
        ))}
      </div>
      <div class="stack" role="tabpanel" id={id} aria-labelledby={`${id}-${active}`}>
        {children}
      </div>
    </>
  );
}
