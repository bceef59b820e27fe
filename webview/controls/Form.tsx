import './Form.css';
import type { ComponentChildren, VNode } from 'preact';

interface FormProps {
  label: string;
  children: ComponentChildren;
  onSubmit: () => void;
}

/** Submits only when every field parses; otherwise it goes to the first that does not. */
export function Form({ label, children, onSubmit }: FormProps): VNode {
  return (
    <form
      class="stack"
      aria-label={label}
      onSubmit={(event) => {
        event.preventDefault();
        const invalid = event.currentTarget.querySelector<HTMLElement>('[aria-invalid="true"]');
        if (!invalid) return onSubmit();
        invalid.closest('details')?.setAttribute('open', '');
        invalid.focus();
      }}
    >
      {children}
    </form>
  );
}
