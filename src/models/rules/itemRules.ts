import { oncePer } from '../../core/lazy';

/** A shop's rules, by item index. */
export interface ItemRules {
  /** 1 for each item that passes the filters. */
  allowed: Uint8Array;
  /** Each item's categories. It is empty without a catalogue. */
  categories: string[][];
  maxPerCategory: number;
  /** From 0 to 1. */
  variety: number;
}

const allowedOf = oncePer((allowed: Uint8Array) =>
  oncePer((items: Uint32Array) => items.filter((item) => allowed[item] === 1)),
);

/** It is worked out once for the same two arrays, and not for each list. */
export function allowedAmong(items: Uint32Array, rules: ItemRules | undefined): Uint32Array {
  return rules ? allowedOf(rules.allowed)(items) : items;
}
