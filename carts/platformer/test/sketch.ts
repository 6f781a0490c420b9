const THINGS: Record<string, string> = { F: "fox", o: "coin", s: "snail", L: "lantern", T: "tree", H: "home" };
/** The first tile of each run in art/tiles.png, counting from 1. */
const TILES = { ground: 1, plank: 21, plants: 25, thorns: 31, water: 32, waves: 33 };

/**
 * A map with the tilesets of `level`, drawn as the lines of `sketch` that lie between two bars. # is ground, = a plank,
 * ^ thorns, ~ water and a comma a plant, and letters are the things above.
 */
export function sketchedLevel(level: string, sketch: string): string {
  const rows = (sketch.match(/\|.*\|/g) ?? []).map((row) => [...row.slice(1, -1)]);
  const size = `width="${rows[0].length}" height="${rows.length}"`;

  function tileAt(here: string, x: number, y: number): number {
    const isEdge = (across: number, down: number): number =>
      Number((rows[y + down]?.[x + across] ?? (down < 0 ? " " : here)) !== here);
    const ends = isEdge(-1, 0) + 2 * isEdge(1, 0);
    if (here === "#") return TILES.ground + ends + 4 * isEdge(0, -1) + 8 * isEdge(0, 1);
    if (here === "~") return isEdge(0, -1) ? TILES.waves : TILES.water;
    return { "=": TILES.plank + ends, "^": TILES.thorns, ",": TILES.plants + (x % 6) }[here] ?? 0;
  }

  const layers = ["ground", "water"].map((name) => {
    const tiles = rows.map((row, y) =>
      row.map((here, x) => ((here === "~") === (name === "water") ? tileAt(here, x, y) : 0)),
    );
    return `<layer name="${name}" ${size}><data encoding="csv">${tiles}</data></layer>`;
  });
  const objects = rows.flatMap((row, y) =>
    row.flatMap((here, x) =>
      here in THINGS ? `<object type="${THINGS[here]}" x="${16 * x + 8}" y="${16 * y + 16}"/>` : [],
    ),
  );
  const tilesets = /<tileset.*<\/tileset>/s.exec(level)?.[0];
  const content = `${tilesets}${layers.join("")}<objectgroup>${objects.join("")}</objectgroup>`;
  return `<map orientation="orthogonal" ${size} tilewidth="16" tileheight="16">${content}</map>`;
}
