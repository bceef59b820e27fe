// The toolkit is archived upstream, so only this module knows it: to replace it, change this file.
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import type { FunctionComponent, HTMLAttributes } from 'preact';

provideVSCodeDesignSystem().register(vsCodeButton(), vsCodeCheckbox(), vsCodeTextField());

type Tag<Own> = FunctionComponent<HTMLAttributes<HTMLElement & Own> & Partial<Own>>;

const tag = <Own>(name: string): Tag<Own> => name as unknown as Tag<Own>;

export const ToolkitButton = tag<{
  appearance: 'primary' | 'secondary' | 'icon';
  type: 'button' | 'submit';
  disabled: boolean;
}>('vscode-button');

export const ToolkitCheckbox = tag<{ checked: boolean; disabled: boolean }>('vscode-checkbox');

export const ToolkitTextField = tag<{ value: string; placeholder: string }>('vscode-text-field');
