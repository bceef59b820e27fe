import { UserError } from '../../protocol/errors';
import { formatCount } from '../../protocol/format';
import { setting } from '../../protocol/mentions';
import { LIMITS } from '../limits';
import { ZERO } from '../files/ascii';
import { LONGEST_DIGIT_ID } from '../tables/numberBlock';
import type { Row } from '../tables/row';

/** The digit keys of ids of up to six digits. */
const DIRECT_KEYS = 2_000_000;
const GOLDEN_RATIO = 0x9e3779b1;

/**
 * Gives each distinct id an index, by first appearance, straight from a row's bytes: a string is
 * made once an id, not once a rating. The shortest ids are looked up by their digit key in a plain
 * array, and the rest in a hash table with linear probing. There, an id with no digit key has a
 * negative hash for a key, and its bytes are compared too.
 */
export class IdTable {
  readonly ids: string[] = [];
  /** By key, the index plus one. Only the pages that are used take up memory. */
  private readonly direct = new Int32Array(DIRECT_KEYS);
  /** Pairs of a key and its index plus one, which is zero in a free slot. */
  private slots = new Int32Array(2 << 10);
  private slotsUsed = 0;
  private shift = 32 - 10;
  /** The bytes of the hashed ids, end to end. Index i has `bounds[i]` up to `bounds[i + 1]`. */
  private pool = Buffer.alloc(1 << 10);
  private readonly bounds = [0];

  has(row: Row, column: number): boolean {
    const key = keyOf(row, column);
    if (key >= 0 && key < DIRECT_KEYS) return this.direct[key] !== 0;
    return this.slots[(key < 0 ? this.probeHashed(key, row, column) : this.probe(key)) + 1] !== 0;
  }

  /** The index of the id in a cell, which is added if it is new. */
  intern(row: Row, column: number): number {
    const key = keyOf(row, column);
    if (key >= 0) return this.internDigits(key);
    const slot = this.probeHashed(key, row, column);
    return this.slots[slot + 1] !== 0
      ? this.slots[slot + 1] - 1
      : this.addHashed(slot, key, row, column);
  }

  /** The same for an id that is given as its digit key. */
  internDigits(key: number): number {
    if (key < DIRECT_KEYS) return (this.direct[key] ||= this.add(String(key).slice(1), 0) + 1) - 1;
    const slot = this.probe(key);
    const found = this.slots[slot + 1];
    return found !== 0 ? found - 1 : this.fill(slot, key, this.add(String(key).slice(1), 0));
  }

  /** The first slot that has `key` or is free, starting from its own or from `slot`. */
  private probe(key: number, slot = this.homeOf(key)): number {
    const { slots } = this;
    while (slots[slot] !== key && slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  private homeOf(key: number): number {
    return (Math.imul(key, GOLDEN_RATIO) >>> this.shift) << 1;
  }

  private probeHashed(key: number, row: Row, column: number): number {
    const { slots } = this;
    let slot = this.probe(key);
    while (slots[slot + 1] !== 0 && !this.holds(slots[slot + 1] - 1, row, column)) {
      slot = this.probe(key, (slot + 2) & (slots.length - 1));
    }
    return slot;
  }

  private holds(index: number, { bytes, starts, ends }: Row, column: number): boolean {
    const { pool, bounds } = this;
    const start = starts[column];
    const length = ends[column] - start;
    const from = bounds[index];
    if (bounds[index + 1] - from !== length) return false;
    for (let at = 0; at < length; at++) if (pool[from + at] !== bytes[start + at]) return false;
    return true;
  }

  private addHashed(slot: number, key: number, row: Row, column: number): number {
    const used = this.bounds[this.ids.length];
    const start = row.starts[column];
    const length = row.ends[column] - start;
    if (used + length > this.pool.length)
      this.pool = Buffer.concat([this.pool], 2 * (used + length));
    for (let at = 0; at < length; at++) this.pool[used + at] = row.bytes[start + at];
    return this.fill(slot, key, this.add(row.text(column), length));
  }

  private add(id: string, pooledLength: number): number {
    const index = this.ids.length;
    if (index === LIMITS.ids) {
      const message = `There are more than ${formatCount(LIMITS.ids)} different users or items, which is the limit. Use ${setting('data.where')}, or ${setting('backend', 'spark')}.`;
      throw new UserError(message, 'too-large');
    }
    this.ids.push(id);
    this.bounds.push(this.bounds[index] + pooledLength);
    return index;
  }

  private fill(slot: number, key: number, index: number): number {
    this.slots[slot] = key;
    this.slots[slot + 1] = index + 1;
    if (4 * ++this.slotsUsed > this.slots.length) this.grow();
    return index;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = this.homeOf(old[from]);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

function keyOf({ bytes, starts, ends }: Row, column: number): number {
  const start = starts[column];
  const end = ends[column];
  if (end - start <= LONGEST_DIGIT_ID) {
    let key = 1;
    let at = start;
    for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
      key = (Math.imul(key, 10) + digit) | 0;
    }
    if (at === end) return key;
  }
  // FNV-1a, with the sign bit set.
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash | (1 << 31);
}
