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
  oncePer((items: Uint32Array) => {
    // A request's own block list comes here each time, and `filter` is many times slower.
    const kept = new Uint32Array(items.length);
    let count = 0;
    for (let at = 0; at < items.length; at++) if (allowed[items[at]]) kept[count++] = items[at];
    return kept.subarray(0, count);
  }),
);

/** It is worked out once for the same two arrays, and not for each list. */
export function allowedAmong(items: Uint32Array, rules: ItemRules | undefined): Uint32Array {
  return rules ? allowedOf(rules.allowed)(items) : items;
}
