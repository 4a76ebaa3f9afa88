// Reading and writing JSON by key path, such as `output.rays.0.mu`. Writing never changes its argument.

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `output.rays[0].mu`, as the engine writes it, becomes `output.rays.0.mu`. */
export function dotted(path: string): string {
  return path.replace(/\[(\d+)\]/g, ".$1");
}

function child(node: unknown, key: string): unknown {
  return typeof node === "object" && node !== null && Object.hasOwn(node, key) ? Reflect.get(node, key) : undefined;
}

export function getPath(root: unknown, path: string): unknown {
  return dotted(path).split(".").reduce(child, root);
}

function written(node: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const inner = written(child(node, key), rest, value);
  if (/^\d{1,2}$/.test(key)) {
    const list: unknown[] = Array.isArray(node) ? [...node] : [];
    while (list.length < Number(key)) list.push({});
    list.splice(Number(key), 1, ...(inner === undefined ? [] : [inner]));
    return list;
  }
  const entries = Object.entries({ ...(isObject(node) ? node : {}), [key]: inner });
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
}

/** A copy with `value` at `path`. Undefined or null removes the key. */
export function setPath<Root>(root: Root, path: string, value: unknown): Root {
  if ((value ?? undefined) === undefined && getPath(root, path) === undefined) return root;
  return written(root, dotted(path).split("."), value ?? undefined) as Root;
}

/** The paths of everything that is not an object or a list of objects. */
export function leafPaths(node: unknown, prefix = ""): string[] {
  if (!isObject(node) && !(Array.isArray(node) && node.some(isObject))) return [prefix];
  return Object.entries(node).flatMap(([key, value]) => leafPaths(value, prefix ? `${prefix}.${key}` : key));
}
