import type { JsonCursor } from './cursor';

/** A key that records have, with the keys nested under it. */
export class Field {
  /** Where its value goes in a row, or -1. */
  column = -1;
  hasValues = false;
  /** Whether its value is one cell of its own text, even if that is an object. */
  isWhole = false;
  private readonly children = new Map<string, Field>();
  private readonly spelling: Buffer;
  /** Records mostly repeat one order of keys, so the key that came next last time is tried first. */
  private next: Field | undefined;
  private first: Field | undefined;

  constructor(
    key: string,
    readonly path: string,
  ) {
    this.spelling = Buffer.from(key);
  }

  get hasChildren(): boolean {
    return this.children.size > 0;
  }

  /** The child that the cursor's token names. `previous` is the child before it in this record. */
  childAt(cursor: JsonCursor, previous: Field | undefined, mayAdd: boolean): Field | undefined {
    const expected = previous ? previous.next : this.first;
    if (expected?.isSpeltAt(cursor)) return expected;
    const child = this.child(cursor.tokenText(), mayAdd);
    if (previous) previous.next = child;
    else this.first = child;
    return child;
  }

  child(key: string, mayAdd: boolean): Field | undefined {
    if (mayAdd && !this.children.has(key)) {
      this.children.set(key, new Field(key, this.path === '' ? key : `${this.path}.${key}`));
    }
    return this.children.get(key);
  }

  /** Forgets the keys nested under it, which turned out to be ids. */
  keepWhole(): void {
    this.children.clear();
    this.first = undefined;
    this.isWhole = true;
  }

  /** The fields below this one that hold values, or only ever null. */
  leaves(): Field[] {
    return [...this.children.values()].flatMap((child) => [
      ...(child.hasValues || !child.hasChildren ? [child] : []),
      ...child.leaves(),
    ]);
  }

  private isSpeltAt({ bytes, tokenStart, tokenEnd, tokenHasEscapes }: JsonCursor): boolean {
    const { spelling } = this;
    if (tokenHasEscapes || tokenEnd - tokenStart !== spelling.length) return false;
    for (let at = 0; at < spelling.length; at++) {
      if (bytes[tokenStart + at] !== spelling[at]) return false;
    }
    return true;
  }
}
