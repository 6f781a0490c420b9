/** Pages, in reading order, by the paths that they cover under sdk/ and its extensions, crowds and storage. The first match counts. */
const TOPICS: readonly [title: string, paths: RegExp][] = [
  ["Kit: running and scenes", /^kit\/(run|screen|scenes|state)$/],
  ["Kit: input and menus", /^kit\/(input|controls|menu)$/],
  ["Kit: drawing", /^kit\/draw\//],
  ["Kit: time", /^kit\/time\//],
  ["Kit: collision and paths", /^kit\/collision\//],
  ["Kit: sound", /^kit\/sound$/],
  ["Kit: maths", /^kit\//],
  ["Core", /^core\/(interface|system|main-loop|sprintf)$/],
  ["Drawing", /^core\/(scene|drawing|types)$/],
  ["Textures", /^core\/textures$|^protocol\/handles$/],
  ["Input", /^core\/(input|gamepad)$|^protocol\/pad$/],
  ["Keys", /^protocol\/keys$/],
  ["Sound", /sound/],
  ["Fonts", /font|^text-style$/],
  ["Entities", /^entity$/],
  ["Swarms", /^swarm/],
  ["Batches, tile maps and meshes", /^(sprite-batch|tile-map|mesh)$/],
  ["Tiled and LDtk maps", /^maps\/|^protocol\/map-types$/],
  ["Sprite files and animation", /^(anm-file|animation)$|pack-calls$/],
  ["Grids and indicators", /^(grid|indicators)$/],
  ["Colours", /^color$|^core\/macros$/],
  ["Maths", /^math\/|^random$/],
  ["Paths and progressers", /^(paths|progresser)$/],
  ["Files, packs and saves", /^(files|datapack|saves|live\/file-changes)$/],
  ["Options", /^options$/],
  ["Constants", /^protocol\/constants$/],
  ["Globals", /^cart-globals$|^globals\//],
];

/** The page for a declaration file. One that the table does not cover gets a page named after it. */
export function topicOf(path: string): string {
  const name = path.replace(/^sdk\/((extensions|crowds|storage)\/)?|\.d\.ts$/g, "");
  const listed = TOPICS.find(([, paths]) => paths.test(name));
  if (listed) return listed[0];
  const [words] = name.replace(/^(core|protocol)\//, "").split("/");
  return words[0].toUpperCase() + words.slice(1).replaceAll("-", " ");
}

export function rankOfTopic(topic: string): number {
  const index = TOPICS.findIndex(([title]) => title === topic);
  return index < 0 ? TOPICS.length : index;
}
