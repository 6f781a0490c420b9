import { declareOptions, type smBooleanOption, type smColorOption, type smNumberOption } from "smelt";

// The keys are those of QMidiPlayer's visualiser, so that its settings file works here.

const IMAGES = [".png", ".jpg", ".jpeg", ".bmp", ".tga", ".gif", ".webp"];
const FONTS = [".ttf", ".otf", ".ttc", ".woff", ".woff2"];
const FAR = 100_000;
/** By channel: the colour of a note on its way, and while it sounds. Neighbours are far apart in hue. */
// biome-ignore format: four channels to a line
const PALETTE: readonly (readonly [inactive: number, active: number])[] = [
  [0xff2f9bff, 0xff9fd6ff], [0xffff7a30, 0xffffc592], [0xff2fcf7f, 0xffa0ffcb], [0xfff04a8c, 0xffffa8cc],
  [0xfff2c230, 0xfffff0a0], [0xff9466ff, 0xffd0baff], [0xff22c8d8, 0xffa0f6ff], [0xfff04848, 0xffffaaa0],
  [0xff9ad332, 0xffdcff9c], [0xff8593b3, 0xffe2e9fa], [0xffd457e8, 0xfff4b4ff], [0xff5670ff, 0xffb2c0ff],
  [0xffd99a5b, 0xffffdcb4], [0xff1fb5a0, 0xff92f5e4], [0xffff8fa0, 0xffffd6dc], [0xffbdbd55, 0xfff6f6b8],
];

/** What px to rz are while the camera is where its view starts. */
export const HOME = { px: 0, py: 120, pz: 70, rx: 0, ry: 75, rz: 90 } as const;

function flag(value: boolean, label: string, description: string): smBooleanOption {
  return { type: "boolean", default: value, label, description };
}

function whole(value: number, min: number, max: number, label: string, description: string): smNumberOption {
  return { type: "integer", default: value, min, max, label, description };
}

function camera(key: keyof typeof HOME, label: string, description: string): smNumberOption {
  return { type: "number", default: HOME[key], min: -FAR, max: FAR, label, description };
}

function grouped<const Options extends Record<string, object>>(group: string, options: Options): Options {
  return { ...options, ...Object.fromEntries(Object.entries(options).map(([key, rest]) => [key, { ...rest, group }])) };
}

export const options = declareOptions({
  song: {
    type: "file",
    extensions: [".mid", ".midi", ".kar", ".rmi"],
    label: "MIDI file",
    description: "Without one, a demo tune plays.",
  },
  ...grouped("View", {
    flat: flag(false, "Flat", "A 2D piano roll in place of the 3D highway."),
    horizontal: flag(false, "Horizontal", "Notes come from the right, to one upright keyboard."),
    usespectrum: flag(false, "Spectrum", "Bars that rise from the keys, in place of notes."),
    showpiano: flag(true, "Pianos", "Draws the keyboards."),
    stairpiano: flag(true, "Stairs", "On the highway, each piano stands higher than the one before."),
    "3dnotes": flag(true, "Solid notes", "In the 3D views, notes have thickness."),
    showlabel: flag(true, "Labels", "Names each channel's instrument."),
    showmeasure: flag(true, "Bar lines", "Marks and numbers the bars."),
    showparticle: flag(false, "Sparks", "Sounding notes throw off sparks."),
    viewdist: whole(100, 1, 1000, "View distance", "How much of the road ahead is shown, in per cent."),
    notestretch: whole(100, 1, 1000, "Note stretch", "How long and fast notes are, in per cent."),
    minnotelen: whole(100, 0, 5000, "Shortest note", "Shorter notes are drawn this many milliseconds long."),
  }),
  ...grouped("Picture", {
    wwidth: whole(800, 16, 8192, "Width", "Of the picture, in pixels."),
    wheight: whole(600, 16, 8192, "Height", "Of the picture, in pixels."),
    tfps: whole(60, 1, 1000, "Frame rate", "Frames a second in a video, and in the player without vsync."),
    vsync: flag(true, "Vsync", "The player draws once for each refresh of the display."),
    supersampling: whole(1, 1, 16, "Supersampling", "Draws this many times as wide and high, and scales down."),
    multisampling: whole(0, 0, 16, "Multisampling", "Above 1, edges are smoothed with four samples a pixel."),
    background: { type: "file", extensions: IMAGES, label: "Background", description: "An image to fill the picture." },
    chkrtint: {
      type: "color",
      default: 0xff999999,
      label: "Floor tint",
      description: "Of the chequered floor, or the flat view's stripes.",
    },
  }),
  ...grouped("Text", {
    osdpos: {
      type: "choice",
      choices: ["bottom left", "bottom right", "top left", "top right", "hidden"],
      default: "bottom left",
      label: "Information",
      description: "Where the title, tempo, key, metre and progress go.",
    },
    fontsize: whole(16, 4, 180, "Font size", "Of the title, in points. Other text follows it."),
    font1: { type: "file", extensions: FONTS, label: "Title font", description: "For the title and the labels." },
    font2: {
      type: "file",
      extensions: FONTS,
      label: "Figure font",
      description: "For the tempo, the time and the like.",
    },
  }),
  ...grouped("Camera", {
    fov: whole(60, 10, 179, "Field of view", "From top to bottom in the 3D views, in degrees."),
    savevp: flag(true, "Remember the camera", "Keeps it where you move it, for next time. R resets it."),
    px: camera("px", "Across", "More is further right. A white key is 1 wide."),
    py: camera("py", "Back", "More is further from the pianos."),
    pz: camera("pz", "Up", "More is higher."),
    rx: camera("rx", "Roll", "In degrees; more leans left."),
    ry: camera("ry", "Tilt", "In degrees; more looks up."),
    rz: camera("rz", "Turn", "In degrees; more looks left."),
  }),
});

const colours = declareOptions(
  Object.fromEntries(
    PALETTE.flatMap(([inactive, active], channel): [string, smColorOption][] => {
      const option = { type: "color", group: "Note colours" } as const;
      return [
        [`chActiveColor${channel}`, { ...option, default: active, label: `Channel ${channel + 1}, sounding` }],
        [`chInactiveColor${channel}`, { ...option, default: inactive, label: `Channel ${channel + 1}, on its way` }],
      ];
    }),
  ),
);

export const activeColours: readonly number[] = PALETTE.map((_, channel) => colours[`chActiveColor${channel}`]);
export const inactiveColours: readonly number[] = PALETTE.map((_, channel) => colours[`chInactiveColor${channel}`]);
