/** A value that is made when it is first needed, and then kept. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** `derive`, run once for each source. A source must not change afterwards. */
export function oncePer<Source extends object, T>(
  derive: (source: Source) => T,
): (source: Source) => T {
  const derived = new WeakMap<Source, T>();
  return (source) => {
    const value = derived.get(source) ?? derive(source);
    derived.set(source, value);
    return value;
  };
}
