export interface TreeRow {
  readonly path: string;
  readonly depth: number;
  readonly isFolder: boolean;
}

const byName = new Intl.Collator("en", { numeric: true }).compare;

/** The visible rows of a tree of files: folders first, then files, each by name. */
export function treeRows(paths: readonly string[], isOpen: (folder: string) => boolean, prefix = ""): TreeRow[] {
  const depth = prefix.split("/").length - 1;
  const inside = paths.filter((path) => path.startsWith(prefix));
  const names = inside.map((path) => path.slice(prefix.length).split("/"));
  const folders = new Set(names.filter((parts) => parts.length > 1).map(([name]) => prefix + name));
  const files = names.filter((parts) => parts.length === 1).map(([name]) => prefix + name);
  return [
    ...[...folders]
      .sort(byName)
      .flatMap((path) => [
        { path, depth, isFolder: true },
        ...(isOpen(path) ? treeRows(inside, isOpen, `${path}/`) : []),
      ]),
    ...files.sort(byName).map((path) => ({ path, depth, isFolder: false })),
  ];
}
