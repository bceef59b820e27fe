import { expect, it } from 'vitest';
import { plainText } from '../../../src/extension/plainText';

it('breaks the syntax of links and icons, and looks the same', () => {
  const name = '[open](command:workbench.action.quit) $(trash) (2024).csv';
  expect(plainText(name)).not.toMatch(/\]\(|\$\(/);
  expect(plainText(name).replaceAll('\u200b', '')).toBe(name);
});
