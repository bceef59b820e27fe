import './Button.css';
import type { ComponentChildren, VNode } from 'preact';
import { Icon } from './Icon';
import { ToolkitButton } from './toolkit';

interface ButtonProps {
  children: ComponentChildren;
  icon?: string;
  primary?: boolean;
  disabled?: boolean;
  expanded?: boolean;
  /** Without it, the button submits its form. */
  onClick?: () => void;
}

export function Button(props: ButtonProps): VNode {
  const { children, icon, primary, disabled = false, expanded, onClick } = props;
  return (
    <ToolkitButton
      appearance={primary ? 'primary' : 'secondary'}
      type={onClick ? 'button' : 'submit'}
      disabled={disabled}
      aria-expanded={expanded}
      onClick={disabled ? undefined : onClick}
    >
      {icon && <Icon name={icon} slot="start" />}
      {children}
    </ToolkitButton>
  );
}

interface IconButtonProps {
  icon: string;
  label: string;
  disabled?: boolean;
  expanded?: boolean;
  onClick: () => void;
}

export function IconButton({ icon, label, disabled, expanded, onClick }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class="icon-button"
      title={label}
      aria-label={label}
      aria-expanded={expanded}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

interface LinkProps {
  children: ComponentChildren;
  title?: string;
  expanded?: boolean;
  onClick: () => void;
}

export function LinkButton({ children, title, expanded, onClick }: LinkProps): VNode {
  return (
    <button type="button" class="link" title={title} aria-expanded={expanded} onClick={onClick}>
      {children}
    </button>
  );
}
