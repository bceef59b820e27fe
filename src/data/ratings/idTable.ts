import { UserError } from '../../protocol/errors';
import { formatCount } from '../../protocol/format';
import { LIMITS } from '../limits';
import { ZERO } from '../tables/ascii';
import type { Row } from '../tables/row';

export const ABSENT = -1;

/** A number of up to nine digits fits a positive 32-bit key. */
const LONGEST_NUMBER = 9;
const GOLDEN_RATIO = 0x9e3779b1;

/**
 * Gives each distinct id an index, by first appearance, straight from a row's bytes: a string is
 * made once an id, not once a rating. It is a hash table with linear probing. An id that is a
 * plain small number is its own key; any other has a negative hash, and its bytes are compared.
 */
export class IdTable {
  readonly ids: string[] = [];
  /** Pairs of a key and its index plus one, which is zero in a free slot. */
  private slots = new Int32Array(2 << 10);
  private shift = 32 - 10;
  /** The bytes of the hashed ids, end to end. Index i has those from `bounds[i]` to `bounds[i + 1]`. */
  private pool = Buffer.alloc(1 << 10);
  private readonly bounds = [0];

  /** The index of the id in a cell, or ABSENT. */
  find(row: Row, column: number): number {
    const start = row.starts[column];
    const end = row.ends[column];
    return this.slots[this.probe(keyOf(row.bytes, start, end), row.bytes, start, end) + 1] - 1;
  }

  /** The index of the id in a cell, which is added if it is new. */
  intern(row: Row, column: number): number {
    const index = this.find(row, column);
    return index === ABSENT ? this.add(row, column) : index;
  }

  /** The slot that holds the id, or the free one where it belongs. */
  private probe(key: number, bytes: Buffer, start: number, end: number): number {
    const { slots } = this;
    let slot = (Math.imul(key, GOLDEN_RATIO) >>> this.shift) << 1;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot] === key && (key >= 0 || this.holds(slots[slot + 1] - 1, bytes, start, end))) {
        break;
      }
    }
    return slot;
  }

  private holds(index: number, bytes: Buffer, start: number, end: number): boolean {
    const { pool, bounds } = this;
    let at = bounds[index];
    if (bounds[index + 1] - at !== end - start) return false;
    while (start < end) if (pool[at++] !== bytes[start++]) return false;
    return true;
  }

  private add(row: Row, column: number): number {
    const index = this.ids.length;
    if (index === LIMITS.ids) {
      const message = `There are more than ${formatCount(LIMITS.ids)} different users or items, which is the limit. Use --where, or --backend spark.`;
      throw new UserError(message, 'too-large');
    }
    const { bytes } = row;
    const start = row.starts[column];
    const end = row.ends[column];
    const key = keyOf(bytes, start, end);
    const slot = this.probe(key, bytes, start, end);
    this.slots[slot] = key;
    this.slots[slot + 1] = index + 1;
    this.ids.push(key >= 0 ? String(key) : row.text(column));

    let used = this.bounds[index];
    if (key < 0) {
      const needed = used + end - start;
      if (needed > this.pool.length) this.pool = Buffer.concat([this.pool], 2 * needed);
      for (let at = start; at < end; at++) this.pool[used++] = bytes[at];
    }
    this.bounds.push(used);
    if (4 * this.ids.length > this.slots.length) this.grow();
    return index;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (Math.imul(old[from], GOLDEN_RATIO) >>> this.shift) << 1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

function keyOf(bytes: Buffer, start: number, end: number): number {
  const length = end - start;
  if (length <= LONGEST_NUMBER && (length === 1 || (length > 1 && bytes[start] !== ZERO))) {
    let number = 0;
    let at = start;
    for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
      number = (number * 10 + digit) | 0;
    }
    if (at === end) return number;
  }
  // FNV-1a, with the sign bit set.
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash | (1 << 31);
}
