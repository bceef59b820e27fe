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

/** Remembers only the latest answer, which is enough where equal keys come in runs. */
export function forLatest<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  let latest: { key: Key; value: Value } | undefined;
  return (key) => {
    if (!latest || latest.key !== key) latest = { key, value: make(key) };
    return latest.value;
  };
}
